// What becomes of a job once it has been with an agent.
import type { Hello, Result } from "../../shared/protocol.ts";
import { deliveryId, type Job, type JobError, TRANSITIONS } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { noteLogoWritten } from "./logo.ts";

export const DRAWER_SKIPPED =
  "The cash drawer was not opened: it opens only within 60 s of the request, and never on a reprint or a fallback printer.";
const DRAWER_LATE =
  "The cash drawer may have opened more than 60 s after the request: the printer stopped with the pulse in its buffer.";

/** Results may repeat, and may come long after the relay stopped waiting. `at` is by the relay's clock. */
export function applyResult(ledger: Ledger, agent: string, result: Result, at: number): void {
  const [id = "", number] = result.delivery.split(".");
  const job = ledger.jobs.find(id);
  if (!job?.delivery) return;
  const isLatest = deliveryId(job) === result.delivery && job.delivery.agent === agent;
  const cameOut = result.outcome === "printed" || result.outcome === "sent";
  if (isLatest && (job.state === "printing" || job.awaitedFrom === agent)) {
    if (cameOut) finish(ledger, job, result, Math.max(at, job.delivery.at));
    else if (result.outcome === "returned") takeBack(ledger, job);
    else if (job.state === "printing") doubt(ledger, job, result.detail ?? "The link to the printer broke.", null);
    else ledger.jobs.update(job, { awaitedFrom: null });
  } else if (Number(number) < job.delivery.number && cameOut && job.attempts > 0 && job.state !== "printing") {
    // An earlier try did come out, so there is no need to doubt it or to try again.
    finish(ledger, job, result, at);
  }
}

/** Settles every delivery to this agent that its hello has no result for. */
export function reconcile(ledger: Ledger, agent: string, hello: Hello, suspectRun: string | null): void {
  for (const job of [...jobsInHand(ledger, agent), ...ledger.jobs.awaitedFrom(agent)]) {
    const run = job.delivery?.run ?? "";
    if (hello.active.includes(deliveryId(job))) resume(ledger, job);
    else if (run === hello.run || (run !== suspectRun && hello.earlierRuns.includes(run))) takeBack(ledger, job);
    else if (job.state === "printing") {
      doubt(
        ledger,
        job,
        "The agent came back with no record of this job: its journal was lost, damaged or copied.",
        null,
      );
    }
  }
}

export function jobsInHand(ledger: Ledger, agent: string): Job[] {
  return ledger.printers
    .all()
    .flatMap(({ id }) => ledger.jobs.first(id) ?? [])
    .filter((job) => job.state === "printing" && job.delivery?.agent === agent);
}

/** `awaitedFrom` is the agent that may yet say what happened. */
export function doubt(ledger: Ledger, job: Job, message: string, awaitedFrom: string | null): void {
  const uncertain = ledger.move(job, "uncertain", { error: { code: "unconfirmed", message }, awaitedFrom });
  const tryAgain = job.onUncertain === "reprint" && job.usesPaper && job.attempts === 1;
  if (tryAgain && job.expiresAt > ledger.host.now()) ledger.move(uncertain, "queued");
}

/** Ends a queued job. One that may be on paper from an earlier try is never said not to have printed. */
export function giveUp(ledger: Ledger, job: Job, state: "failed" | "expired", error: JobError): void {
  if (job.attempts === 0) ledger.move(job, state, { error });
  else
    ledger.move(job, "uncertain", {
      error: {
        code: "unconfirmed",
        message: `The first try may have printed, and the reprint did not. ${error.message}`,
      },
    });
}

function finish(ledger: Ledger, job: Job, { outcome, drawerSkipped, drawerLate }: Result, at: number): void {
  const state = outcome === "sent" ? "sent" : "printed";
  if (!TRANSITIONS[job.state].includes(state)) return;
  const drawer = drawerSkipped ? [DRAWER_SKIPPED] : drawerLate ? [DRAWER_LATE] : [];
  const warnings = [...new Set([...job.warnings, ...drawer])];
  const where = job.delivery && { printer: job.delivery.printer, meantFor: job.delivery.meantFor };
  ledger.move(job, state, { ...where, warnings, awaitedFrom: null }, at);
  if (job.kind === "logo") noteLogoWritten(ledger, job);
}

/** No byte of the delivery was written. */
function takeBack(ledger: Ledger, job: Job): void {
  const changes = { attempts: job.attempts - 1, awaitedFrom: null };
  const wanted = job.state === "printing" || (job.state === "uncertain" && !job.reprintedAs);
  if (wanted && ledger.printers.get(job.printer)) ledger.move(job, "queued", changes);
  else if (job.state === "uncertain" && changes.attempts === 0) {
    const message = `It was never begun, and ${job.reprintedAs ? "a reprint took its place" : "its printer was deleted"}.`;
    ledger.move(job, "canceled", { ...changes, error: { code: "canceled", message } });
  } else ledger.jobs.update(job, changes);
}

/** The agent has had the job in hand all along, as when both the paper and the internet were out. */
function resume(ledger: Ledger, job: Job): void {
  if (!job.delivery || (job.state !== "queued" && job.state !== "uncertain")) return;
  const { printer, meantFor } = job.delivery;
  if (!ledger.printers.get(printer) || ledger.jobs.first(printer)?.state === "printing") return;
  ledger.move(job, "printing", { printer, meantFor, place: 0, awaitedFrom: null });
}
