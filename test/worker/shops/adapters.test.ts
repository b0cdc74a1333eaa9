import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../worker/orders/template-settings.ts";
import { HouseStyle } from "../../../worker/orders/templates/house-style.ts";
import { renderTicket } from "../../../worker/orders/templates/render.ts";
import { htmlText } from "../../../worker/shops/html-text.ts";
import { fields, parsePayload } from "../../../worker/shops/payload.ts";
import { DEFAULT_SHOP_SETTINGS } from "../../../worker/shops/shop.ts";
import { shopify } from "../../../worker/shops/shopify.ts";
import { reasonToSkip } from "../../../worker/shops/verdict.ts";
import { woocommerce } from "../../../worker/shops/woocommerce.ts";
import { gmt, shopifyLine, shopifyMoney, shopifyOrder, wooLine, wooOrder, zoned } from "../../support/shop-payloads.ts";
import { ticketText } from "../../support/ticket-text.ts";

const style = new HouseStyle({ name: "Shop", locale: "en-GB", timezone: "UTC" }, DEFAULT_SETTINGS);
const WEEK = 7 * 24 * 60;

function receive(adapter, payload, { topic = undefined, ...changes } = {}) {
  const settings = { ...DEFAULT_SHOP_SETTINGS, ...changes };
  const body = typeof payload === "string" ? payload : JSON.stringify(payload);
  const read = adapter.read(fields(parsePayload(body)), settings, topic);
  const blocks = (template) => renderTicket(read.order, { template, items: read.order.items }, style, zoned(0));
  return (
    read && {
      ...read,
      skip: reasonToSkip(read, settings, Date.now()),
      text: (template = "receipt") => ticketText(blocks(template)),
    }
  );
}

