// One job holds 10 m of paper. Finding the limit by trying would take seconds for drawn text, so it is estimated.
import type { Item, Order } from "./order.ts";
import type { Ticket } from "./routing.ts";
import { columnsOf } from "./templates/parts.ts";

/** Columns that a wrapped line holds at the least, and how many lines stay well under the limit. */
const LARGE_PRINT = { columns: 14, lines: 1000 };
const NORMAL_PRINT = { columns: 18, lines: 2000 };

/** The ticket's items, a job's worth to a part. One that no job could hold loses its options and note. */
export function splitTicket({ template, items }: Ticket): { parts: Item[][]; abridged: boolean } {
  const room = template === "kitchen" ? LARGE_PRINT : NORMAL_PRINT;
  const linesOf = ({ name, sku, note, options = [], discounts = [] }: Item): number =>
    [name, sku, note, ...options, ...discounts.map((discount) => discount.name ?? "")]
      .flatMap((text) => text?.split("\n") ?? [])
      .reduce((lines, line) => lines + Math.max(1, Math.ceil(columnsOf(line) / room.columns)), 1);

  let part: Item[] = [];
  const split = { parts: [part], abridged: false };
  let used = 0;
  for (const given of items) {
    const item = linesOf(given) > room.lines ? { ...given, options: undefined, note: undefined } : given;
    split.abridged ||= item !== given;
    const lines = linesOf(item);
    if (used > 0 && used + lines > room.lines) {
      [part, used] = [[], 0];
      split.parts.push(part);
    }
    part.push(item);
    used += lines;
  }
  return split;
}

/** Characters outside ASCII may have to be drawn. That is many times slower than sending them as text. */
const QUICK = { outsideAscii: 2000, inAll: 200_000 };

export function isSlowToLayOut(order: Order): boolean {
  const text = JSON.stringify(order);
  return text.length > QUICK.inAll || text.replace(/[ -~]+/g, "").length > QUICK.outsideAscii;
}
