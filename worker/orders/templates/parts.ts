// What the templates have in common. Each part gives no blocks where the order has nothing to say.
import type { Block, BlockOf } from "../../../shared/receipt/schema.ts";
import { negate, sum } from "../money.ts";
import { type Address, awaitsPayment, type Item, numberOf, type Order } from "../order.ts";
import type { HouseStyle } from "./house-style.ts";

export type Look = Omit<BlockOf<"text">, "type" | "text">;

export const TALL = { width: 1, height: 2 };
export const SMALL_GAP: Block = { type: "feed", dots: 10 };
export const GAP: Block = { type: "feed", dots: 22 };
export const RULE: Block = { type: "rule" };
export const DOUBLE_RULE: Block = { type: "rule", style: "double" };

type Part = string | false | undefined;

export function join(parts: readonly Part[], separator: string): string {
  return parts.filter(Boolean).join(separator);
}

export function lines(text: Part | null | readonly Part[], look: Look = {}): Block[] {
  const whole = join(typeof text === "object" && text !== null ? text : [text ?? undefined], "\n");
  // An Arabic name would otherwise go to the right, away from the address under it.
  return whole ? [{ type: "text", text: whole, align: "left", ...look }] : [];
}

export function pair(left: string, right: string, look: Pick<Look, "bold" | "size" | "indent" | "only"> = {}): Block {
  const { indent, ...style } = look;
  const cells = [
    { text: left, width: "fill", indent, align: "left" },
    { text: right, width: "auto", align: "right" },
  ] as const;
  return { type: "row", cells: [...cells], ...style };
}

/** `blocks` under a caption or divider, which is left out with them. */
export function under(above: Block[], blocks: Block[]): Block[] {
  return blocks.length > 0 ? [...above, ...blocks] : [];
}

export const NARROW_COLUMNS = 32;

/** Columns of normal text on the narrowest printer for each paper. */
const PAPERS = [
  { only: "narrow", columns: NARROW_COLUMNS },
  { only: "wide", columns: 42 },
] as const;

const DOUBLE_WIDTH = /[\u2e80-\u9fff\uac00-\ud7af\uff01-\uff60\uffe0-\uffe6]/g;

/** Roughly how wide its longest line is. That is enough to choose a size: the encoder does the wrapping. */
export function columnsOf(text: string): number {
  return Math.max(...text.split("\n").map((line) => line.length + (line.match(DOUBLE_WIDTH)?.length ?? 0)));
}

/** A bold line of `length` columns: at double size where the paper has room, and otherwise only tall. */
export function large(length: number, line: (look: Pick<Look, "bold" | "size" | "only">) => Block): Block[] {
  return PAPERS.map(({ only, columns }) => line({ only, bold: true, size: length * 2 <= columns ? 2 : TALL }));
}

export function heading(text: string | undefined, align: Look["align"] = "left"): Block[] {
  return text ? large(columnsOf(text), (look) => ({ type: "text", text, align, ...look })) : [];
}

export function banner(text: string, size: Look["size"] = 2): Block[] {
  return lines(text, { bar: true, bold: true, align: "center", size, fit: true });
}

export function testBanner(order: Order, style: HouseStyle): Block[] {
  return order.test ? [...banner(style.loud("test")), GAP] : [];
}

export function letterhead(style: HouseStyle): Block[] {
  return [
    ...(style.hasLogo ? [{ type: "logo" } as const, GAP] : []),
    ...heading(style.title, "center"),
    ...under([SMALL_GAP], lines(style.settings.header, { align: "center" })),
  ];
}

export function footer(style: HouseStyle): Block[] {
  return under([GAP], lines(style.settings.footer ?? style.labels.thanks, { align: "center" }));
}

/** A bare number gets a `#`, so that nobody takes it for a table or a quantity. */
function shownNumber(number: string): string {
  return /^\d+$/.test(number) ? `#${number}` : number;
}

