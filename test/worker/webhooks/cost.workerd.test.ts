import { expect, onTestFinished, test, vi } from "vitest";
import { WebhookList } from "../../../worker/webhooks/webhook-list.ts";
import { metered } from "../../support/meter.ts";
import { until } from "../../support/until.ts";
import { openStore } from "../../support/workerd.ts";
import { caughtUp, listen, storedProgress } from "./receiver.ts";

const JOBS = 20;

/** Each burst of events is delivered before the next, which is the dearest case. */
async function rowsForJobs(wanted: string[][], status = 200): Promise<number> {
  const store = await openStore();
  const endpoints = await Promise.all(wanted.map((events) => listen({ events, locations: [store.id] })));
  const hearing = (type: string) =>
    endpoints.filter(({ created }) => status === 200 && ["*", type].includes(created.events[0]));
  const printOne = async () => {
    await store.api.post("/jobs", { receipt: ["hello"] });
    const delivery = await store.agent.next();
    for (const endpoint of hearing("job.printing")) await caughtUp(store, endpoint);
    await store.agent.finish(delivery);
    for (const endpoint of hearing("job.printed")) await caughtUp(store, endpoint);
  };
  for (const endpoint of endpoints)
    endpoint.respond = () => new Response(null, { status, headers: { "retry-after": "3600" } });
  await printOne();
  for (const endpoint of status === 200 ? [] : endpoints)
    await until(async () => (await storedProgress(store, endpoint)).reported?.failure);

  const reports = vi.spyOn(WebhookList.prototype, "report");
  onTestFinished(() => reports.mockRestore());
  const { written } = await metered(store, async () => {
    for (let job = 0; job < JOBS; job++) await printOne();
  });
  expect(reports).not.toHaveBeenCalled();
  await store.api.delete("");
  return written;
}

test.each([
  ["for printer events alone", 0, [["printer.*"]], 200],
  ["for job.printed", 1, [["job.printed"]], 200],
  ["for every event", 2, [["*"]], 200],
  ["three for every event", 2, [["*"], ["*"], ["*"]], 200],
  ["one that is down", 0, [["*"]], 503],
])(
  "webhooks (%s) add at most %d rows written to a job, and the Directory hears of none",
  async (_, rows, wanted, status) => {
    // Setting the alarm comes with the time that passes, and may fall in either run.
    const added = ((await rowsForJobs(wanted, status)) - (await rowsForJobs([]))) / JOBS;
    expect(Math.round(added)).toBeLessThanOrEqual(rows);
  },
);

test("a location that no webhook concerns stores nothing for them", async () => {
  const [store, other] = [await openStore(), await openStore()];
  await listen({ locations: [other.id] });
  await store.api.post("/jobs", { receipt: ["hello"] });
  await store.agent.print();
  const query = "SELECT 1 FROM settings WHERE id = 'webhooks'";
  expect(await store.inside(({ storage }) => storage.sql.exec(query).toArray())).toEqual([]);
});
