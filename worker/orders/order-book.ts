// Where an order is taken, from the API or a shop. It prints once, and is kept for as long as it cannot.

import { SECOND } from "../../shared/time.ts";
import { logError } from "../log.ts";
import { obstacle, type PreparedJob } from "../queue/intake.ts";
import { jobId } from "../queue/job.ts";
import { MAX_DOCUMENT_BYTES } from "../queue/limits.ts";
import { defaultPrinter } from "../queue/printers.ts";
import type { Queue } from "../queue/queue.ts";
import { isSlowToLayOut } from "./long-tickets.ts";
import { numberOf } from "./order.ts";
import { type OrderContent, type OrderRecord, OrderTable, type WaitingOrder } from "./order-table.ts";
import { fullPrinter, prepareTickets } from "./tickets.ts";

type Origin = Pick<OrderRecord, "shop" | "revision" | "fingerprint" | "idempotencyKey">;

interface Reception {
  isNew: boolean;
  record: OrderRecord;
  /** It waits only for its sender to get the answer first. */
  putOff?: boolean;
}

/** Layout holds the object's only thread, so the answer needs a head start. */
const PUT_OFF = SECOND;

export function newRecord({ order }: OrderContent, origin: Origin, now: number): OrderRecord {
  const number = numberOf(order);
  return { ...origin, id: order.id, number, state: "waiting", jobs: [], slips: [], warnings: [], receivedAt: now };
}

export class OrderBook {
  readonly queue: Queue;
  readonly table: OrderTable;
  /** When the orders that were put off are due. Losing it only brings them on sooner. */
  putOffUntil: number | undefined;

  constructor(queue: Queue) {
    this.queue = queue;
    this.table = new OrderTable(queue.host.sql);
  }

  /** The order that this one repeats. One that its shop reopened after canceling it counts as new. */
  known(id: string, { shop, revision, idempotencyKey }: Origin): OrderRecord | undefined {
    const record = (idempotencyKey && this.table.withKey(idempotencyKey)) || this.table.find({ shop, id });
    const reopened = record?.state === "canceled" && (revision ?? -Infinity) > (record.revision ?? Infinity);
    return reopened ? undefined : record;
  }

  /** With `hurried`, the sender cannot wait for the layout of a large order, which is then stored and put off. */
  async receive(given: OrderContent, origin: Origin, { hurried = false } = {}): Promise<Reception> {
    const known = this.known(given.order.id, origin);
    if (known) return { isNew: false, record: known };

    const now = this.queue.host.now();
    const record = newRecord(given, origin, now);
    const content = {
      ...given,
      order: { ...given.order, createdAt: given.order.createdAt ?? new Date(now).toISOString() },
    };
    const putOff = hurried && isSlowToLayOut(given.order) && this.#isPrintable(given);
    const jobs = putOff ? undefined : await this.#prepare(record, content);
    return this.queue.change((): Reception => {
      // A repeat, or the cancellation, may have overtaken this request while it was being encoded.
      const overtaken = this.known(record.id, origin);
      if (overtaken) return { isNew: false, record: overtaken };
      if (jobs && this.#hasRoom(jobs)) return { isNew: true, record: this.#accept(record, jobs) };
      // A time in the past is left from an order that was canceled while it waited.
      if (putOff && (this.putOffUntil ?? 0) <= now) this.putOffUntil = now + PUT_OFF;
      return { isNew: true, putOff, record: this.table.put(record, now, fittingOneRow(content)) };
    });
  }

  /** Queues an order that was waiting, if it can be now, and says whether that was slow work. */
  async release(waiting: WaitingOrder): Promise<{ slow: boolean }> {
    const content = this.table.content(waiting);
    const jobs = content && (await this.#prepare(waiting.record, content));
    if (!jobs) return { slow: false };
    this.queue.change(() => {
      if (this.table.content(waiting) && this.#hasRoom(jobs)) this.#accept(waiting.record, jobs);
    });
    return { slow: isSlowToLayOut(content.order) };
  }

  #isPrintable({ order }: OrderContent): boolean {
    return defaultPrinter(this.queue) !== undefined && !fullPrinter(this.queue, order);
  }

  async #prepare(record: OrderRecord, content: OrderContent): Promise<PreparedJob[] | undefined> {
    if (!this.#isPrintable(content)) return undefined;
    try {
      return await prepareTickets(this.queue, record, content);
    } catch (error) {
      // Such as a font that did not load. The order waits and is tried again.
      logError("order_not_prepared", error, { location: this.queue.details.id });
      return undefined;
    }
  }

  #hasRoom(jobs: PreparedJob[]): boolean {
    return jobs.every(
      ({ printer }) => !obstacle(this.queue, printer, jobs.filter((job) => job.printer === printer).length),
    );
  }

  #accept(record: OrderRecord, prepared: PreparedJob[]): OrderRecord {
    const jobs = prepared.map((job) => jobId(this.queue.accept(job)));
    const warnings = [...new Set(prepared.flatMap(({ request }) => request.warnings ?? []))];
    return this.table.put({ ...record, state: "accepted", jobs, warnings }, this.queue.host.now());
  }
}

function fittingOneRow(content: OrderContent): OrderContent {
  if (new Blob([JSON.stringify(content)]).size <= MAX_DOCUMENT_BYTES) return content;
  const { id, number, createdAt, items } = content.order;
  const order =
    items.length > 1
      ? { ...content.order, items: items.slice(0, items.length / 2) }
      : { id, number, createdAt, items: [] };
  return fittingOneRow({ ...content, order, incomplete: true });
}
