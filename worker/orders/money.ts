import Big from "big.js";
import * as z from "zod";

const DECIMAL = /^-?(\d+\.?\d*|\.\d+)$/;
const COMMA_THOUSANDS = /^-?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})$/;
const COMMA_DECIMALS = /^-?(\d+,\d{1,2}|0,\d+|[1-9]\d{0,2}(\.\d{3})+,\d+)$/;
const MAX_LENGTH = 40;
const LIMIT = new Big("1e15");
/** Finer digits are the sender's floating-point noise, as in 0.30000000000000004. */
const KEPT_DIGITS = 6;

/** Reads a number or text that can mean only one amount. `1,234` could be two, so it gives nothing. */
export function readAmount(input: unknown): Amount | undefined {
  if (typeof input === "number") return Number.isFinite(input) ? bounded(new Big(input)) : undefined;
  if (typeof input !== "string" || input.length > MAX_LENGTH) return undefined;
  let text = input.trim().replace(/^\+(?!-)/, "");
  if (COMMA_THOUSANDS.test(text)) text = text.replaceAll(",", "");
  else if (COMMA_DECIMALS.test(text)) text = text.replaceAll(".", "").replace(",", ".");
  return DECIMAL.test(text) ? bounded(new Big(text)) : undefined;
}

function bounded(value: Big): Amount | undefined {
  const kept = value.round(KEPT_DIGITS);
  return kept.abs().lt(LIMIT) ? kept.toFixed() : undefined;
}

function whyUnreadable(input: string | number): string {
  const text = String(input).trim().slice(0, MAX_LENGTH);
  return /^-?\d+,\d{3}$/.test(text)
    ? `"${text}" is ambiguous: write "${text.replace(",", "")}" or "${text.replace(",", ".")}"`
    : `"${text}" is not a usable number: write up to 15 digits and a decimal point, as in "1234.50", with no symbol`;
}

/** Plain decimal text, such as `-13.5`. Amounts stay in this form from the wire to the paper. */
export type Amount = string;
export const Amount = z
  .union([z.string(), z.number()], { error: 'Expected decimal text, as in "6.50", or a number' })
  .transform((input, context) => {
    const amount = readAmount(input);
    if (amount === undefined) context.addIssue({ code: "custom", message: whyUnreadable(input) });
    return amount ?? z.NEVER;
  });

export function sum(amounts: readonly (Amount | undefined)[]): Amount {
  return amounts.reduce((total, amount) => total.plus(amount ?? 0), new Big(0)).toFixed();
}

export function negate(amount: Amount): Amount {
  return new Big(amount).neg().toFixed();
}

export function magnitude(amount: Amount): Amount {
  return new Big(amount).abs().toFixed();
}

export function isPositive(amount: Amount | undefined): amount is Amount {
  return amount !== undefined && new Big(amount).gt(0);
}

/** `amount × times ÷ over`, rounded half away from zero to `digits` decimals. */
export function scale(amount: Amount, { times = "1", over = "1", digits = KEPT_DIGITS }): Amount {
  return new Big(amount).times(times).div(over).round(digits).toFixed();
}

export function decimalsOf(text: string): number {
  return text.split(".")[1]?.length ?? 0;
}

// At most one entry for each three-letter code.
const digitsByCurrency = new Map<string, number>();

/** The decimals of a currency's smallest coin: 0 for JPY, 3 for KWD. */
export function currencyDigits(currency: string | undefined): number {
  if (currency === undefined) return 2;
  const digits =
    digitsByCurrency.get(currency) ??
    new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits ??
    2;
  digitsByCurrency.set(currency, digits);
  return digits;
}
