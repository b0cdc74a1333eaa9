// Signed webhooks through the built relay and agent to the virtual printer's paper.
import { createHmac } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openStore, type Relay, startRelay } from "../support/relay.ts";
import { connectShop } from "../support/shop-connection.ts";
import { shopifyLine, shopifyMoney, shopifyOrder, wooLine, wooOrder } from "../support/shop-payloads.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"counter" | "kitchen">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "main-street", { counter: {}, kitchen: { profile: "code-soft-58" } });
  await store.api.put("/routes", [
    { template: "receipt", printer: "counter" },
    { template: "kitchen", printer: "kitchen" },
  ]);
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

/** What a delivery puts on each printer's paper, with runs of spaces as one. */
async function printed(delivery: () => Promise<{ status: number; body }>) {
  const printers = [store.printers.counter.printer, store.printers.kitchen.printer];
  const before = printers.map(({ slips }) => slips.length);
  const { status, body } = await delivery();
  expect(status).toBe(200);
  for (const id of body.jobs) {
    expect((await store.api.get(`/jobs/${id}?wait=30`)).body).toMatchObject({ state: "printed", warnings: [] });
  }
  const [receipt, kitchen] = printers.map(({ slips }, index) =>
    slips.slice(before[index]).flatMap(({ lines }) => lines.map((line) => line.replace(/\s+/g, " ").trim())),
  );
  return { code: body.code, receipt, kitchen: kitchen.join("\n") };
}

const withAmounts = (lines: string[]) => lines.filter((line) => /[$€]\d/.test(line));

