import type { LogEntry } from "./delivery-log.ts";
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
  return { ...shop, secret: secret ?? shop.secret, settings: { ...shop.settings, ...Object.fromEntries(given) } };
}
