import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../../shared/input/json.ts";
import { readAmount } from "../../../worker/orders/money.ts";
import { Order } from "../../../worker/orders/order.ts";
import { withTotal } from "../../../worker/orders/totals.ts";

const order = (more: object) => ({ id: "1", items: [{ name: "Tea" }], ...more });
const item = (more: object) => order({ items: [{ name: "Tea", ...more }] });
const errors = (body: unknown) => {
  const result = check(Order, body);
  return result.ok ? [] : result.errors;
};

describe("an order as people send it", () => {
  test("numbers as text, text as numbers, null, other cases and extra fields give the clean order", () => {
    const clean = Order.parse({
      id: "1001",
      currency: "EUR",
      total: "13.00",
      items: [{ name: "Tea", quantity: 2, unitPrice: "6.50", sku: "12" }],
      fulfillment: { type: "dine_in", at: "2026-12-21T17:30:00+01:00", table: "4" },
      note: "a\nb",
    });
    const messy = Order.parse({
      id: 1001,
      currency: " eur",
      total: 13,
      tip: "",
      customer: null,
      internal: { a: 1 },
      items: [{ name: " Tea ", quantity: "2", unitPrice: "6,50", sku: 12, options: null, colour: "red" }],
      fulfillment: { type: "Dine-In", at: "2026-12-21 17:30+0100", table: 4 },
      note: "a\r\nb",
    });
    expect(messy).toEqual(clean);
    expect(Order.parse(clean)).toEqual(clean);
  });

  test.each([
    [
      ["No ice", 2, null, ""],
      ["No ice", "2"],
    ],
    ["No ice", ["No ice"]],
    [
      [
        { name: "Size", value: "L" },
        { name: "Oat milk", price: 1 },
      ],
      ["Size: L", "Oat milk"],
    ],
    [{ Size: "L", Toppings: ["ham", "egg"], _id: 7, Sauce: null }, ["Size: L", "Toppings: ham, egg"]],
  ])("options %j", (options, lines) => {
    expect(Order.parse(item({ options })).items[0].options).toEqual(lines);
  });

  test.each([
    [order({ total: "1,234" }), "total", '"1,234" is ambiguous: write "1234" or "1.234"'],
    [item({ quantity: "1,234" }), "items[0].quantity", '"1,234" is ambiguous'],
    [item({ unitPrice: "€5" }), "items[0].unitPrice", '"€5" is not a usable number'],
    [item({ unitPrice: 1e300 }), "items[0].unitPrice", "up to 15 digits"],
    [item({ quantity: 0 }), "items[0].quantity", "above 0"],
    [item({ name: " " }), "items[0].name", "empty"],
    [item({ options: [{ label: "L" }] }), "items[0].options[0]", "{ name, value }"],
    [order({ id: 2 ** 60 }), "id", "put it in quotes"],
    [order({ id: undefined }), "id", "Required"],
    [order({ currency: "€" }), "currency", "three-letter"],
    [order({ createdAt: "01/02/2026" }), "createdAt", "ISO 8601"],
    [order({ createdAt: "2026-02-30T10:00:00Z" }), "createdAt", "ISO"],
    [order({ fulfillment: { type: "pikup" } }), "fulfillment.type", '"pikup"'],
    [order({ items: [] }), "items", "at least one"],
    [order({ items: Array(100_000).fill({ name: "Tea" }) }), "items", "500 items"],
  ])("refusal %# names its cause", (body, path, message) => {
    expect(errors(body)).toEqual([{ path, message: expect.stringContaining(message) }]);
  });
});

describe("money", () => {
  test.each([
    ["13.00", "13"],
    [" +.5 ", "0.5"],
    ["-0.00", "0"],
    ["1,234.50", "1234.5"],
    ["1.234,50", "1234.5"],
    ["1,234,567", "1234567"],
    ["0,125", "0.125"],
    [0.1 + 0.2, "0.3"],
    ["999999999999999.99", "999999999999999.99"],
    ["1,234", undefined],
    ["1e3", undefined],
    ["1,23,4", undefined],
    [Number.NaN, undefined],
  ])("%j reads as %j", (input, amount) => {
    expect(readAmount(input)).toBe(amount);
  });

  test("a missing total is added up exactly, as whole cents would be", async () => {
    const line = fc.record({ cents: fc.integer({ min: 0, max: 1e9 }), quantity: fc.integer({ min: 1, max: 99 }) });
    await fc.assert(
      fc.property(fc.array(line, { minLength: 1 }), (lines) => {
        const items = lines.map(({ cents, quantity }) => ({ name: "x", quantity, unitPrice: cents / 100 }));
        const cents = lines.reduce((sum, line) => sum + BigInt(line.cents) * BigInt(line.quantity), 0n);
        const expected = `${cents / 100n}.${String(cents % 100n).padStart(2, "0")}`;
        expect(withTotal(Order.parse(order({ items }))).total).toBe(readAmount(expected));
      }),
      { seed: 1 },
    );
  });

  test("discounts count down whatever their sign, and included tax is not added again", () => {
    const body = order({
      items: [{ name: "Cheese", quantity: 0.375, unitPrice: "12.99", discounts: [{ amount: "-0.87" }] }],
      discounts: [{ amount: 1 }],
      fees: [{ amount: "2.50" }],
      taxes: [{ amount: "0.40" }],
      tip: 1,
    });
    expect(withTotal(Order.parse(body)).total).toBe("6.9");
    expect(withTotal(Order.parse({ ...body, taxIncluded: true })).total).toBe("6.5");
  });

  test("a given total stands, and none is made up when an item has no price", () => {
    expect(withTotal(Order.parse({ ...item({ unitPrice: 5 }), total: 4 })).total).toBe("4");
    expect(
      withTotal(Order.parse(order({ items: [{ name: "a", unitPrice: 5 }, { name: "b" }] }))).total,
    ).toBeUndefined();
  });
});
