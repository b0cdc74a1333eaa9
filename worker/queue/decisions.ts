// What people can do to jobs and printers.
import { dismissClaims } from "./claims.ts";
import type { Job, JobError } from "./job.ts";
import { DETAILS, type Ledger } from "./ledger.ts";
import { MAX_QUEUED } from "./limits.ts";
import { dropPrinter } from "./printers.ts";
import type { Printer } from "./records.ts";

/** A job that is with its agent is past recall, and so gives nothing. */
export function cancel(ledger: Ledger, job: Job, reason: string = "It was canceled."): Job | undefined {
  if (job.state === "canceled") return job;
  if (job.state !== "queued" && job.state !== "uncertain") return undefined;
  const message = job.attempts > 0 ? `${reason} An earlier try may have printed.` : reason;
  const error: JobError = { code: "canceled", message };
  return ledger.move(job, "canceled", { error });
}

/** Gives how many jobs it canceled. */
export function clearQueue(ledger: Ledger, printer: string, reason: string): number {
  // A hand-over may fill a line past the limit, but never to twice it.
  const queued = ledger.jobs.line(printer, 2 * MAX_QUEUED).filter(({ state }) => state === "queued");
  for (const job of queued) cancel(ledger, job, reason);
  return queued.length;
}

/** A person looked at the paper. */
export function settle(ledger: Ledger, job: Job, printed: boolean): Job | undefined {
  if (job.state !== "uncertain") return undefined;
  if (!printed)
    return ledger.move(job, "canceled", {
      error: { code: "canceled", message: "A person saw that it did not print." },
    });
  const warnings = [...job.warnings, "A person, not the printer, said that it printed."];
  return ledger.move(job, "printed", { warnings, awaitedFrom: null });
}

export function deletePrinter(ledger: Ledger, { id }: Printer): void {
  clearQueue(ledger, id, "Its printer was deleted.");
  const printing = ledger.jobs.first(id);
  if (printing) {
    const error = { code: "unconfirmed", message: "Its printer was deleted while it printed." };
    ledger.move(printing, "uncertain", { error, awaitedFrom: printing.delivery?.agent ?? null });
  }
  dropPrinter(ledger, id);
  dismissClaims(ledger, id);
  if (ledger.details.defaultPrinter === id) ledger.settings.set(DETAILS, { ...ledger.details, defaultPrinter: null });
}
