// Finds the numbers and prices in a text, which wrapping must keep whole.

const SIGN = "[-+−]?";
const NUMBER = String.raw`\p{Nd}+(?:[.,'’٫٬\u00a0]\p{Nd}+| \p{Nd}{3}(?!\p{Nd}))*`;
const CURRENCY = String.raw`(?:(?:\b[A-Z]{1,3})?\p{Sc}|(?<!\p{L})(?:[A-Z]{3}|kr|zł|Kč|Ft|lei|Rs|Rp|RM|Fr)(?!\p{L})\.?|[元円원])`;
const PRICE = new RegExp(String.raw`\(?${SIGN}(?:${CURRENCY}\s?${SIGN})?${NUMBER}(?:\s?(?:${CURRENCY}|%))?\)?`, "gu");
/** An amount with decimals beside one short word, which is a currency in some language that is not listed above. */
const LONE_PRICE = new RegExp(
  String.raw`^(?=.*[.,٫]\p{Nd}{2})(?:\S{1,7}\s${SIGN}${NUMBER}|${SIGN}${NUMBER}\s\S{1,7})$`,
  "u",
);
/** A longer run of digits is a code, which may wrap like any long word. */
const MAX_LENGTH = 24;

export function findPrices(text: string): [start: number, end: number][] {
  if (text.length <= MAX_LENGTH && LONE_PRICE.test(text)) return [[0, text.length]];
  return Array.from(text.matchAll(PRICE))
    .filter(([price]) => price.length <= MAX_LENGTH)
    .map((match) => [match.index, match.index + match[0].length]);
}
