import { runDurableObjectAlarm } from "cloudflare:test";
import { expect, test } from "vitest";
import { DAY, HOUR } from "../../../shared/time.ts";
import { BATCH } from "../../../worker/queue/limits.ts";
import { metered } from "../../support/meter.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { wooOrder } from "../../support/shop-payloads.ts";
import { rowsIn, storedText } from "../../support/stored-rows.ts";
import { createStore, jumpClock, openStore } from "../../support/workerd.ts";

const order = (id: string) => ({ id, items: [{ name: "Falafel wrap" }], customer: { name: "Alex Example" } });
const CUSTOMER_DATA = /Alex|Falafel/;

/** Copies the first order's record, as if the store had taken `count` more. */
const addHistory = (store, count: number) =>
  store.inside(({ storage }) => {
    storage.sql.exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
      INSERT INTO orders (key, changed_at, record) SELECT ':old-' || i, changed_at, record FROM n, orders WHERE seq = 1`);
  });

test("customer data goes 7 days after the ticket, and the print-once key after 30", async () => {
  const store = await openStore();
  const shop = await connectShop(store.api, "woocommerce");
  await store.api.post("/orders", order("1"));
  await shop.deliver(wooOrder());
  await store.agent.print();
  await store.agent.print();
  await store.agent.close();

  await store.pass(7 * DAY - HOUR);
  expect(await store.inside(storedText)).toMatch(CUSTOMER_DATA);
  await store.evict();
  await store.pass(3 * HOUR);
  expect(await store.inside(storedText)).not.toMatch(CUSTOMER_DATA);

  await store.pass(22 * DAY);
  expect((await store.api.post("/orders", order("1"))).status).toBe(200);
  await store.evict();
  await store.pass(DAY + 6 * HOUR);
  expect(await rowsIn(store, "orders")).toBe(0);
  expect((await store.api.get("/orders/1")).status).toBe(404);
});

test("an order that waited 7 days for a printer expires, and its content goes", async () => {
  const store = await createStore();
  await store.api.post("/orders", order("1"));
  await store.evict();
  await store.pass(7 * DAY - HOUR);
  expect((await store.api.get("/orders/1")).body.state).toBe("waiting");
  await store.pass(HOUR);
  expect((await store.api.get("/orders/1")).body).toMatchObject({ state: "expired", jobs: [] });
  expect(await store.inside(storedText)).not.toMatch(CUSTOMER_DATA);
});

test("old keys go a batch to an alarm, and then the alarm rests", async () => {
  const store = await createStore();
  await store.api.post("/orders", order("1"));
  await store.api.post("/orders/1/cancel");
  await store.inside(({ storage }) => void storage.sql.exec("UPDATE orders SET seq = 1"));
  await addHistory(store, 3 * BATCH);
  await store.evict();
  jumpClock(31 * DAY);
  await runDurableObjectAlarm(store.stub());
  expect(await rowsIn(store, "orders")).toBe(2 * BATCH + 1);
  await store.pass(HOUR);
  expect(await rowsIn(store, "orders")).toBe(0);
  expect(await store.inside(({ storage }) => storage.getAlarm())).toBeNull();
});

test("an order costs a few rows more than a job, however long the history", async () => {
  const store = await openStore();
  const shop = await connectShop(store.api, "woocommerce");
  const cost = (send: () => Promise<unknown>) => metered(store, () => send().then(() => store.agent.print()));
  await cost(() => store.api.post("/orders", order("1")));
  const job = await cost(() => store.api.post("/jobs", { receipt: ["A job"] }));
  const early = await cost(() => store.api.post("/orders", order("2")));
  await addHistory(store, 5000);
  const late = await cost(() => store.api.post("/orders", order("3")));
  const fromShop = await cost(() => shop.deliver(wooOrder()));
  const repeat = await metered(store, () => store.api.post("/orders", order("3")));
  const shopRepeat = await metered(store, () => shop.deliver(wooOrder({ date_modified_gmt: "2099-01-01T00:00:00" })));

  expect(job.written).toBeGreaterThan(0);
  expect([early, late, fromShop].map(({ written }) => written - job.written)).toEqual([3, 3, 4]);
  expect([repeat.written, shopRepeat.written]).toEqual([0, 2]);
  expect(late.read).toBeLessThanOrEqual(early.read + 2);

  await store.evict();
  const woken = await metered(store, () => store.api.post("/orders/3/cancel"));
  expect(woken.read).toBeLessThan(100);
});
