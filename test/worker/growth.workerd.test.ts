import { expect, test } from "vitest";
import { durableSql } from "../../worker/storage/durable-sql.ts";
import { addHistory } from "../support/history.ts";
import { metered } from "../support/meter.ts";
import { jumpClock, openStore } from "../support/workerd.ts";

const RECEIPT = { receipt: ["Soup"] };

async function busyStore(printed: number, queued: number) {
  const store = await openStore({ counter: "ready", bar: "ready" });
  await store.api.post("/jobs", RECEIPT);
  await store.agent.print();
  await store.agent.report("counter", "paper_out");
  await store.inside(({ storage }) => addHistory(durableSql(storage), { printed, queued }));
  await store.evict();
  return store;
}

/** Each step meets an object that has just woken, when nothing is in its memory. */
async function rowsRead(printed: number, queued: number): Promise<Record<string, number>> {
  const store = await busyStore(printed, queued);
  const { api, agent } = store;
  const [newest] = (await api.get("/jobs?limit=1")).body.data;
  const lists = ["", "?state=queued", "?state=printed", "?state=uncertain", "?reference=7", "?cursor=300"];
  const reads = ["", "/printers", "/agents", "/events", `/jobs/${newest.id}`, ...lists.map((query) => `/jobs${query}`)];
  const ok = async (reply: Promise<{ status: number }>) => expect((await reply).status).toBeLessThan(300);
  const steps: Record<string, () => Promise<unknown>> = {
    ...Object.fromEntries(reads.map((path) => [`GET ${path.replace(newest.id, "ID")}`, () => ok(api.get(path))])),
    accept: () => ok(api.post("/jobs", RECEIPT, { "idempotency-key": "new" })),
    repeat: () => ok(api.post("/jobs", RECEIPT, { "idempotency-key": "new" })),
    order: () => ok(api.post("/orders", { id: "1", items: [{ name: "Soup" }] })),
    cancel: () => ok(api.post(`/jobs/${newest.id}/cancel`)),
    alarm: () => store.pass(80_000),
    reconnect: () => agent.connect(),
    dispatch: () => agent.report("counter", "ready"),
    result: () => agent.print(),
  };
  const read: Record<string, number> = {};
  for (const [name, step] of Object.entries(steps)) {
    await store.evict();
    read[name] = (await metered(store, step)).read;
  }
  await api.delete("");
  return read;
}

test("no step reads more rows with ten times the history and ten times the queue", async () => {
  const [small, large] = [await rowsRead(2000, 200), await rowsRead(20_000, 2000)];
  // A report to the Directory, an alarm or a page of events may fall on either side of a step.
  const grown = Object.entries(large).filter(([step, rows]) => rows > (small[step] ?? 0) + 25);
  expect(grown, JSON.stringify({ small, large })).toEqual([]);
  expect(Math.max(...Object.values(large))).toBeLessThan(250);
});

test("the job after the ten thousandth is refused, and the other printer prints on", async () => {
  const { api, agent } = await busyStore(0, 9999);
  expect((await api.post("/jobs", RECEIPT)).status).toBe(201);
  const refusals = [
    await api.post("/jobs", RECEIPT),
    await api.post("/orders", { id: "1", items: [{ name: "Soup" }] }),
  ];
  for (const { body } of refusals) {
    expect(body).toMatchObject({ status: 429, code: "queue_full", detail: expect.stringContaining("10,000") });
  }
  await api.post("/jobs", { ...RECEIPT, printer: "bar" });
  expect((await agent.print()).printer).toBe("bar");
  expect((await api.post("/printers/counter/clear")).body).toEqual({ canceled: 10_000 });
  expect((await api.post("/jobs", RECEIPT)).status).toBe(201);
  await api.delete("");
});

test("clean-up after a long stop goes in batches, and removes everything", async () => {
  const store = await busyStore(1500, 0);
  await store.agent.close();
  jumpClock(31 * 86_400_000);
  const { alarms, written } = await metered(store, () => store.pass(1000));
  expect(written / alarms).toBeLessThan(700);
  expect((await store.api.get("/jobs")).body.data).toEqual([]);
  expect((await store.api.get("/events")).body.data).toEqual([]);
});
