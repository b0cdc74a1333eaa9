// What time alone does to jobs. Deadlines follow from what is stored, so a late or repeated alarm does no harm.
import { canPrint } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import { silentAt } from "./agents.ts";
import { passOnFreePrinters } from "./claims.ts";
import { deliveryId, type Job } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { AGENT_GRACE, BATCH, MAX_QUEUED } from "./limits.ts";
import type { Printer } from "./records.ts";
import { DRAWER_SKIPPED, doubt, giveUp, jobsInHand } from "./results.ts";

/** A delivery is lost if the object fails between storing and sending it, so old ones are asked about. */
const ASK_AFTER = 10 * SECOND;

export function nextDeadline(ledger: Ledger): number {
  const agents = ledger.agents.all().map((agent) => {
    if (agent.online) return silentAt(ledger, agent);
    return jobsInHand(ledger, agent.id).length > 0 ? agent.since + AGENT_GRACE : Infinity;
  });
  const handOvers = ledger.printers.all().map((printer) => handOverAt(ledger, printer));
  return Math.min(ledger.jobs.nextExpiry(), ...agents, ...handOvers);
}

export function meetDeadlines(ledger: Ledger): void {
  const now = ledger.host.now();
  for (const agent of ledger.agents.all()) {
    for (const job of jobsInHand(ledger, agent.id)) {
      if (!agent.online && now >= agent.since + AGENT_GRACE) {
        doubt(ledger, job, "The agent went offline before it said how the job ended.", agent.id);
      } else if (now >= (job.delivery?.at ?? 0) + ASK_AFTER) {
        ledger.tell(agent.id, { type: "ask", delivery: deliveryId(job) });
      }
    }
  }
  passOnFreePrinters(ledger);
  for (const job of ledger.jobs.expiredBy(now, BATCH)) expire(ledger, job);
  for (const printer of ledger.printers.all()) {
    if (handOverAt(ledger, printer) <= now) handOver(ledger, printer);
  }
}

export function expire(ledger: Ledger, job: Job): void {
  const state = ledger.printers.get(job.printer)?.state;
  const cause = state && !canPrint(state) ? ` The printer's state was ${state}.` : "";
  giveUp(ledger, job, "expired", { code: "expired", message: `It was not printed before its time ran out.${cause}` });
}

/** When the printer's queued jobs go to its fallback. Never, while that could not print them either. */
export function handOverAt(ledger: Ledger, printer: Printer): number {
  const fallback = ledger.printers.get(printer.fallback);
  if (printer.stoppedAt === null || !fallback || !canPrint(fallback.state)) return Infinity;
  if (ledger.jobs.queuedCount(printer.id) === 0 || ledger.jobs.openCount(fallback.id) >= MAX_QUEUED) return Infinity;
  return printer.stoppedAt + printer.fallbackAfterSeconds * SECOND;
}

export function handOver(ledger: Ledger, { id, fallback }: Printer): void {
  if (!fallback) return;
  for (const job of ledger.jobs.line(id, BATCH).filter(({ state }) => state === "queued")) {
    const meantFor = job.meantFor ?? id;
    if (job.usesPaper)
      ledger.move(job, "queued", { printer: fallback, meantFor: meantFor === fallback ? undefined : meantFor });
    else
      giveUp(ledger, job, "failed", {
        code: "printer_stopped",
        message: `It has nothing for a fallback to print. ${job.kind === "logo" ? "" : DRAWER_SKIPPED}`.trim(),
      });
  }
}
