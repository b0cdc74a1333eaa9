import * as z from "zod";
import { choice, flag, integer, optional, text } from "../../shared/input/fields.ts";
import { Slug } from "../api/schemas.ts";
import { FulfillmentType, type Item, type Order } from "./order.ts";

export const TemplateName = choice(["receipt", "kitchen", "packing"]);
export type TemplateName = z.infer<typeof TemplateName>;

const Patterns = optional(z.array(text(200)).max(500));

const ItemFilter = z.strictObject({
  categories: Patterns,
  skus: Patterns,
  names: Patterns,
  productIds: Patterns,
  vendors: Patterns,
});

export const Route = z
  .strictObject({
    template: TemplateName,
    printer: optional(Slug).describe("By default, or if it does not exist, the location's default printer"),
    copies: optional(integer(1, 10)),
    items: optional(ItemFilter).describe("Takes an item that matches any value, in any case. `*` stands for any text"),
    otherItems: optional(flag).describe("Takes the items that no other station takes"),
    fulfillment: optional(z.array(FulfillmentType).max(4)).describe("Only orders of these types"),
    methods: Patterns.describe("Only orders whose shipping or pickup method matches, as `items` do"),
  })
  .meta({ id: "Route" });
export type Route = z.infer<typeof Route>;

export const Routes = z.array(Route).max(20, "The limit is 20 routes");

/** One route's share of an order. */
export interface Ticket {
  template: TemplateName;
  printer: string | undefined;
  copies: number;
  items: Item[];
}

/** Every order gets at least one ticket, and an item that no station takes still goes to one. */
export function routeOrder(order: Order, routes: readonly Route[]): Ticket[] {
  const open = routes
    .filter((route) => appliesTo(order, route))
    .map((route) => ({ route, taken: new Set(order.items.filter((item) => takes(route, item))) }));

  const hasCatchAll = open.some(({ route }) => route.otherItems && route.template !== "receipt");

  const tickets = open.flatMap(({ route, taken }) => {
    const peers = open.filter((peer) => peer.route.template === route.template);
    // A receipt is always whole, so it leaves nothing over: its filter only decides whether it prints.
    const whole = route.template === "receipt";
    const byDefault = !whole && peers[0]?.route === route && !hasCatchAll;
    // A T-shirt that the packing route asks for is no leftover for the kitchen. A dish on a slip of everything is.
    const rivals = whole ? peers : [...peers, ...open.filter(({ route }) => isStation(route))];
    const isLeftOver = (item: Item) => !rivals.some((rival) => rival.taken.has(item));
    const items = order.items.filter(
      (item) => taken.has(item) || ((route.otherItems || byDefault) && isLeftOver(item)),
    );
    if (items.length === 0) return [];
    const { template, printer, copies = 1 } = route;
    return { template, printer, copies, items: whole ? order.items : items };
  });
  return tickets.length > 0 ? tickets : [{ template: "receipt", printer: undefined, copies: 1, items: order.items }];
}

function appliesTo({ fulfillment }: Order, route: Route): boolean {
  if (route.fulfillment?.length && !route.fulfillment.some((type) => type === fulfillment?.type)) return false;
  return !route.methods?.length || matchesAny(route.methods, fulfillment?.method);
}

function hasFilter({ items = {} }: Route): boolean {
  return Object.values(items).some((patterns) => patterns?.length);
}

function isStation(route: Route): boolean {
  return route.template !== "receipt" && hasFilter(route);
}

function takes(route: Route, item: Item): boolean {
  const { items: filter = {}, otherItems } = route;
  if (!hasFilter(route)) return !otherItems;
  return (
    matchesAny(filter.categories, item.category) ||
    matchesAny(filter.skus, item.sku) ||
    matchesAny(filter.names, item.name) ||
    matchesAny(filter.productIds, item.productId) ||
    matchesAny(filter.vendors, item.vendor)
  );
}

const folded = (value: string) => value.trim().normalize().toLowerCase();

function matchesAny(patterns: readonly string[] | undefined, value: string | undefined): boolean {
  if (!patterns?.length || value === undefined) return false;
  const subject = folded(value);
  return patterns.some((pattern) => matches(folded(pattern), subject));
}

// Not a regular expression, which would backtrack without end on a pattern with many stars.
function matches(pattern: string, subject: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined) return subject === first;
  if (!subject.startsWith(first)) return false;
  let position = first.length;
  for (const part of rest) {
    const found = subject.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return subject.endsWith(last) && subject.length - last.length >= position;
}