describe("Shopify", () => {
  const read = (more: object, settings?: object) => receive(shopify, shopifyOrder(more), settings);

  test("ids past 2^53 keep their digits, with or without the GraphQL id", () => {
    const { order } = receive(shopify, '{"id":9007199254740993,"line_items":[{"product_id":788032119674292922}]}');
    expect([order.id, order.items[0].productId]).toEqual(["9007199254740993", "788032119674292922"]);
    expect(read({ id: 2 ** 53, admin_graphql_api_id: "gid://shopify/Order/9007199254740993" }).order.id).toBe(order.id);
  });

  test("a draft order is not an order", () => {
    expect(read({ admin_graphql_api_id: "gid://shopify/DraftOrder/1" })).toBeUndefined();
  });

  test("a tip counts once and stays off the kitchen ticket", () => {
    const { text } = read({
      line_items: [shopifyLine("Wrap", "12.00"), shopifyLine("Tip", "2.00", { tip_payment_gateway: null })],
      total_tip_received: "2.00",
      ...shopifyMoney("total_price", "14.00"),
    });
    expect(text()).toContain("1 x Wrap €12.00\nSubtotal €12.00\nTip €2.00\nTOTAL €14.00\nPaid · Shopify Payments");
    expect(text("kitchen")).not.toMatch(/Tip|€/);
  });

  test("included tax is shown and not added", () => {
    const tax_lines = [{ title: "VAT", rate: 0.07, ...shopifyMoney("price", "0.79") }];
    expect(read({ taxes_included: true, tax_lines }).text()).toContain("€12.00\nTOTAL €12.00\nincl. VAT 7% €0.79");
  });

  test("an edited line has its present quantity and share of the discounts", () => {
    const allocation = (amount, index) => ({ ...shopifyMoney("amount", amount), discount_application_index: index });
    const { text } = read({
      discount_applications: [
        { title: "Lunch deal", target_selection: "entitled" },
        { code: "TEN", target_selection: "all" },
        { code: "SHIP", target_selection: "all" },
      ],
      line_items: [
        shopifyLine("Wrap", "10.00", {
          quantity: 3,
          current_quantity: 2,
          discount_allocations: [allocation("3.00", 0), allocation("2.70", 1)],
        }),
        shopifyLine("Removed", "5.00", { current_quantity: 0 }),
      ],
      shipping_lines: [
        { title: "Bike", price: "4.00", discounted_price: "4.00", discount_allocations: [allocation("4.00", 2)] },
      ],
      ...shopifyMoney("current_total_price", "16.20"),
    });
    expect(text()).toContain(
      "2 x Wrap €20.00\n2 x €10.00\nDiscount (Lunch deal) -€2.00\nSubtotal €18.00\nDiscount (TEN) -€1.80\nBike €0.00\nTOTAL €16.20",
    );
  });

  test("an amount in the shop's currency is never printed under the buyer's", () => {
    const { text } = read({
      currency: "AUD",
      financial_status: "partially_paid",
      total_outstanding: "9.99",
      total_tax: "9.99",
    });
    expect(text()).toContain("TOTAL €12.00\nPARTLY PAID");
    expect(text()).not.toContain("9.99");
  });

  test.each(["pending", "authorized"])(
    "a %s order prints as not paid, unless only paid ones are wanted",
    (financial_status) => {
      const { skip, text } = read({ financial_status });
      expect(skip).toBeUndefined();
      for (const template of ["receipt", "kitchen", "packing"]) expect(text(template)).toContain("NOT PAID");
      expect(text().includes("Amount due €12.00")).toBe(financial_status === "pending");
      expect(read({ financial_status }, { paidOnly: true }).skip).toBe("not_paid");
    },
  );

  test("the shipping line's title is on every template, with or without an address or a customer", () => {
    for (const shipping_address of [null, { address1: "2 Sample Road" }]) {
      const { text, order } = read({ shipping_lines: [{ title: "Harbour kiosk" }], shipping_address, customer: null });
      expect(order.fulfillment.type).toBe(shipping_address ? "shipping" : "pickup");
      for (const template of ["receipt", "kitchen", "packing"]) expect(text(template)).toContain("Harbour kiosk");
    }
  });

  test("properties may be pairs or an object, hold any value, and are plain text", () => {
    const object = {
      Note: "<b>&amp;",
      Shots: 2,
      Sides: ["rice", "slaw"],
      Gift: { to: "Robin" },
      _id: "x",
      _pickup_time: "18:00",
      Ref: "y",
      Empty: "",
    };
    for (const properties of [object, Object.entries(object).map(([name, value]) => ({ name, value }))]) {
      const { order } = read(
        { line_items: [shopifyLine("Wrap", "1", { properties })] },
        { showOptions: ["_pickup_time"], hideOptions: ["ref"] },
      );
      expect(order.items[0].options).toEqual([
        "Note: <b>&amp;",
        "Shots: 2",
        "Sides: rice, slaw",
        "Gift: to Robin",
        "pickup time: 18:00",
      ]);
    }
  });

  test("an old order prints when it is paid, and not when it is edited", () => {
    const old = { created_at: zoned(WEEK), processed_at: zoned(WEEK), updated_at: zoned(0) };
    expect(read(old, { topic: "orders/updated" }).skip).toBe("too_old");
    expect(read(old, { topic: "orders/paid" }).skip).toBeUndefined();
    expect(read(old, { maxAgeHours: null }).skip).toBeUndefined();
  });

  test("missing amounts are left out", () => {
    expect(receive(shopify, { id: 1, line_items: [{ name: "Wrap" }] }).text()).not.toMatch(/0\.00|TOTAL/);
  });
});

