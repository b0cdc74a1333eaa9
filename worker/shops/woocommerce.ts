import { decodeHTMLStrict } from "entities/decode";
import { isPositive, readAmount } from "../orders/money.ts";
import { type Address, MAX_ID, MAX_ITEMS, type Order } from "../orders/order.ts";
import type { Adapter, ShopOrder } from "./adapter.ts";
import { htmlText } from "./html-text.ts";
import { type OptionRules, optionLines } from "./options.ts";
import { type Fields, fields, instant, isoTime, joined, list, text } from "./payload.ts";
import { WooCommerceAmounts } from "./woocommerce-amounts.ts";

const STANDING = new Map<unknown, ShopOrder["standing"]>([
  ["processing", "confirmed"],
  ["completed", "confirmed"],
  ["on-hold", "on_hold"],
  ["refunded", "refunded"],
  ["cancelled", "canceled"],
]);
const PICKUP_METHOD = /^(local_pickup|pickup_location)(:|$)/;
/** Plugins keep much bookkeeping here, and a key that the merchant listed may come last. */
const MAX_META = 2000;

export const woocommerce: Adapter = {
  signatureHeader: "x-wc-webhook-signature",
  topicHeader: "x-wc-webhook-topic",
  orderTopics: /^order\./,
  // WordPress decodes these five entities in a secret before it signs.
  signingKey: (secret) => secret.replace(/&(amp|lt|gt|quot|#0*39);/g, (entity) => decodeHTMLStrict(entity)),
  isPing: (body) => /^webhook_id=\d+\s*$/.test(body),
  read(payload, rules) {
    const id = text(payload.id, MAX_ID);
    const status = text(payload.status, MAX_ID);
    if (id === undefined || status === undefined || !payload.line_items) return undefined;
    const times = [payload.date_created_gmt, payload.date_paid_gmt].flatMap((time) => instant(time) ?? []);
    return {
      order: readOrder(id, payload, rules),
      standing: STANDING.get(status) ?? "unconfirmed",
      status,
      activeAt: times.length > 0 ? Math.max(...times) : undefined,
      revision: instant(payload.date_modified_gmt),
      incomplete: list(payload.line_items, MAX_ITEMS + 1).length > MAX_ITEMS,
    };
  },
};

function readOrder(id: string, payload: Fields, rules: OptionRules): Order {
  const amounts = new WooCommerceAmounts(payload);
  const billing = fields(payload.billing);
  const shipping = fields(payload.shipping);
  return {
    id,
    number: text(htmlText(payload.number), MAX_ID),
    createdAt: isoTime(instant(payload.date_created_gmt)),
    items: list(payload.line_items, MAX_ITEMS).flatMap((line) => {
      const quantity = readAmount(line.quantity) ?? "1";
      if (!isPositive(quantity)) return [];
      return {
        name: htmlText(line.name) ?? "?",
        quantity,
        options: metaLines(line.meta_data, rules),
        sku: htmlText(line.sku),
        productId: text(line.product_id),
        ...amounts.ofLine(line, quantity),
      };
    }),
    ...amounts.ofOrder(),
    customer: {
      name: fullName(billing) ?? fullName(shipping),
      phone: htmlText(shipping.phone) ?? htmlText(billing.phone),
    },
    fulfillment: readFulfillment(list(payload.shipping_lines), readAddress(shipping), readAddress(billing)),
    note: htmlText(payload.customer_note),
    options: metaLines(payload.meta_data, rules),
  };
}

function readFulfillment(lines: Fields[], shipping?: Address, billing?: Address): Order["fulfillment"] {
  const titles = lines.map((line) => htmlText(line.method_title));
  const method = joined(titles, ", ");
  if (lines.length > 0 && lines.every((line) => PICKUP_METHOD.test(text(line.method_id) ?? ""))) {
    return { type: "pickup", method };
  }
  // A shop can be set to ship to the billing address only.
  const address = lines.length > 0 ? (shipping ?? billing) : shipping;
  return { type: lines.length > 0 || address ? "shipping" : undefined, method, address };
}

function metaLines(meta: unknown, rules: OptionRules): string[] {
  const options = list(meta, MAX_META).map((entry) => ({
    key: text(entry.key),
    // Older shops send only the key, which for a product attribute has a prefix.
    label: htmlText(entry.display_key) ?? htmlText(entry.key)?.replace(/^pa_/, ""),
    value: entry.display_value || entry.value,
  }));
  // Payment plugins store links that hold the order's key, with which anyone can open the order.
  return optionLines(options, rules, htmlText).filter((line) => !line.includes("wc_order_"));
}

function fullName(person: Fields): string | undefined {
  return joined([htmlText(person.first_name), htmlText(person.last_name)], " ");
}

function readAddress(address: Fields): Address | undefined {
  const line1 = htmlText(address.address_1);
  if (line1 === undefined) return undefined;
  return {
    name: fullName(address),
    company: htmlText(address.company),
    line1,
    line2: htmlText(address.address_2),
    city: htmlText(address.city),
    region: htmlText(address.state),
    postalCode: htmlText(address.postcode),
    country: htmlText(address.country),
  };
}
