// What a store costs, counted as Cloudflare counts it. docs/performance.md works from these figures.
import { describe, expect, test, vi } from "vitest";
import { Directory } from "../../worker/directory/directory.ts";
import { metered } from "../support/meter.ts";
import { storedText } from "../support/stored-rows.ts";
import { openStore, relay, type Store, until } from "../support/workerd.ts";

const [MINUTE, DAY] = [60_000, 86_400_000];
const RECEIPT = { receipt: ["Table 4", "2 x Soup"] };

/** Prints each body, a minute apart so that every one meets a sleeping object, then lets 31 days pass. */
async function wholeLife(count: number, post: (store: Store, number: number) => Promise<unknown>) {
  const store = await openStore();
  await store.pass(2 * MINUTE);
  const quiet = await metered(store, () => store.pass(count * MINUTE));
  const printing = await metered(store, async () => {
    for (let number = 0; number < count; number++) {
      await store.evict();
      await post(store, number);
      await store.agent.print();
      await store.pass(MINUTE);
    }
  });
  await store.agent.close();
  await store.pass(MINUTE);
  const cleaning = await metered(store, () => store.pass(31 * DAY));
  expect(await store.inside(storedText)).not.toMatch(/job_|Soup/);
  return {
    written: (printing.written - quiet.written + cleaning.written) / count,
    read: (printing.read - quiet.read + cleaning.read) / count,
  };
}

describe("rows written, alarms and clean-up included", () => {
  test("a plain job takes at most 12", async ({ annotate }) => {
    const cost = await wholeLife(40, ({ api }) => api.post("/jobs", RECEIPT));
    await annotate(JSON.stringify(cost));
    expect(cost.written).toBeLessThanOrEqual(12);
  });

  test("an order with one ticket takes at most 18", async ({ annotate }) => {
    const cost = await wholeLife(40, ({ api }, id) => api.post("/orders", { id, items: [{ name: "Soup" }] }));
    await annotate(JSON.stringify(cost));
    expect(cost.written).toBeLessThanOrEqual(18);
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
