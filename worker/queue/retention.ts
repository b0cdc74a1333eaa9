import { HOUR } from "../../shared/time.ts";
import type { Setting } from "../storage/settings.ts";
import type { Job } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { BATCH, KEEP_CONTENT, KEEP_RECORDS } from "./limits.ts";

/** A sweep walks from the oldest job in batches; these say how far it is, and when the next may start. */
const SWEEP: Setting<{ notBefore: number; documents: number; records: number }> = {
  id: "sweep",
  initial: { notBefore: 0, documents: 0, records: 0 },
};

export function sweepAt({ jobs, events, settings }: Ledger): number {
  const soonest = Math.min(
    (jobs.oldestWithDocument(0, 1)[0]?.createdAt ?? Infinity) + KEEP_CONTENT,
    (jobs.oldest(0, 1)[0]?.createdAt ?? Infinity) + KEEP_RECORDS,
    events.oldestPageAt() + KEEP_RECORDS,
  );
  return Math.max(soonest, settings.get(SWEEP).notBefore);
}

/** One batch of clean-up. Sweeps are an hour apart, so that jobs share their alarms. */
export function sweep(ledger: Ledger): void {
  const { jobs, events, settings } = ledger;
  const now = ledger.host.now();
  const from = settings.get(SWEEP);
  const documents = clean(jobs.oldestWithDocument(from.documents, BATCH), now - KEEP_CONTENT, (job) =>
    jobs.deleteDocument(job),
  );
  const records = clean(jobs.oldest(from.records, BATCH), now - KEEP_RECORDS, (job) => jobs.delete(job));
  events.deleteUntil(now - KEEP_RECORDS, BATCH);
  const done = documents === undefined && records === undefined && events.oldestPageAt() > now - KEEP_RECORDS;
  settings.set(
    SWEEP,
    done
      ? { notBefore: now + HOUR, documents: 0, records: 0 }
      : { notBefore: 0, documents: documents ?? from.documents, records: records ?? from.records },
  );
}

/** Gives where to go on from, if there may be more. A job cannot finish before it was made, which bounds the walk. */
function clean(batch: Job[], cutoff: number, remove: (job: Job) => void): number | undefined {
  for (const job of batch) {
    if (job.finishedAt !== null && job.finishedAt <= cutoff) remove(job);
  }
  const last = batch[BATCH - 1];
  return last && last.createdAt <= cutoff ? last.seq : undefined;
}
