import { sees } from "../api/access.ts";
import { iso } from "../api/answer.ts";
import type { Env } from "../env.ts";
import { randomText } from "../secrets.ts";
import { RecordTable } from "../storage/record-table.ts";
import type { Sql } from "../storage/sql.ts";
import { Copies } from "./copies.ts";
import type { Endpoint, Standing, StandingReport } from "./endpoint.ts";
import { testMessage } from "./messages.ts";
import type { WebhookTestView, WebhookView } from "./schemas.ts";
import { newSecret, send } from "./send.ts";

/** For all locations, and as many again that name any one location. Together they stay under the outbox's budget. */
export const MAX_WEBHOOKS = 20;

const GONE = "It answered 410, so it is switched off. A test that gets through switches it on again.";
const REVOKED = "Its key was revoked, so it is switched off. A test that gets through switches it on again.";

export interface Webhook {
  id: string;
  endpoint: Endpoint;
  locations: string[] | null;
  /** The key that answers for it; `null` for the admin token. */
  keyId: string | null;
  createdAt: number;
  disabledAt: number | null;
}

/** The Directory's list of webhooks, and how each location fares with them. */
export class WebhookList {
  readonly copies: Copies;
  readonly #env: Env;
  readonly #sql: Sql;
  readonly #table: RecordTable<Webhook>;
  readonly #isRevoked: (keyId: string | null) => boolean;

  constructor(env: Env, storage: DurableObjectStorage, sql: Sql, isRevoked: (keyId: string) => boolean) {
    this.#env = env;
    this.#sql = sql;
    this.#isRevoked = (keyId) => keyId !== null && isRevoked(keyId);
    this.#table = new RecordTable(sql, "webhooks");
    this.copies = new Copies(env, storage, sql, (location) => this.#endpointsOf(location));
  }

  all(): Webhook[] {
    return this.#table.all().sort((a, b) => a.createdAt - b.createdAt);
  }

  get(id: string | undefined): Webhook | undefined {
    return this.#table.get(id);
  }

  hasRoom(locations: string[] | null): boolean {
    const taken = this.#table.all().flatMap((webhook) => webhook.locations ?? [null]);
    return (locations ?? [null]).every((wanted) => taken.filter((id) => id === wanted).length < MAX_WEBHOOKS);
  }

  async create(
    wanted: Pick<Endpoint, "url" | "format" | "events">,
    locations: string[] | null,
    keyId: string | null,
  ): Promise<Webhook> {
    const id = `whk_${randomText(10)}`;
    const createdAt = Date.now();
    const endpoint = { id, ...wanted, secret: newSecret(), enabledAt: createdAt, recoveries: 0 };
    const webhook = this.#table.put({ id, endpoint, locations, keyId, createdAt, disabledAt: null });
    await this.#renewCopies(webhook);
    return webhook;
  }

  async delete(webhook: Webhook): Promise<void> {
    this.#table.delete(webhook.id);
    this.#sql.run("DELETE FROM webhook_standings WHERE webhook = ?", webhook.id);
    await this.#renewCopies(webhook);
  }

  /** Sends a test event now. If it gets through, an endpoint that was failing or switched off is served again. */
  async test({ id, endpoint }: Webhook, tester: string | null): Promise<WebhookTestView> {
    const { status, error } = await send(this.#env, endpoint, testMessage(endpoint));
    const webhook = this.get(id);
    if (webhook && status === 410) await this.#disable(webhook);
    else if (webhook && error === null) await this.#recover(webhook, tester);
    return { delivered: error === null, status, error };
  }

  async report({ location, webhook: id, enabledAt, ...standing }: StandingReport): Promise<void> {
    const webhook = this.get(id);
    if (!webhook || webhook.endpoint.enabledAt !== enabledAt || !sees(webhook, location)) return;
    this.#sql.run("INSERT OR REPLACE INTO webhook_standings VALUES (?, ?, ?)", id, location, JSON.stringify(standing));
    if (standing.gone) await this.#disable(webhook);
  }

  async addLocation(location: string): Promise<void> {
    if (this.#endpointsOf(location).length > 0) await this.copies.renew([location]);
  }

  /** Whoever held a revoked key must hear no more. The webhooks stay listed, since the key may only have been replaced. */
  async forgetKey(keyId: string): Promise<void> {
    await this.#disable(...this.#table.all().filter((webhook) => webhook.keyId === keyId));
  }

  /** A later location with the same id must not be heard by the webhooks of this one. */
  forgetLocation(location: string): void {
    this.#sql.run("DELETE FROM webhook_standings WHERE location = ?", location);
    for (const { id, locations } of this.#table.all()) {
      const others = locations?.filter((other) => other !== location) ?? null;
      if (others?.length === 0) this.#table.delete(id);
      else this.#table.update(id, { locations: others });
    }
  }

  view({ id, endpoint: { url, format, events }, locations, keyId, createdAt, disabledAt }: Webhook): WebhookView {
    const standings = this.#sql
      .run<{ location: string; record: string }>("SELECT location, record FROM webhook_standings WHERE webhook = ?", id)
      .map(({ location, record }) => ({ location, ...(JSON.parse(record) as Standing) }));
    const failures = standings
      .flatMap(({ location, failure }) => (failure ? [{ location, ...failure }] : []))
      .sort((a, b) => a.since - b.since);
    return {
      id,
      url,
      format,
      events,
      locations,
      state: disabledAt !== null ? "disabled" : failures.length > 0 ? "failing" : "ok",
      failingSince: iso(failures[0]?.since ?? disabledAt),
      lastError: disabledAt === null ? (failures.at(-1)?.error ?? null) : this.#isRevoked(keyId) ? REVOKED : GONE,
      failingLocations: failures.map(({ location }) => location),
      dropped: standings.reduce((sum, { dropped }) => sum + dropped, 0),
      keyId,
      createdAt: iso(createdAt),
    };
  }

  async #disable(...webhooks: Webhook[]): Promise<void> {
    const served = webhooks.filter(({ disabledAt }) => disabledAt === null);
    await this.#renewCopies(...served.map(({ id }) => this.#table.update(id, { disabledAt: Date.now() })));
  }

  async #recover(webhook: Webhook, tester: string | null): Promise<void> {
    const { id, endpoint } = webhook;
    const { state, failingLocations } = this.view(webhook);
    if (state === "failing") {
      this.#table.update(id, { endpoint: { ...endpoint, recoveries: endpoint.recoveries + 1 } });
      await this.copies.renew(failingLocations);
    } else if (state === "disabled") {
      const keyId = this.#isRevoked(webhook.keyId) ? tester : webhook.keyId;
      // The tester's own key may have been revoked while the endpoint took its time.
      if (this.#isRevoked(keyId)) return;
      this.#table.update(id, { endpoint: { ...endpoint, enabledAt: Date.now() }, keyId, disabledAt: null });
      this.#sql.run("DELETE FROM webhook_standings WHERE webhook = ?", id);
      await this.#renewCopies(webhook);
    }
  }

  #endpointsOf(location: string): Endpoint[] {
    const served = this.#table.all().filter((webhook) => webhook.disabledAt === null && sees(webhook, location));
    return served.map(({ endpoint }) => endpoint);
  }

  #renewCopies(...webhooks: Webhook[]): Promise<void> {
    const reached = webhooks.flatMap(
      ({ locations }) => locations ?? this.#sql.run<{ id: string }>("SELECT id FROM locations").map(({ id }) => id),
    );
    return this.copies.renew([...new Set(reached)]);
  }
}