const samples = process.env.TILLWIRE_SAMPLES;
describe.skipIf(!samples)("published orders (these need TILLWIRE_SAMPLES)", () => {
  const AMOUNTS = {
    "shopify-discount-code.json": [
      "1 x IPod Touch 8GB - Black $199.00",
      "Subtotal $199.00",
      "Discount (FAKE30) -$17.91",
      "TOTAL $181.09",
    ],
    "shopify-partial-refund.json": [
      "1 x IPod Nano - 8gb - red $199.00",
      "Subtotal $199.00",
      "Discount (TENOFF) -$3.33",
      "Free Shipping $0.00",
      "State Tax 6% $3.98",
      "TOTAL $199.65",
    ],
    "shopify-test-notification.json": [
      "1 x Aviator sunglasses $89.99",
      "1 x Lens Protection Plan (2 Year) $19.99",
      "1 x Premium Leather Case $24.99",
      "1 x Mid-century lounger $159.99",
      "1 x Coffee table $119.99",
      "Subtotal $414.95",
      "Generic Shipping $0.00",
      "TOTAL $414.95",
    ],
    "shopify-two-currencies.json": [
      "1 x Classic Fountain Pen - Fine / $34.67",
      "Subtotal $34.67",
      "Standard $7.71",
      "GST 10% $3.47",
      "TOTAL $45.85",
    ],
    "woocommerce-refunds.json": [
      "1 x Woo Album #2 $9.00",
      "1 x Woo Ninja $20.00",
      "Subtotal $29.00",
      "Flat rate $10.00",
      "TOTAL $39.00",
      "Refunded -$19.00",
    ],
    "woocommerce-variation.json": [
      "2 x Woo Single #1 $6.00",
      "2 x $3.00",
      "1 x Ship Your Idea – Color: Black, Size: $12.00",
      "Subtotal $18.00",
      "Flat Rate $10.00",
      "State Tax $1.35",
      "TOTAL $29.35",
    ],
    "shopify-cancelled.json": [],
  };

  async function connect(platform) {
    const { url, secret } = await connectShop(store.api, platform, { maxAgeHours: null });
    return (file: string) =>
      printed(async () => {
        const body = readFileSync(`${samples}/orders/${file}`);
        const header = platform === "shopify" ? "X-Shopify-Hmac-Sha256" : "X-WC-Webhook-Signature";
        const headers = { [header]: createHmac("sha256", secret).update(body).digest("base64") };
        const answer = await fetch(url, { method: "POST", body, headers });
        return { status: answer.status, body: await answer.json() };
      });
  }

  test("every file is covered", () => {
    expect(readdirSync(`${samples}/orders`).sort()).toEqual(Object.keys(AMOUNTS).sort());
  });

  test.each(Object.entries(AMOUNTS))("%s prints the shop's amounts", async (file, amounts) => {
    const { receipt, kitchen } = await (await connect(file.split("-")[0]))(file);
    expect(withAmounts(receipt)).toEqual(amounts);
    expect(kitchen).not.toContain("$");
    expect(receipt.join()).not.toMatch(/wc_order|&\w+;|_download/);
  });

  test("the test notification prints a TEST ticket every time", async () => {
    const post = await connect("shopify");
    for (const _ of [1, 2]) {
      expect(await post("shopify-test-notification.json")).toMatchObject({
        code: "test",
        kitchen: expect.stringMatching(/TEST\s+#9999/),
      });
    }
  });

  test("a cancellation follows its ticket to both printers", async () => {
    const post = await connect("shopify");
    await post("shopify-partial-refund.json");
    const { receipt, kitchen } = await post("shopify-cancelled.json");
    for (const slip of [receipt.join("\n"), kitchen]) expect(slip).toMatch(/CANCELLED\s+#1001/);
  });
});

describe("our own orders", () => {
  const deliver = async (platform, payload) => {
    const shop = await connectShop(store.api, platform);
    return printed(() => shop.deliver(payload));
  };

  test("Shopify: a pickup with a tip and included tax", async () => {
    const { receipt, kitchen } = await deliver(
      "shopify",
      shopifyOrder({
        line_items: [shopifyLine("Falafel wrap", "12.00"), shopifyLine("Tip", "2.00", { tip_payment_gateway: null })],
        total_tip_received: "2.00",
        taxes_included: true,
        tax_lines: [{ title: "VAT", rate: 0.07, ...shopifyMoney("price", "0.79") }],
        shipping_lines: [{ title: "Main Street counter", ...shopifyMoney("price", "0.00") }],
        ...shopifyMoney("total_price", "14.00"),
      }),
    );
    expect(withAmounts(receipt)).toEqual([
      "1 x Falafel wrap €12.00",
      "Subtotal €12.00",
      "Main Street counter €0.00",
      "Tip €2.00",
      "TOTAL €14.00",
      "incl. VAT 7% €0.79",
    ]);
    expect(kitchen).toMatch(/PICKUP\s+Main Street counter/);
    expect(kitchen).not.toContain("Tip");
  });

  test("WooCommerce: cash on delivery, with included tax and a coupon", async () => {
    const { receipt, kitchen } = await deliver(
      "woocommerce",
      wooOrder({
        payment_method: "cod",
        payment_method_title: "Cash on delivery",
        date_paid_gmt: null,
        prices_include_tax: true,
        line_items: [wooLine("Fish &amp; chips", "35.29", { quantity: 2, subtotal_tax: "6.71", price: 17.647059 })],
        discount_total: "4.20",
        discount_tax: "0.80",
        coupon_lines: [{ code: "five" }],
        shipping_lines: [{ method_id: "flat_rate", method_title: "Bike courier", total: "2.52", total_tax: "0.48" }],
        tax_lines: [{ label: "VAT", rate_percent: 19, tax_total: "5.91", shipping_tax_total: "0.48" }],
        total: "40.00",
      }),
    );
    expect(withAmounts(receipt)).toEqual([
      "2 x Fish & chips €42.00",
      "2 x €21.00",
      "Subtotal €42.00",
      "Discount (five) -€5.00",
      "Bike courier €3.00",
      "TOTAL €40.00",
      "incl. VAT 19% €6.39",
      "Amount due €40.00",
    ]);
    expect(receipt).toContain("NOT PAID");
    expect(kitchen).toMatch(/Bike courier.*NOT PAID/s);
  });

  test.each([
    ["shopify", shopifyOrder({ admin_graphql_api_id: "gid://shopify/DraftOrder/5001" })],
    ["woocommerce", wooOrder({ status: "checkout-draft" })],
  ])("%s: a draft prints nothing", async (platform, payload) => {
    expect(await deliver(platform, payload)).toMatchObject({ receipt: [], kitchen: "" });
  });

  test("an order that got its 200 outlives a relay that is killed, and prints once", async () => {
    const shop = await connectShop(store.api, "woocommerce");
    await store.agent().stop();
    const { kitchen } = await printed(async () => {
      expect((await shop.deliver(wooOrder())).body.code).toBe("accepted");
      await relay.stop("SIGKILL");
      await relay.start();
      store.startAgent();
      return shop.deliver(wooOrder());
    });
    expect(kitchen.match(/#801/g)).toHaveLength(1);
  });
});
