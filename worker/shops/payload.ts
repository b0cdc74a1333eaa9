// Readers for a shop's JSON. A signed order must print whatever a plugin did to one of its fields, so none of these
// can fail: a value of the wrong kind reads as absent.
import { MAX_ENTRIES, MAX_TEXT } from "../orders/order.ts";

export type Fields = Readonly<Record<string, unknown>>;

/** Parses JSON, giving integers past 2^53 as their exact digits. Shopify's ids are that large. */
export function parsePayload(body: string): unknown {
  try {
    return JSON.parse(body, (_key, value: unknown, context?: { source?: string }) =>
      Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? value) : value,
    );
  } catch {
    return undefined;
  }
}

export function fields(value: unknown): Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Fields) : {};
}

export function list(value: unknown, max = MAX_ENTRIES): Fields[] {
  // PHP writes an array with gaps in its keys as an object.
  const entries = Array.isArray(value) ? value : Object.values(fields(value));
  return entries.slice(0, max).map(fields);
}

export function text(value: unknown, max = MAX_TEXT): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const whole = String(value).trim();
  return (whole.length > max ? `${whole.slice(0, max - 1).replace(/[\ud800-\udbff]$/, "")}…` : whole) || undefined;
}

export function joined(parts: readonly (string | undefined)[], separator: string): string | undefined {
  return text(parts.filter(Boolean).join(separator));
}

export function currencyCode(value: unknown): string | undefined {
  return typeof value === "string" && /^[A-Za-z]{3}$/.test(value) ? value.toUpperCase() : undefined;
}

/** Milliseconds since 1970. A time without a zone is UTC. */
export function instant(value: unknown): number | undefined {
  const match = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)?$/.exec(text(value) ?? "");
  const time = match ? Date.parse(match[0].replace(" ", "T") + (match[1] ? "" : "Z")) : Number.NaN;
  return time > 0 && time < Date.UTC(9999) ? time : undefined;
}

export function isoTime(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}
