import type { LoadAsset } from "../../shared/assets.ts";
import { MINUTE } from "../../shared/time.ts";
import type { Route } from "../api/route.ts";
import { assetLoader, directoryOf, type Env } from "../env.ts";
import { logError } from "../log.ts";
import { OrderBook } from "../orders/order-book.ts";
import { OrderUpkeep } from "../orders/upkeep.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import type { AgentLink, QueueHost } from "../queue/ledger.ts";
import { Queue } from "../queue/queue.ts";
import type { Connection } from "../shops/connection.ts";
import { RecordTable } from "../storage/record-table.ts";
import type { Sql } from "../storage/sql.ts";
import { Outbox } from "../webhooks/outbox.ts";
import type { AgentSockets } from "./agent-sockets.ts";
import type { Alarm } from "./alarm.ts";
import type { Duty } from "./duty.ts";
import { HealthReport } from "./health-report.ts";
import { JobWaits } from "./job-waits.ts";

/** A location that exists, awake: its queue and the duties around it. Routes run against this. */
export class Site implements QueueHost {
  readonly env: Env;
  readonly sql: Sql;
  readonly loadAsset: LoadAsset;
  readonly queue: Queue;
  readonly waits: JobWaits;
  readonly health: HealthReport;
  readonly outbox: Outbox;
  readonly orders: OrderBook;
  readonly shops: RecordTable<Connection>;
  readonly #sockets: AgentSockets;
  readonly #alarm: Alarm;
  readonly #duties: Duty[];
  #closed = false;

  constructor(env: Env, sql: Sql, sockets: AgentSockets, alarm: Alarm) {
    this.env = env;
    const whileOpen = (): Sql => {
      if (this.#closed) throw new Error("The location was deleted");
      return sql;
    };
    this.sql = {
      run: (statement, ...values) => whileOpen().run(statement, ...values),
      transaction: (work) => whileOpen().transaction(work),
    };
    this.#sockets = sockets;
    this.#alarm = alarm;
    this.loadAsset = assetLoader(env);
    this.queue = new Queue(this);
    this.waits = new JobWaits(this.queue.jobs);
    this.health = new HealthReport(
      this.queue,
      (view) => directoryOf(env).report(view),
      () => this.rearm(),
    );
    this.orders = new OrderBook(this.queue);
    this.shops = new RecordTable(this.sql, "shops");
    this.outbox = new Outbox(env, this.queue, () => this.rearm());
    this.#duties = [this.health, this.outbox, new OrderUpkeep(this.orders)];
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** For a deletion. Work under way loses its storage and its alarm, which a new location of this id may get next. */
  close(): void {
    this.#closed = true;
    this.waits.endAll();
    for (const duty of this.#duties) duty.close?.();
  }

  now(): number {
    return Date.now();
  }

  link(agent: string): AgentLink | undefined {
    return this.#sockets.link(agent);
  }

  changed(events: LocationEvent[]): void {
    this.waits.changed(events);
    for (const duty of this.#duties) duty.changed?.(events);
    this.rearm();
  }

  /** For a duty whose deadline moved outside a change. */
  rearm(): void {
    if (this.#closed) return;
    this.#alarm.ringBy(Math.min(this.queue.dueAt(), ...this.#duties.map((duty) => duty.dueAt())));
  }

  /** The platform drops an alarm that keeps failing, so nothing is let through, and the next is always set. */
  async tick(): Promise<void> {
    let failed = false;
    const attempt = async (work: () => void | Promise<void>): Promise<void> => {
      try {
        await work();
      } catch (error) {
        if (this.#closed) return;
        failed = true;
        logError("duty_failed", error, { location: this.queue.details.id });
      }
    };
    await this.#alarm.during(async () => {
      await attempt(() => this.queue.tick());
      await Promise.all(
        this.#duties.map((duty) => attempt(() => (duty.dueAt() <= this.now() ? duty.run() : undefined))),
      );
      await attempt(() => this.queue.idle());
      if (!failed) await attempt(() => this.rearm());
      return failed ? this.now() + MINUTE / 4 : undefined;
    });
  }
}

export type LocationRoute = Route<Site>;

/** Declares a route that runs in a location's object. `path` continues `/v1/locations/:location`. */
export function locationRoute<Body, Query>(route: Route<Site, Body, Query>): LocationRoute {
  return { ...route, path: `/v1/locations/:location${route.path}` };
}
