// The real queue with no agent behind its sockets, for tests that speak the protocol themselves.
import { LOCATION_MIGRATIONS } from "../../../worker/location/migrations.ts";
import { addAgent } from "../../../worker/queue/agents.ts";
import { prepare } from "../../../worker/queue/intake.ts";
import { type JobDocument, jobId } from "../../../worker/queue/job.ts";
import { Queue } from "../../../worker/queue/queue.ts";
import { migrate } from "../../../worker/storage/sql.ts";
import { sqliteSql } from "../../simulation/sqlite.ts";
import { loadAsset } from "../../support/assets.ts";

export function bareQueue(agents: string[], now: () => number) {
  const sql = sqliteSql();
  migrate(sql, LOCATION_MIGRATIONS);
  const sent: { agent: string; data: string | Uint8Array }[] = [];
  const link = (agent: string) => ({
    send: (data: string | Uint8Array) => sent.push({ agent, data }),
    close() {},
    heardAt: now,
  });
  const wake = () => new Queue({ sql, loadAsset, now, link, changed() {} });
  const queue = wake();
  for (const id of agents) queue.change(() => addAgent(queue, { id, name: id, tokenHash: "" }));
  const jobs: string[] = [];
  async function order(id: string, document: JobDocument) {
    const printer = queue.printers.get(id);
    const prepared = printer && (await prepare(queue, printer, { document, nonce: `order${jobs.length + 1}` }));
    if (prepared?.ok) jobs.push(jobId(queue.change(() => queue.accept(prepared))));
  }
  return { sql, queue, wake, sent, jobs, order };
}
