import { runDurableObjectAlarm } from "cloudflare:test";
import { expect, test } from "vitest";
import { textOf } from "../../support/scripted-agent.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { wooLine, wooOrder } from "../../support/shop-payloads.ts";
import { rowsIn } from "../../support/stored-rows.ts";
import { createStore, jumpClock, openStore } from "../../support/workerd.ts";

const large = (id: number, more: object = {}) =>
  wooOrder({ id, number: `L${id}`, line_items: [wooLine("宫保鸡丁".repeat(520), "9.00")], ...more });

test("a shop has its answer before a large order is laid out, and the order then prints once", async () => {
  const store = await openStore();
  const shop = await connectShop(store.api, "woocommerce");
  expect(await shop.deliver(large(1))).toMatchObject({
    status: 200,
    body: { code: "accepted", level: "ok", jobs: [] },
  });
  await store.evict();
  expect((await shop.deliver(large(1))).body.code).toBe("duplicate");
  await store.pass(1000);
  expect(textOf(await store.agent.print())).toContain("L1");

  await shop.deliver(large(2));
  await store.pass(1000);
  expect(textOf(await store.agent.print())).toContain("L2");
  expect([await rowsIn(store, "jobs"), await rowsIn(store, "waiting_orders")]).toEqual([2, 0]);
});

test("a large order that no printer can take is still called waiting", async () => {
  const shop = await connectShop((await createStore()).api, "woocommerce");
  expect((await shop.deliver(large(1))).body.code).toBe("waiting");
});

test("large orders that waited together get an alarm each, and print in order", async () => {
  const store = await createStore();
  const shop = await connectShop(store.api, "woocommerce");
  for (const id of [1, 2, 3]) await shop.deliver(large(id));
  // Ahead of the real clock, so that only this test rings the alarm.
  jumpClock(600_000);
  const agent = await store.addAgent();
  await runDurableObjectAlarm(store.stub());
  expect(await rowsIn(store, "jobs")).toBe(1);
  await store.pass(1000);
  for (const id of [1, 2, 3]) expect(textOf(await agent.print())).toContain(`L${id}`);
});
