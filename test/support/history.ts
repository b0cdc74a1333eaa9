// Gives a location a long past in a moment, by copying its newest job through the relay's own tables.
import { type Job, jobId } from "../../worker/queue/job.ts";
import { Ledger } from "../../worker/queue/ledger.ts";
import type { Sql } from "../../worker/storage/sql.ts";

/** For printed copies, the newest job must have printed. The object must be asleep, or be evicted next. */
export function addHistory(sql: Sql, { printed, queued }: { printed: number; queued: number }): void {
  const ledger = new Ledger({ sql, loadAsset: Promise.reject, now: Date.now, link: () => undefined, changed() {} });
  const model = ledger.jobs.newest(Number.MAX_SAFE_INTEGER, 1)[0] as Job;
  const content = JSON.stringify(ledger.jobs.document(model));
  const waiting = { state: "queued", attempts: 0, delivery: undefined, finishedAt: null } as const;

  function addCopy(count: number): void {
    const seq = model.seq + count;
    const copy = { ...model, seq, place: seq, reference: `#${seq}`, idempotencyKey: `key-${seq}` };
    const job = count <= printed ? copy : { ...copy, ...waiting, history: model.history.slice(0, 1) };
    ledger.jobs.insert(job, content);
    for (const { state, at, printer } of job.history) {
      ledger.events.add({ type: `job.${state}`, at, printer, job: jobId(job) });
    }
  }

  for (let count = 1; count <= printed + queued; ) {
    ledger.change(() => {
      for (const end = Math.min(count + 999, printed + queued); count <= end; count++) addCopy(count);
    });
  }
}
