// What a store costs, counted as Cloudflare counts it. docs/performance.md works from these figures.
import { describe, expect, test, vi } from "vitest";
import { Directory } from "../../worker/directory/directory.ts";
import { sampleOrder } from "../../worker/orders/sample-order.ts";
import { metered } from "../support/meter.ts";
import { storedText } from "../support/stored-rows.ts";
import { until } from "../support/until.ts";
import { openStore, relay, type Store } from "../support/workerd.ts";

const [MINUTE, DAY] = [60_000, 86_400_000];
const RECEIPT = { receipt: ["Table 4", "2 x Pizza"] };

const COUNT = 60;

/**
 * Prints jobs a minute apart, so that they meet a sleeping object, then lets 31 days pass. Gives one job's share.
 * `together` are posted at a time: all but the first wait in the queue.
 */
async function wholeLife(together: number, post: (store: Store, number: number) => Promise<unknown>) {
  const store = await openStore();
  const size = () => store.inside(({ storage }) => storage.sql.databaseSize);
  await store.pass(2 * MINUTE);
  const empty = await size();
  const quiet = await metered(store, () => store.pass(COUNT * MINUTE));
  const printing = await metered(store, async () => {
    for (let number = 0; number < COUNT; number += together) {
      await store.evict();
      for (let more = 0; more < together; more++) await post(store, number + more);
      for (let more = 0; more < together; more++) await store.agent.print();
      await store.pass(together * MINUTE);
    }
  });
  const bytes = (await size()) - empty;
  await store.agent.close();
  await store.pass(MINUTE);
  const cleaning = await metered(store, () => store.pass(31 * DAY));
  expect(await store.inside(storedText)).not.toMatch(/job_|Pizza/);
  const share = (count: "written" | "read") => (printing[count] - quiet[count] + cleaning[count]) / COUNT;
  return { written: share("written"), read: share("read"), bytes: bytes / COUNT };
}

describe("rows written, alarms and clean-up included", () => {
  const job = ({ api }: Store) => api.post("/jobs", RECEIPT);
  const order = ({ api }: Store, id: number) => api.post("/orders", { ...sampleOrder(Date.now()), id });

  test.for([
    ["a plain job for a free printer", 12, 1, job],
    ["a plain job that waits in the queue", 12, COUNT, job],
    ["an order for a free printer", 13, 1, order],
    ["an order that waits in the queue", 16, COUNT, order],
  ] as const)("%s takes at most %i", async ([, most, together, post], { annotate }) => {
    const cost = await wholeLife(together, post);
    await annotate(JSON.stringify(cost));
    expect(cost.written).toBeLessThanOrEqual(most);
  });

  test("a heartbeat, an unchanged status and a repeated result take none", async () => {
    const store = await openStore();
    await store.api.post("/jobs", RECEIPT);
    const delivery = await store.agent.print();
    const { written } = await metered(store, async () => {
      await store.evict();
      store.agent.socket.send("ping");
      await store.agent.report("counter", "ready");
      await store.agent.finish(delivery);
      for (const path of ["", "/jobs", "/printers", "/agents", "/events", "/timeline"]) await store.api.get(path);
    });
    expect(written).toBe(0);
  });
});

describe("an idle location", () => {
  test("sleeps with its agent connected, and only sets the alarm that listens for silence", async ({ annotate }) => {
    const store = await openStore();
    await store.pass(2 * MINUTE);
    const usage = await metered(store, async () => {
      for (let minute = 0; minute < 20; minute++) {
        // Eviction waits for timers and open requests, and fails if the object cannot hibernate.
        await store.evict();
        await store.pass(MINUTE);
      }
    });
    await annotate(JSON.stringify(usage));
    expect(usage.written).toBe(usage.alarms);
    expect(usage.alarms).toBeLessThanOrEqual(20);
    expect(store.agent.closed).toBeUndefined();
  });

  test("with no agent sets no alarm once its records are gone", async () => {
    const store = await openStore();
    await store.agent.close();
    await store.pass(31 * DAY);
    expect(await store.inside(({ storage }) => storage.getAlarm())).toBeNull();
  });
});

test("a warm job request does not call the Directory, nor does the job's result", async () => {
  const store = await openStore();
  const shop = store.api.as((await relay.post("/v1/keys", { name: "Shop", role: "print" })).body.key);
  await store.pass(MINUTE);
  await shop.get("");
  const methods = ["call", "identify", "hasLocation", "report"] as const;
  const calls = methods.map((method) => vi.spyOn(Directory.prototype, method));
  await shop.post("/jobs", RECEIPT);
  await store.agent.print();
  expect(calls.flatMap(({ mock }) => mock.calls)).toEqual([]);
  await store.agent.report("counter", "paper_out");
  await until(() => calls[3]?.mock.calls.length);
  vi.restoreAllMocks();
});
