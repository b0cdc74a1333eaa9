// Holds what the relay says against what is on paper. The simulation and the soak share it.
import type { Slip } from "../../shared/virtual-printer/printer.ts";
import type { JobView } from "../../worker/api/schemas.ts";
import { type Impression, readPaper } from "./tickets.ts";

export interface Evidence {
  /** Every accepted job by its ticket's number, which rises in the order of acceptance. */
  jobs: Map<number, JobView | undefined>;
  paper: Map<string, readonly Slip[]>;
  /** Printers that may have lost bytes which they had been handed. `sent` promises nothing there. */
  lossy: Set<string>;
}

export type Found = Impression & { printer: string };

const isMarked = ({ heading }: Impression) => heading.includes("REPRINT");

export function impressionsOf(paper: Evidence["paper"]): Found[] {
  return [...paper].flatMap(([printer, slips]) => readPaper(slips).map((found) => ({ ...found, printer })));
}

/** Gives a sentence for each broken promise. */
export function judge({ jobs, paper, lossy }: Evidence): string[] {
  const all = impressionsOf(paper);
  const byTicket = Map.groupBy(all, ({ number }) => number);
  const breaches = [...jobs].flatMap(([number, job]) => {
    const found = job ? [...judgeJob(job, byTicket.get(number) ?? [], lossy)] : ["vanished"];
    return found.map((breach) => `ticket ${number} ${breach}`);
  });
  for (const number of byTicket.keys()) if (!jobs.has(number)) breaches.push(`ticket ${number} printed unaccepted`);

  // A job that went to a fallback and back has left its place in the line.
  const stayed = ({ number, printer }: Found) => jobs.get(number)?.history.every((step) => step.printer === printer);
  const inLine = all.filter(stayed);
  for (const [at, { number, printer }] of inLine.entries()) {
    const before = inLine[at - 1];
    if (before?.printer === printer && before.number > number) {
      breaches.push(`ticket ${number} printed out of order, after ${before.number}`);
    }
  }
  return breaches;
}

function* judgeJob(job: JobView, found: Found[], lossy: Set<string>): Generator<string> {
  const { state, copies } = job;
  const begun = found.filter((impression) => impression.begun);
  const whole = found.filter((impression) => impression.whole).length;
  if (state === "queued" || state === "printing") yield `is still ${state}`;
  if (begun.filter((impression) => !isMarked(impression)).length > copies) yield "is an unmarked duplicate";
  if (begun.length > copies * (job.onUncertain === "hold" ? 1 : 2)) yield "printed more often than its policy allows";
  if (begun.length > copies && !job.possibleDuplicate) yield "printed twice without possibleDuplicate";
  if (whole < copies && (state === "printed" || (state === "sent" && !lossy.has(job.printer)))) {
    yield `is called ${state} with no whole slip`;
  }
  const denied = state === "failed" || state === "expired" || (state === "canceled" && job.attempts === 0);
  if (denied && found.length > 0) yield `is called ${state} but is on paper`;
  if (state === "failed" && job.error?.code === "cannot_encode") yield "could not be encoded";
  const meantFor = job.meantFor ?? job.history[0]?.printer;
  for (const { printer, heading } of begun) {
    if (printer !== meantFor && !heading.toLowerCase().includes(`meant for ${meantFor}`))
      yield `is on ${printer} with no banner`;
  }
}
