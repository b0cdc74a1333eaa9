import { cancel } from "../queue/decisions.ts";
import { type PreparedJob, prepare } from "../queue/intake.ts";
import { type Job, jobId } from "../queue/job.ts";
import type { Ledger } from "../queue/ledger.ts";
import { defaultPrinter } from "../queue/printers.ts";
import type { Printer } from "../queue/records.ts";
import type { OrderBook } from "./order-book.ts";
import type { OrderRecord } from "./order-table.ts";
import { cancellationSlip } from "./templates/notices.ts";
import { houseStyle, jobRequest } from "./tickets.ts";

const REPRINTS_SOUGHT = 100;

interface Cancellation {
  /** `outdated`: the shop has reopened the order since. */
  outcome: "canceled" | "already_canceled" | "outdated";
  record: OrderRecord;
}

/**
 * Cancels what is still queued, and sends a slip after what went out, all in one change.
 * An order that is not in the book is entered as `subject`, so that it stays unprinted if it arrives late.
 */
export async function cancelOrder({ queue, table }: OrderBook, subject: OrderRecord): Promise<Cancellation> {
  const slips = new Map<string, PreparedJob | undefined>();
  // Tickets can go out while a slip is being encoded, so look again after each. Every round adds a printer.
  for (;;) {
    const now = queue.host.now();
    const record = table.find(subject) ?? subject;
    const revision = subject.revision ?? record.revision;
    if ((revision ?? 0) < (record.revision ?? 0)) return { outcome: "outdated", record };
    if (record.state === "canceled") {
      // Canceled again after a reopening that we have not heard of yet, which must then stay unprinted.
      table.revise(record, revision);
      return { outcome: "already_canceled", record };
    }

    const tickets = ticketsOf(queue, record);
    const printers = printersReached(queue, tickets);
    const next = printers.find(({ id }) => !slips.has(id));
    if (next) {
      const blocks = cancellationSlip(record.number, houseStyle(queue), new Date(now).toISOString());
      const slip = await prepare(queue, next, jobRequest(record, blocks));
      slips.set(next.id, slip.ok ? slip : undefined);
      continue;
    }
    return queue.change(() => {
      for (const job of tickets) cancel(queue, job, "Its order was canceled.");
      // A slip is let into a full queue: each follows a ticket that has left it.
      const sent = printers.flatMap(({ id }) => slips.get(id) ?? []).map((slip) => jobId(queue.accept(slip)));
      return { outcome: "canceled", record: table.put({ ...record, state: "canceled", slips: sent, revision }, now) };
    });
  }
}

/** The order's jobs, and the reprints that people made of them. */
function ticketsOf({ jobs }: Ledger, record: OrderRecord): Job[] {
  const tickets = record.jobs.flatMap((id) => jobs.find(id) ?? []);
  if (!tickets.some(({ reprintedAs }) => reprintedAs)) return tickets;
  for (const job of jobs.newestWithReference(record.number, Number.MAX_SAFE_INTEGER, REPRINTS_SOUGHT).reverse()) {
    if (tickets.some((ticket) => jobId(ticket) === job.reprintOf)) tickets.push(job);
  }
  return tickets;
}

/** Where paper came out, or may have. The default printer stands in for one that was deleted since. */
function printersReached(ledger: Ledger, tickets: Job[]): Printer[] {
  const ids = tickets.flatMap(({ attempts, state, history, delivery }) => {
    const tries = history.filter((step) => step.state === "printing").map(({ printer }) => printer);
    const lastTryCounts = state === "printing" || state === "printed" || state === "sent" || state === "uncertain";
    // A try that the agent gave back untouched is in the history too, and is not one of the attempts.
    if (lastTryCounts && attempts <= 1) return delivery?.printer ?? tries;
    return attempts > 0 ? tries : [];
  });
  return [...new Set(ids.flatMap((id) => ledger.printers.get(id) ?? defaultPrinter(ledger) ?? []))];
}
