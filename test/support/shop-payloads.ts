import { MINUTE } from "../../shared/time.ts";

// Small webhook bodies in each platform's shape, for tests to vary.
const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * MINUTE).toISOString().slice(0, 19);

export const gmt = minutesAgo;
export const zoned = (minutes: number) => `${minutesAgo(minutes)}+00:00`;

/** A Shopify amount: the bare field and its `_set`. */
export function shopifyMoney(name: string, amount: string, currency_code = "EUR") {
  const money = { amount, currency_code };
  return { [name]: amount, [`${name}_set`]: { shop_money: money, presentment_money: money } };
}

export function shopifyLine(name: string, price: string, more: object = {}) {
  return { name, quantity: 1, current_quantity: 1, properties: [], ...shopifyMoney("price", price), ...more };
}

export function shopifyOrder(more: object = {}) {
  return {
    id: 5001,
    name: "#1001",
    created_at: zoned(5),
    processed_at: zoned(5),
    updated_at: zoned(5),
    cancelled_at: null,
    financial_status: "paid",
    currency: "EUR",
    payment_gateway_names: ["shopify_payments"],
    ...shopifyMoney("total_price", "12.00"),
    line_items: [shopifyLine("Falafel wrap - Large", "12.00", { sku: "W-1", vendor: "Grill" })],
    shipping_lines: [],
    customer: { first_name: "Alex", last_name: "Example" },
    shipping_address: null,
    ...more,
  };
}

export function wooLine(name: string, subtotal: string, more: object = {}) {
  return {
    name,
    quantity: 1,
    subtotal,
    subtotal_tax: "0.00",
    total: subtotal,
    total_tax: "0.00",
    meta_data: [],
    ...more,
  };
}

export function wooOrder(more: object = {}) {
  return {
    id: 801,
    number: "801",
    order_key: "wc_order_SECRETKEY",
    status: "processing",
    currency: "EUR",
    date_created_gmt: gmt(5),
    date_modified_gmt: gmt(5),
    date_paid_gmt: gmt(5),
    total: "12.00",
    total_tax: "0.00",
    prices_include_tax: false,
    payment_method: "stripe",
    payment_method_title: "Card",
    billing: { first_name: "Alex", last_name: "Example", address_1: "1 Example Street", country: "DE" },
    shipping: { first_name: "", address_1: "" },
    line_items: [wooLine("Falafel wrap", "12.00", { sku: "W-1", product_id: 7 })],
    shipping_lines: [],
    ...more,
  };
}
