import { MAX_ID, MAX_ITEMS, type Order } from "../orders/order.ts";
import type { Adapter, ShopOrder } from "./adapter.ts";
import { type OptionRules, optionLines, type ShopOption } from "./options.ts";
import { type Fields, fields, instant, isoTime, joined, list, text } from "./payload.ts";
import { ShopifyAmounts } from "./shopify-amounts.ts";

/** "Send test notification" always posts this order, voided and canceled. */
const SAMPLE_ID = "820982911946154508";

export const shopify: Adapter = {
  signatureHeader: "x-shopify-hmac-sha256",
  topicHeader: "x-shopify-topic",
  orderTopics: /^orders\//,
  signingKey: (secret) => secret,
  isPing: () => false,
  read(payload, rules, topic) {
    // Checkouts and draft orders look much like orders, and only this field tells them apart.
    const globalId = /^gid:\/\/shopify\/(\w+)\/(\d{1,40})/.exec(text(payload.admin_graphql_api_id) ?? "");
    if (globalId && globalId[1] !== "Order") return undefined;
    const id = globalId?.[2] ?? text(payload.id, MAX_ID);
    if (id === undefined || !Array.isArray(payload.line_items)) return undefined;

    const status = text(payload.financial_status, MAX_ID);
    const standing = id === SAMPLE_ID ? "sample" : standingOf(payload, status);
    // An order has no time of payment, but `orders/paid` is sent as the payment changes the order.
    const paidAt = topic === "orders/paid" ? payload.updated_at : payload.processed_at;
    const times = [payload.created_at, paidAt].flatMap((time) => instant(time) ?? []);
    return {
      order: { ...readOrder(id, payload, rules), test: standing === "sample" || payload.test === true },
      standing,
      status,
      activeAt: times.length > 0 ? Math.max(...times) : undefined,
      incomplete: payload.line_items.length > MAX_ITEMS,
    };
  },
};

function standingOf(payload: Fields, status: string | undefined): ShopOrder["standing"] {
  if (text(payload.cancelled_at)) return "canceled";
  if (status === "refunded") return "refunded";
  return status === "voided" || status === "expired" ? "unconfirmed" : "confirmed";
}

function readOrder(id: string, payload: Fields, rules: OptionRules): Order {
  const amounts = new ShopifyAmounts(payload);
  const address = fields(payload.shipping_address);
  const billing = fields(payload.billing_address);
  const customer = fields(payload.customer);
  const hasAddress = text(address.address1) !== undefined;
  const method = joined(
    amounts.shippingLines.map((line) => text(line.title)),
    ", ",
  );
  return {
    id,
    number: text(payload.name, MAX_ID) ?? text(payload.order_number, MAX_ID),
    createdAt: isoTime(instant(payload.created_at)),
    items: amounts.lines.map((line) => ({
      name: text(line.name) ?? text(line.title) ?? "?",
      options: optionLines(pairs(line.properties), rules, text),
      sku: text(line.sku),
      productId: text(line.product_id),
      vendor: text(line.vendor),
      ...amounts.ofLine(line),
    })),
    ...amounts.ofOrder(),
    customer: {
      name: fullName(customer) ?? fullName(billing) ?? fullName(address),
      phone: text(address.phone) ?? text(payload.phone) ?? text(customer.phone) ?? text(billing.phone),
    },
    fulfillment: {
      // There is no pickup flag. An order with a method but nowhere to go is fetched by its buyer.
      type: hasAddress ? "shipping" : method ? "pickup" : undefined,
      method,
      address: hasAddress ? readAddress(address) : undefined,
    },
    note: text(payload.note),
    options: optionLines(pairs(payload.note_attributes), rules, text),
  };
}

/** A list of names and values, or in old orders an object. */
function pairs(value: unknown): ShopOption[] {
  if (Array.isArray(value)) return list(value).map((pair) => ({ key: text(pair.name), value: pair.value }));
  return Object.entries(fields(value)).map(([key, inner]) => ({ key: text(key), value: inner }));
}

function fullName(person: Fields): string | undefined {
  return text(person.name) ?? joined([text(person.first_name), text(person.last_name)], " ");
}

function readAddress(address: Fields) {
  return {
    name: fullName(address),
    company: text(address.company),
    line1: text(address.address1),
    line2: text(address.address2),
    city: text(address.city),
    region: text(address.province_code) ?? text(address.province),
    postalCode: text(address.zip),
    country: text(address.country_code) ?? text(address.country),
  };
}
