import { HOUR, MINUTE } from "../../shared/time.ts";
import type { Duty } from "../location/duty.ts";
import { BATCH, KEEP_CONTENT, KEEP_RECORDS } from "../queue/limits.ts";
import { defaultPrinter } from "../queue/printers.ts";
import type { OrderBook } from "./order-book.ts";

const RELEASED_AT_ONCE = 20;
const RETRY_AFTER = 5 * MINUTE;
/** Old orders go a few times a day, not each on an alarm of its own. */
const SWEEP_EVERY = 6 * HOUR;

/** Queues waiting orders once a printer can take them, gives them up after a week, and forgets old orders. */
export class OrderUpkeep implements Duty {
  readonly #book: OrderBook;
  /** How far the pass over the waiting orders is. Losing it only starts the next pass sooner. */
  #pass = { after: 0, notBefore: 0 };

  constructor(book: OrderBook) {
    this.#book = book;
  }

  dueAt(): number {
    const { kept, waiting } = this.#book.table.oldest();
    const sweepAt = Math.ceil((kept + KEEP_RECORDS) / SWEEP_EVERY) * SWEEP_EVERY;
    return Math.min(sweepAt, waiting + KEEP_CONTENT, this.#releaseAt());
  }

  async run(): Promise<void> {
    const { queue, table } = this.#book;
    const now = queue.host.now();
    queue.change(() => {
      for (const { record } of table.waiting(0, BATCH)) {
        if (record.receivedAt + KEEP_CONTENT <= now) table.put({ ...record, state: "expired" }, now);
      }
      // An order that still waits must keep its row, however late this alarm is.
      if (table.oldest().waiting + KEEP_CONTENT > now) table.deleteUntil(now - KEEP_RECORDS, BATCH);
    });
    if (this.#releaseAt() <= now && table.oldest().waiting + KEEP_CONTENT > now) await this.#release();
  }

  #releaseAt(): number {
    const { queue, table } = this.#book;
    if (table.oldest().waiting === Infinity || !defaultPrinter(queue)) return Infinity;
    return this.#book.putOffUntil ?? this.#pass.notBefore;
  }

  async #release(): Promise<void> {
    const { queue, table } = this.#book;
    this.#book.putOffUntil = undefined;
    const batch = table.waiting(this.#pass.after, RELEASED_AT_ONCE);
    let last = batch[RELEASED_AT_ONCE - 1];
    for (const waiting of batch) {
      const { slow } = await this.#book.release(waiting);
      if (!slow) continue;
      // Several of these in one alarm could use up its CPU time, and would then do so on every try.
      last = waiting;
      break;
    }
    const stuck = !last && table.oldest().waiting < Infinity;
    this.#pass = { after: last?.seq ?? 0, notBefore: stuck ? queue.host.now() + RETRY_AFTER : 0 };
  }
}
