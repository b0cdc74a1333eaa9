import { SECOND } from "../../shared/time.ts";
import { type Env, locationOf } from "../env.ts";
import { logError } from "../log.ts";
import type { Sql } from "../storage/sql.ts";
import type { Endpoint } from "./endpoint.ts";

/** Locations called in one request or alarm. The platform allows 1,000 calls. */
const BATCH = 100;
const RETRY_PAUSE = 30 * SECOND;

interface Stale {
  location: string;
  version: number;
}

/** Gives each location its copy of the endpoints. A location stays listed as stale until it is known to hold it. */
export class Copies {
  readonly #env: Env;
  readonly #storage: DurableObjectStorage;
  readonly #sql: Sql;
  readonly #endpointsOf: (location: string) => Endpoint[];

  constructor(env: Env, storage: DurableObjectStorage, sql: Sql, endpointsOf: (location: string) => Endpoint[]) {
    this.#env = env;
    this.#storage = storage;
    this.#sql = sql;
    this.#endpointsOf = endpointsOf;
  }

  /** Call it with no `await` after the change, so that both are stored together. The alarm does what is left. */
  async renew(locations: string[]): Promise<void> {
    if (locations.length === 0) return;
    const stale = locations.flatMap((location) => this.#markStale(location));
    void this.#storage.setAlarm(Date.now() + RETRY_PAUSE);
    await this.#push(stale.slice(0, BATCH));
  }

  /** For the Directory's alarm. */
  resume(): Promise<void> {
    return this.#push(this.#oldest(BATCH));
  }

  #oldest(limit: number): Stale[] {
    return this.#sql.run<Stale>("SELECT location, version FROM stale_webhook_copies ORDER BY version LIMIT ?", limit);
  }

  /** Also sends it to the back of the line, under a version that was never used. */
  #markStale(location: string): Stale[] {
    const mark = "INSERT OR REPLACE INTO stale_webhook_copies (location) VALUES (?) RETURNING location, version";
    return this.#sql.run<Stale>(mark, location);
  }

  async #push(batch: Stale[]): Promise<void> {
    const held = await Promise.all(batch.map((stale) => this.#pushOne(stale)));
    if (this.#oldest(1).length > 0) await this.#storage.setAlarm(Date.now() + (held.includes(false) ? RETRY_PAUSE : 0));
  }

  async #pushOne({ location, version }: Stale): Promise<boolean> {
    try {
      await locationOf(this.#env, location).holdWebhooks({ version, endpoints: this.#endpointsOf(location) });
      this.#sql.run("DELETE FROM stale_webhook_copies WHERE version = ?", version);
      return true;
    } catch (error) {
      logError("webhook_copy_failed", error, { location });
      this.#markStale(location);
      return false;
    }
  }
}
