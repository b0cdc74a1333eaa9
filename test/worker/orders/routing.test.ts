import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Order } from "../../../worker/orders/order.ts";
import { Routes, routeOrder } from "../../../worker/orders/routing.ts";

const order = Order.parse({
  id: "1",
  items: [
    { name: "Steak", category: "Mains", sku: "M-1", productId: 7 },
    { name: "Iced Tea - Large", category: "drinks", sku: "D-1", vendor: "Brew Co" },
    { name: "Gift card" },
  ],
  fulfillment: { type: "pickup", method: "Main Street counter" },
});
const routed = (...routes: object[]) =>
  routeOrder(order, Routes.parse(routes)).map(
    ({ template, printer = "default", items }) =>
      `${template}@${printer}: ${items.map(({ name }) => name[0]).join("")}`,
  );
const station = (printer: string, more: object = {}) => ({ template: "kitchen", printer, ...more });
const bar = station("bar", { items: { categories: ["DRINKS"] } });
const grill = station("grill", { items: { categories: ["mains"] } });

test("with no routes, or none that applies, the default printer gets a receipt", () => {
  expect(routed()).toEqual(["receipt@default: SIG"]);
  expect(routed(station("grill", { fulfillment: ["delivery"] }))).toEqual(["receipt@default: SIG"]);
});

test("an item that matches no station goes to the first, or to the one that asks for the others", () => {
  expect(routed(grill, bar)).toEqual(["kitchen@grill: SG", "kitchen@bar: I"]);
  expect(routed(bar, station("rest", { otherItems: true }))).toEqual(["kitchen@bar: I", "kitchen@rest: SG"]);
  expect(routed(grill, station("pass"))).toEqual(["kitchen@grill: S", "kitchen@pass: SIG"]);
});

test("a receipt does not count as a station, and is never cut down to some items", () => {
  const receipt = (items: object) => ({ template: "receipt", items });
  expect(routed(receipt({ skus: ["D-1"] }), grill)).toEqual(["receipt@default: SIG", "kitchen@grill: SIG"]);
  expect(routed(receipt({ skus: ["none"] }), grill)).toEqual(["kitchen@grill: SIG"]);
});

test.each([
  [{ skus: ["d-*"] }, "I"],
  [{ names: ["*tea*large"] }, "I"],
  [{ names: ["tea", "Steak*k", "St.ak"] }, undefined],
  [{ productIds: [7] }, "S"],
  [{ vendors: ["brew co"], names: ["gift card"] }, "IG"],
])("the filter %j takes %s", (items, taken) => {
  expect(routed(station("a", { items }), station("pass")).slice(0, -1)).toEqual(taken ? [`kitchen@a: ${taken}`] : []);
});

test("routes choose by fulfillment type and by the method's title", () => {
  expect(
    routed(
      station("a", { fulfillment: ["Pickup"] }),
      station("b", { methods: ["main street*"] }),
      station("c", { methods: ["harbour*"] }),
      { template: "packing", fulfillment: ["shipping"] },
    ),
  ).toEqual(["kitchen@a: SIG", "kitchen@b: SIG"]);
});

test("whatever the stations, every item is on some ticket and no ticket is empty", async () => {
  const filter = fc.record({ skus: fc.subarray(["M-1", "D-1", "X", "*"]) });
  const route = fc.record({ items: filter, otherItems: fc.boolean() }, { requiredKeys: [] });
  await fc.assert(
    fc.property(fc.array(route, { minLength: 1, maxLength: 5 }), (routes) => {
      const tickets = routeOrder(order, Routes.parse(routes.map((more) => station("p", more))));
      expect(new Set(tickets.flatMap(({ items }) => items))).toEqual(new Set(order.items));
      expect(tickets.every(({ items, template }) => template === "kitchen" && items.length > 0)).toBe(true);
    }),
    { seed: 1 },
  );
});

test("what one kind of station asks for stays off the other kind", () => {
  const parcel = { template: "packing", items: { names: ["gift*"] } };
  expect(routed(grill, bar, parcel)).toEqual(["kitchen@grill: S", "kitchen@bar: I", "packing@default: G"]);
  expect(routed(station("rest", { otherItems: true }), parcel)).toEqual(["kitchen@rest: SI", "packing@default: G"]);
});

test("a packing slip of everything does not keep an unmatched dish from the kitchen", () => {
  expect(routed(grill, { template: "packing" })).toEqual(["kitchen@grill: SIG", "packing@default: SIG"]);
});
