import { type Amount, currencyDigits, decimalsOf, negate, scale, sum } from "./money.ts";
import type { Item, Order } from "./order.ts";

/** What a line costs before its discounts: as the sender gave it, or else from its unit price. */
export function lineTotal(item: Item, currency: string | undefined): Amount | undefined {
  if (item.total !== undefined || item.unitPrice === undefined) return item.total;
  // Some shops charge cents in a currency that officially has none, such as the forint.
  const digits = Math.max(
    currencyDigits(currency),
    decimalsOf(item.quantity) ? 0 : Math.min(2, decimalsOf(item.unitPrice)),
  );
  return scale(item.unitPrice, { times: item.quantity, digits });
}

/** The lines, less their own discounts. There is none if a line has no price. */
export function subtotal(order: Order): Amount | undefined {
  if (order.subtotal !== undefined) return order.subtotal;
  const lines = order.items.map((item) => lineTotal(item, order.currency));
  if (lines.includes(undefined)) return undefined;
  const discounts = order.items.flatMap((item) => item.discounts ?? []);
  return sum([...lines, ...discounts.map(({ amount }) => negate(amount))]);
}

/** Adds up an order that came through the API without a total. A shop's total is never worked out for it. */
export function withTotal(order: Order): Order {
  const lines = subtotal(order);
  if (order.total !== undefined || lines === undefined) return order;
  const charges = [...(order.fees ?? []), ...(order.taxIncluded ? [] : (order.taxes ?? []))];
  const discounts = (order.discounts ?? []).map(({ amount }) => negate(amount));
  return { ...order, total: sum([lines, ...discounts, ...charges.map(({ amount }) => amount), order.tip]) };
}
