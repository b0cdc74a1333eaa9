import { HOUR } from "../../shared/time.ts";
import { KEEP_RECORDS } from "../queue/limits.ts";
import type { Delivery } from "./shop.ts";

const KEPT = 50;

const MEANINGS: Record<Delivery["code"], [Delivery["level"], string]> = {
  accepted: ["ok", "Sent to print."],
  test: ["ok", "Shopify's test notification. It prints a TEST ticket every time."],
  waiting: ["warning", "Kept, but no printer can take it. It prints once one can."],
  canceled: ["ok", "Canceled."],
  ping: ["ok", "WooCommerce checked that this URL answers."],
  duplicate: ["ignored", "This order came before. Repeats and edits do not print again."],
  already_canceled: ["ignored", "This order was canceled before."],
  outdated: ["ignored", "A late copy of a cancellation. The order has been reopened since."],
  too_old: ["ignored", "The order was created and paid longer ago than this connection's age limit."],
  unconfirmed: ["ignored", "The order has not gone through. It prints if it does."],
  on_hold: [
    "ignored",
    "The order is on hold. It prints once it is processing, or if you choose to print orders on hold.",
  ],
  refunded: ["ignored", "The order was refunded in full."],
  not_paid: ["ignored", "The order is not paid yet, and this connection prints paid orders only."],
  no_items: ["ignored", "The order has no items."],
  other_topic: ["ignored", "This event is not about an order. Its webhook can be deleted in the shop."],
  not_an_order: [
    "warning",
    "The shop sent no order, only an id or an error. That is normal for a deleted order. Otherwise, in WooCommerce, " +
      "make the webhook again as an administrator, with API version v3.",
  ],
  not_json: ["warning", "The shop did not send JSON. Set the webhook's format to JSON, not XML."],
  no_secret: [
    "warning",
    "Refused, because this connection has no secret yet. Paste the one that Shopify shows under its webhooks.",
  ],
  bad_signature: [
    "warning",
    "Refused, because the signature does not fit. Check that the shop and this connection have the same secret.",
  ],
};

/** Anyone who knows the URL can cause these. */
const UNSIGNED: readonly Delivery["code"][] = ["ping", "no_secret", "bad_signature"];

/** A delivery as it is stored: an order's number at most, and nothing about its buyer. */
export interface LogEntry {
  at: number;
  topic?: string | undefined;
  code: Delivery["code"];
  order?: string | undefined;
  detail?: string | undefined;
  /** Makes a warning of it. */
  warnings?: string[] | undefined;
  jobs?: string[] | undefined;
}

/**
 * The log, newest first, with `entry` added. Each kind of unsigned request keeps one place and changes it once an hour
 * at most, so that strangers can neither push real deliveries out nor use up the write quota.
 */
export function withEntry(log: LogEntry[], entry: LogEntry): LogEntry[] {
  const earlier = UNSIGNED.includes(entry.code) ? log.find(({ code }) => code === entry.code) : undefined;
  if (earlier && entry.at - earlier.at < HOUR) return log;
  return [entry, ...log.filter((kept) => kept !== earlier && entry.at - kept.at < KEEP_RECORDS)].slice(0, KEPT);
}

/** What was refused under the old secret says nothing about a new one. */
export function withoutRefusals(log: LogEntry[]): LogEntry[] {
  return log.filter((entry) => !isRefusal(entry));
}

export function isRefusal({ code }: LogEntry): boolean {
  return code === "no_secret" || code === "bad_signature";
}

export function showDelivery({ at, topic, code, order, detail, warnings = [], jobs = [] }: LogEntry): Delivery {
  const [level, meaning] = MEANINGS[code];
  return {
    at: new Date(at).toISOString(),
    topic: topic ?? null,
    order: order ?? null,
    code,
    level: warnings.length > 0 ? "warning" : level,
    message: [meaning, detail, ...warnings].filter(Boolean).join(" "),
    jobs,
  };
}
