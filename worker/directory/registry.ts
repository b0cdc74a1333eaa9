import type { Route } from "../api/route.ts";
import type { Env } from "../env.ts";
import type { Sql } from "../storage/sql.ts";
import { WebhookList } from "../webhooks/webhook-list.ts";
import { Keys } from "./keys.ts";
import { Live } from "./live.ts";
import { LocationList } from "./location-list.ts";
import { PairingCodes } from "./pairing-codes.ts";

/** What the Directory holds. Its routes run against this. */
export class Registry {
  readonly env: Env;
  readonly sql: Sql;
  readonly keys: Keys;
  readonly live: Live;
  readonly locations: LocationList;
  readonly pairingCodes: PairingCodes;
  readonly webhooks: WebhookList;

  constructor(env: Env, state: DurableObjectState, sql: Sql, adminHash: string) {
    this.env = env;
    this.sql = sql;
    this.keys = new Keys(sql, adminHash);
    this.live = new Live(state, (credential) => this.keys.identify(credential));
    this.locations = new LocationList(sql, this.live);
    this.pairingCodes = new PairingCodes(sql);
    this.webhooks = new WebhookList(env, state.storage, sql, (key) => this.keys.get(key) === undefined);
  }

  forgetLocation(id: string): void {
    this.locations.delete(id);
    this.keys.forgetLocation(id);
    this.pairingCodes.forgetLocation(id);
    this.webhooks.forgetLocation(id);
    this.live.recheck();
  }
}

export type DirectoryRoute = Route<Registry>;

/** Declares a route that runs in the Directory. */
export function directoryRoute<Body, Query>(route: Route<Registry, Body, Query>): DirectoryRoute {
  return route;
}
