// What becomes of one request from a shop.
import { cancelOrder } from "../orders/cancellation.ts";
import { numberOf } from "../orders/order.ts";
import { newRecord, type OrderBook } from "../orders/order-book.ts";
import type { OrderRecord } from "../orders/order-table.ts";
import { KEEP_RECORDS } from "../queue/limits.ts";
import type { Adapter, ShopOrder } from "./adapter.ts";
import type { Connection } from "./connection.ts";
import type { LogEntry } from "./delivery-log.ts";
import { fields, parsePayload } from "./payload.ts";
import type { Platform } from "./shop.ts";
import { shopify } from "./shopify.ts";
import { isAuthentic } from "./signature.ts";
import { reasonToSkip } from "./verdict.ts";
import { woocommerce } from "./woocommerce.ts";

const ADAPTERS: Record<Platform, Adapter> = { shopify, woocommerce };

interface ShopRequest {
  headers: Record<string, string>;
  bytes: Uint8Array;
  nonce: string;
}

type Outcome = Omit<LogEntry, "at">;

export async function takeDelivery(book: OrderBook, shop: Connection, request: ShopRequest): Promise<Outcome> {
  const adapter = ADAPTERS[shop.platform];
  const signature = request.headers[adapter.signatureHeader] ?? "";
  const body = new TextDecoder().decode(request.bytes);
  if (adapter.isPing(body)) return { code: "ping" };
  if (shop.secret === null) return { code: "no_secret" };
  if (!(await isAuthentic(request.bytes, signature, adapter.signingKey(shop.secret)))) return { code: "bad_signature" };

  const topic = request.headers[adapter.topicHeader]?.slice(0, 60);
  const payload = parsePayload(body);
  if (payload === undefined) return { topic, code: "not_json" };
  // A checkout, a cart or a subscription has lines too, and could pass for an order.
  if (topic && !adapter.orderTopics.test(topic)) return { topic, code: "other_topic" };
  const read = adapter.read(fields(payload), shop.settings, topic);
  if (!read) return { topic, code: "not_an_order" };
  return { topic, order: numberOf(read.order), ...(await actOn(book, shop, read, request.nonce)) };
}

async function actOn(book: OrderBook, shop: Connection, read: ShopOrder, nonce: string): Promise<Outcome> {
  const { standing, incomplete, revision } = read;
  const now = book.queue.host.now();
  const origin = { shop: shop.id, revision };
  if (standing === "canceled") {
    const { outcome, record } = await cancelOrder(book, newRecord(read, origin, now));
    if (outcome !== "canceled") return { code: outcome };
    const detail =
      record.slips.length > 0 ? "A CANCELLED slip follows each ticket that went out." : "No ticket had gone out.";
    return { code: outcome, detail, jobs: record.slips };
  }

  // The test notification always has the same id, and is to print every time.
  const order =
    standing === "sample" ? { ...read.order, id: `test_${nonce}`, number: numberOf(read.order) } : read.order;
  const known = book.known(order.id, origin);
  if (known?.state === "accepted") book.table.revise(known, revision);
  if (known) return repeatOf(known);
  const reason = standing === "sample" ? undefined : reasonToSkip(read, shop.settings, now);
  if (reason) return { code: reason, detail: reason === "unconfirmed" ? `Its status is "${read.status}".` : undefined };

  // An invoice that is paid after five weeks is young again by its payment, and its first ticket is forgotten by then.
  const knownSince = Math.max(shop.createdAt, Date.parse(order.createdAt ?? ""));
  const mayRepeat = standing !== "sample" && knownSince < now - KEEP_RECORDS;
  const reception = await book.receive({ order, incomplete, mayRepeat }, origin, { hurried: true });
  if (!reception.isNew) return repeatOf(reception.record);
  if (reception.putOff) return { code: "accepted", detail: "It is large, so its tickets follow in a moment." };
  const { state, jobs, warnings } = reception.record;
  return { code: state === "waiting" ? "waiting" : standing === "sample" ? "test" : "accepted", jobs, warnings };
}

function repeatOf({ state, jobs }: OrderRecord): Outcome {
  return state === "canceled" ? { code: "already_canceled" } : { code: "duplicate", jobs };
}
