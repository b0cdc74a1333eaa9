// Extra fields are ignored, but `qty: 3` silently printed as `1 x` would be a wrong ticket.
import { Item, Order } from "./order.ts";

const ALIASES: Record<string, string[]> = {
  quantity: ["qty", "count"],
  unitPrice: ["price"],
  options: ["modifiers"],
  note: ["comment", "instructions"],
  number: ["orderNumber"],
  fulfillment: ["fulfilment"],
};

const stem = (name: string): string => name.toLowerCase().replace(/[_-]|e?s$|e$/g, "");

function byStem(fields: object): Map<string, string> {
  return new Map(
    Object.keys(fields).flatMap((field) => [field, ...(ALIASES[field] ?? [])].map((name) => [stem(name), field])),
  );
}

const ORDER_FIELDS = byStem(Order.shape);
const ITEM_FIELDS = byStem(Item.shape);

/** Warnings about fields that seem meant as one that is absent. `body` has passed as an `Order`. */
export function nearMisses(body: { items: object[] }): string[] {
  const found = [
    ...missesIn(body, ORDER_FIELDS, "The field"),
    ...body.items.flatMap((item) => missesIn(item, ITEM_FIELDS, "The item field")),
  ];
  return [...new Set(found)].slice(0, 10);
}

function missesIn(given: object, fields: Map<string, string>, what: string): string[] {
  return Object.entries(given).flatMap(([key, value]) => {
    const meant = value !== null && key.length < 40 && fields.get(stem(key));
    return meant && !(meant in given) ? `${what} "${key}" was ignored. Did you mean "${meant}"?` : [];
  });
}
