// Whole orders with a few fields replaced by anything at all. Each is refused, or prints on every template.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Order } from "../../../worker/orders/order.ts";
import { sampleOrder } from "../../../worker/orders/sample-order.ts";
import { DEFAULT_SETTINGS } from "../../../worker/orders/template-settings.ts";
import { HouseStyle } from "../../../worker/orders/templates/house-style.ts";
import { renderTicket } from "../../../worker/orders/templates/render.ts";
import { withTotal } from "../../../worker/orders/totals.ts";
import { fields, parsePayload } from "../../../worker/shops/payload.ts";
import { DEFAULT_SHOP_SETTINGS } from "../../../worker/shops/shop.ts";
import { shopify } from "../../../worker/shops/shopify.ts";
import { woocommerce } from "../../../worker/shops/woocommerce.ts";
import { print } from "../../shared/receipt/paper.ts";
import { shopifyLine, shopifyOrder, wooLine, wooOrder } from "../../support/shop-payloads.ts";
import { ticketText } from "../../support/ticket-text.ts";

const NOW = "2026-12-21T17:00:00Z";
const style = new HouseStyle(
  { name: "Shop", locale: "en-GB", timezone: "UTC", hasLogo: false },
  { ...DEFAULT_SETTINGS, qrLink: "https://example.com/{id}/{number}" },
);

const fromShop = (adapter) => (body: string) => adapter.read(fields(parsePayload(body)), DEFAULT_SHOP_SETTINGS)?.order;
function fromApi(body: string) {
  const { data } = Order.safeParse(JSON.parse(body));
  return data && withTotal(data);
}

const SOURCES = [
  [
    "An API order",
    fromApi,
    {
      ...sampleOrder(Date.parse(NOW)),
      number: "7",
      total: null,
      options: { a: ["b"] },
      customer: { name: "A", address: ["A"] },
    },
  ],
  [
    "A Shopify order",
    fromShop(shopify),
    shopifyOrder({
      discount_applications: [{ code: "A", target_selection: "all" }],
      line_items: [
        shopifyLine("A", "1", {
          properties: [{ name: "a", value: "b" }],
          discount_allocations: [{ amount: "1", discount_application_index: 0 }],
        }),
        shopifyLine("Tip", "1", { tip_payment_gateway: null }),
      ],
      shipping_lines: [{ title: "A", price: "1" }],
      tax_lines: [{ title: "A", rate: 0.1, price: "1" }],
      shipping_address: { address1: "A", country_code: "DE" },
    }),
  ],
  [
    "A WooCommerce order",
    fromShop(woocommerce),
    wooOrder({
      line_items: [wooLine("A", "1", { meta_data: [{ key: "a", value: "b" }] })],
      shipping_lines: [{ method_id: "a", method_title: "A", total: "1" }],
      tax_lines: [{ label: "A", rate_percent: 1, tax_total: "1" }],
      refunds: [{ total: "-1" }],
    }),
  ],
] as const;

const pathsOf = (value, path = []) =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...pathsOf(inner, [...path, key])])
    : [];

const AWKWARD = [
  ...[
    undefined,
    "",
    "0",
    -1,
    1e-9,
    1e308,
    "999999999999999",
    "0.000001",
    "constructor",
    { toString: 1 },
    [{ toString: 1 }],
  ],
  ...[
    "\ud800",
    "x".repeat(9000),
    "寿".repeat(100),
    "~{|}~{|}~{|}",
    "{A",
    "a\nb",
    "\u202e",
    "<b>&#0;&#xD800;",
    "\x1bp\x00\x19\x19\x10\x14\x01",
  ],
  ...["2026-13-45T99:00:00", "0000-01-01", "9999-12-31T23:59:59-23:59", "XXX", "ZZ"],
];

describe.each(SOURCES)("%s", (_name, read, whole) => {
  const anything = fc.oneof(fc.constantFrom(...AWKWARD), fc.jsonValue({ maxDepth: 3 }));
  const damaged = fc.array(fc.tuple(fc.constantFrom(...pathsOf(whole)), anything), { maxLength: 8 }).map((damages) => {
    const payload = structuredClone(whole);
    for (const [path, value] of damages) {
      const owner = path.slice(0, -1).reduce((inner, key) => inner?.[key], payload);
      if (typeof owner === "object" && owner !== null) owner[path.at(-1)] = structuredClone(value);
    }
    return JSON.stringify(payload);
  });

  test("with damaged fields is refused or prints, and its text never acts as a command", async () => {
    const numRuns = 200 * Number(process.env.FUZZ_RUNS ?? 1);
    const papers = fc.constantFrom("code-soft-58", "code-soft-80");
    let printed = 0;
    const property = fc.asyncProperty(damaged, papers, async (body, id) => {
      const order = read(body);
      for (const template of order ? (["receipt", "kitchen", "packing"] as const) : []) {
        const blocks = renderTicket(order, { template, items: order.items }, style, NOW);
        expect(ticketText(blocks)).not.toMatch(/undefined|NaN|\[object/);
        expect(await print(blocks, { id })).toMatchObject({ opened: [], slips: { length: 1 } });
        printed++;
      }
    });
    await fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns });
    expect(printed).toBeGreaterThan(numRuns / 2);
  });

  test("undamaged, fits the API's order model", () => {
    const order = read(JSON.stringify(whole));
    expect(Order.parse(order)).toEqual(order);
  });
});
