// The banners that tell staff why a ticket is not what it seems.
import type { Block } from "../../shared/receipt/schema.ts";
import type { Job } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { LATE_AFTER } from "./limits.ts";

/** What a job's banners depend on. */
export type Circumstances = Pick<Job, "attempts" | "reprintOf" | "meantFor" | "createdAt">;

export function noticesFor(ledger: Ledger, job: Circumstances, at: number): Block[] {
  const notices: Block[] = [];
  if (job.attempts > 0) notices.push(...banner("REPRINT", "This may have printed before."));
  else if (job.reprintOf) notices.push(...banner("REPRINT", "Printed again on request."));
  if (job.meantFor) {
    const name = ledger.printers.get(job.meantFor)?.name ?? job.meantFor;
    const both = name.toLowerCase() === job.meantFor ? name : `${name} (${job.meantFor})`;
    notices.push(...banner("REDIRECTED", `Meant for ${both}, which is out of order.`));
  }
  if (at - job.createdAt > LATE_AFTER) {
    const { locale, timezone } = ledger.details;
    const format = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short", timeZone: timezone });
    notices.push(...banner("LATE", `Received ${format.format(job.createdAt)}`));
  }
  return notices;
}

function banner(title: string, sentence: string): Block[] {
  return [
    { type: "text", text: title, align: "center", bold: true, size: 2, bar: true },
    { type: "text", text: sentence, align: "center" },
    { type: "feed" },
  ];
}