/** The number as large as the paper allows. A long one, such as a UUID, wraps rather than shrinking to small print. */
export function largeNumber(number: string): Block[] {
  const shown = shownNumber(number);
  if (columnsOf(shown) * 2 > NARROW_COLUMNS) return heading(shown, "center");
  return lines(shown, { align: "center", bold: true, size: 4, fit: true });
}

/** How the order leaves, in a word or two, and then the method if that says more. */
export function handover({ fulfillment = {} }: Order, style: HouseStyle): { headline: string; detail?: string } {
  const { type, method, table } = fulfillment;
  const kind = type && style.labels[type === "dine_in" ? "dineIn" : type];
  const seat = table && `${style.labels.table} ${table}`;
  // Shops call local delivery and some pickups "shipping" too, so there the method alone can be trusted.
  const headline = seat ?? (type === "shipping" ? (method ?? kind) : (kind ?? method)) ?? "";
  return method?.toLowerCase() === headline.toLowerCase() ? { headline } : { headline, detail: method };
}

/** Which order this is, when it was placed, and how it leaves. */
export function orderLines(order: Order, style: HouseStyle): Block[] {
  // The recipient is named with the address. The buyer of a gift is someone else.
  const [buyer, recipient] = [order.customer?.name, addressOf(order)?.name];
  const { headline, detail } = handover(order, style);
  const at = order.fulfillment?.at;
  const due = at && join([style.day(at), style.clock(at)], ", ");
  return [
    ...heading(`${style.labels.order} ${shownNumber(numberOf(order))}`),
    ...lines([order.createdAt && style.moment(order.createdAt), recipient && recipient !== buyer && buyer]),
    ...under(
      [SMALL_GAP],
      [...lines(headline, { bold: true }), ...lines([detail, due && `${style.labels.dueAt} ${due}`])],
    ),
  ];
}

export function addressOf(order: Order): Address | undefined {
  const { address, type } = order.fulfillment ?? {};
  // The buyer's own address on an order that they fetch would send a driver out.
  return address ?? (type === "pickup" || type === "dine_in" ? undefined : order.customer?.address);
}

/** These countries write the postal code after the town. Most others write it before. */
const TOWN_FIRST = /^(US|CA|AU|NZ|GB|UK|IE|IN|SG|ZA|JP|KR|TH|ID|United (States|Kingdom)|USA|Canada|Australia)$/i;

export function addressLines(address: Address | undefined, style: HouseStyle): Part[] {
  const { company, line1, line2, city, region, postalCode, country } = address ?? {};
  const town = TOWN_FIRST.test(country ?? "") ? [city, region, postalCode] : [postalCode, city, region];
  return [company, line1, line2, join(town, " "), country && style.country(country)];
}

/** Each item's quantity, as in `2 x`, and the columns that the widest of them needs. */
export function quantities(items: readonly Item[], style: HouseStyle): { of: (item: Item) => string; width: number } {
  const of = (item: Item) => `${style.quantity(item.quantity)} x`;
  return { of, width: Math.min(8, Math.max(3, ...items.map((item) => of(item).length))) };
}

/** Pieces to count into a bag. Half a kilo of something is one piece. */
export function pieces(items: readonly Item[]): string {
  return sum(items.map(({ quantity }) => (quantity.includes(".") ? "1" : quantity)));
}

/** Tells a station that its ticket is not the whole order. */
export function elsewhere(order: Order, items: readonly Item[], style: HouseStyle): Block[] {
  if (items.length === order.items.length) return [];
  return [pair(style.labels.elsewhere, sum([pieces(order.items), negate(pieces(items))]))];
}

/** The warning for staff that money is still to come, or nothing. */
export function unpaidLabel(order: Order, style: HouseStyle): string | undefined {
  if (!awaitsPayment(order)) return undefined;
  return style.loud(order.payment?.status === "partly_paid" ? "partlyPaid" : "notPaid");
}

export function noteLines(order: Order, style: HouseStyle): Block[] {
  return under(lines(style.labels.note, { bold: true }), lines([...(order.options ?? []), order.note]));
}
