import { type LogEntry, withoutRefusals } from "./delivery-log.ts";
import type { Platform, ShopChanges, ShopSettings } from "./shop.ts";

/** A shop as it is stored. Its log is part of the record, so a delivery writes one row and leaves none to clean up. */
export interface Connection {
  id: string;
  platform: Platform;
  /** In clear, since a signature cannot be checked against a hash. */
  secret: string | null;
  settings: ShopSettings;
  createdAt: number;
  log: LogEntry[];
}

export function withChanges(shop: Connection, { secret, ...changes }: ShopChanges): Connection {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const settings = { ...shop.settings, ...Object.fromEntries(given) };
  return secret === undefined ? { ...shop, settings } : { ...shop, settings, secret, log: withoutRefusals(shop.log) };
}