describe("WooCommerce", () => {
  const read = (more: object, settings?: object) => receive(woocommerce, wooOrder(more), settings);

  test.each([
    ["processing", undefined],
    ["completed", undefined],
    ["on-hold", "on_hold"],
    ["pending", "unconfirmed"],
    ["failed", "unconfirmed"],
    ["checkout-draft", "unconfirmed"],
    ["auto-draft", "unconfirmed"],
    ["refunded", "refunded"],
  ])("status %s is skipped as %s", (status, reason) => {
    expect(read({ status }).skip).toBe(reason);
    expect(read({ status }, { printOnHold: true }).skip).toBe(status === "on-hold" ? undefined : reason);
  });

  test("cash on delivery is not paid", () => {
    const cod = { date_paid_gmt: null, payment_method: "cod", payment_method_title: "Cash on delivery" };
    expect(read(cod).text()).toContain("TOTAL €12.00\nNOT PAID\nAmount due €12.00\nCash on delivery");
  });

  test("where prices include tax, every line shows what the buyer saw", () => {
    const { text } = read({
      prices_include_tax: true,
      total: "44.00",
      discount_total: "3.36",
      discount_tax: "0.64",
      coupon_lines: [{ code: "four" }],
      line_items: [wooLine("Wine", "35.294118", { quantity: 2, subtotal_tax: "6.705882", price: 17.647059 })],
      shipping_lines: [{ method_id: "flat_rate", method_title: "Courier", total: "5.88", total_tax: "1.12" }],
      fee_lines: [{ name: "Own box", total: "-0.84", total_tax: "-0.16" }],
      tax_lines: [{ label: "MwSt.", rate_percent: 19, tax_total: "5.91", shipping_tax_total: "1.12" }],
    });
    expect(text()).toContain(
      "2 x Wine €42.00\n2 x €21.00\nSubtotal €42.00\nDiscount (four) -€4.00\nCourier €7.00\nOwn box -€1.00\nTOTAL €44.00\nincl. MwSt. 19% €7.03",
    );
  });

  test("a quantity may be a fraction, and a unit price that would not multiply back is left out", () => {
    const line_items = [wooLine("Cheese", "4.50", { quantity: 0.25 }), wooLine("Rolls", "1.00", { quantity: 3 })];
    expect(read({ line_items }).text()).toContain("0.25 x Cheese €4.50\n0.25 x €18.00\n3 x Rolls €1.00\nSubtotal");
  });

  test.each(["local_pickup", "local_pickup:3", "pickup_location", "pickup_location:0"])(
    "%s is a pickup",
    (method_id) => {
      const { order } = read({ shipping_lines: [{ method_id, method_title: "Counter" }] });
      expect(order.fulfillment).toEqual({ type: "pickup", method: "Counter" });
    },
  );

  test("display keys win, and hidden keys show only if listed", () => {
    const meta_data = [
      { key: "pa_size", value: "l", display_key: "Size", display_value: "<p>Large &amp; hot</p>" },
      { key: "_reduced_stock", value: "1", display_key: "_reduced_stock" },
      { key: "is_vat_exempt", value: "no" },
      { key: "_slot", value: { from: "18:00" } },
    ];
    const { order } = read({ meta_data, line_items: [wooLine("Tea", "1", { meta_data })] }, { showOptions: ["_slot"] });
    expect([order.options, order.items[0].options]).toEqual(Array(2).fill(["Size: Large & hot", "slot: from 18:00"]));
    expect(JSON.stringify(order)).not.toContain("SECRETKEY");
  });

  test.each([
    ['Tea<span class="x"> &ndash; </span>L', "Tea – L"],
    ["&lt;b&gt;hot&lt;/b&gt; &amp;amp;", "<b>hot</b> &amp;"],
    ["one<br />\ntwo", "one\ntwo"],
    ["spice <3, a < b > c, <alex@example.com>", "spice <3, a < b > c, <alex@example.com>"],
    ["salt&not pepper, fish&chips", "salt&not pepper, fish&chips"],
  ])("%j reads as %j", (html, plain) => {
    expect(htmlText(html)).toBe(plain);
  });

  test("a link that holds the order's key stays off paper", () => {
    const meta_data = [{ key: "return_url", value: "https://shop.example/?key=wc_order_SECRETKEY" }];
    expect(receive(woocommerce, wooOrder({ meta_data })).text()).not.toContain("SECRETKEY");
  });

  test("a tax line without an amount is left out", () => {
    expect(receive(woocommerce, wooOrder({ tax_lines: [{ label: "VAT" }] })).text()).not.toMatch(/VAT|0\.00/);
  });

  test("times are UTC, and an order is too old only if its payment is too", () => {
    const old = { date_created: "2020-01-01T09:00:00", date_created_gmt: "2020-01-01T12:00:00" };
    expect(read(old)).toMatchObject({ skip: undefined, order: { createdAt: "2020-01-01T12:00:00.000Z" } });
    expect(read({ ...old, date_paid_gmt: gmt(WEEK) }).skip).toBe("too_old");
  });

  test.each([{ id: 801 }, { code: "woocommerce_rest_cannot_view", data: { status: 401 } }, [], null])(
    "%j is not an order",
    (body) => {
      expect(receive(woocommerce, body)).toBeUndefined();
    },
  );
});
