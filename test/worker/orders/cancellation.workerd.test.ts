import { expect, test } from "vitest";
import { textOf } from "../../support/scripted-agent.ts";
import { rowsIn } from "../../support/stored-rows.ts";
import { createStore, openStore } from "../../support/workerd.ts";

const order = { id: "1001", items: [{ name: "Burger" }] };
const printersOf = (jobs) => jobs.map(({ printer }) => printer);

test("what is queued is removed, and a slip goes only where a ticket went out, once", async () => {
  const store = await openStore({ counter: "paper_out", kitchen: "ready" });
  const routes = [
    { template: "receipt", printer: "counter" },
    ...["kitchen", "packing"].map((template) => ({ template, printer: "kitchen" })),
  ];
  await store.api.put("/routes", routes);
  await store.api.post("/orders", order);
  await store.agent.print();
  await store.agent.print();
  await store.evict();

  const { body } = await store.api.post("/orders/1001/cancel");
  expect(body).toMatchObject({
    state: "canceled",
    jobs: [{ state: "canceled" }, { state: "printed" }, { state: "printed" }],
    slips: [{ printer: "kitchen", reference: "1001" }],
  });
  expect(textOf(await store.agent.print())).toMatch(/CANCELLED.*#1001.*Do not prepare/s);

  await store.evict();
  expect((await store.api.post("/orders/1001/cancel")).body.slips).toMatchObject([{ id: body.slips[0].id }]);
  expect(await store.api.post("/orders", order)).toMatchObject({ status: 200, body: { state: "canceled" } });
  await store.agent.report("counter", "ready");
  await store.agent.catchUp();
  expect(store.agent.deliveries).toEqual([]);
});

test("a ticket that is printing is followed by its slip, however many cancel at once", async () => {
  const store = await openStore();
  await store.api.post("/orders", order);
  const ticket = await store.agent.next();
  await Promise.all([1, 2, 3].map(() => store.api.post("/orders/1001/cancel")));
  await store.agent.finish(ticket);
  expect(textOf(await store.agent.print())).toContain("CANCELLED");
  expect(await rowsIn(store, "jobs")).toBe(2);
});

test("a ticket that may have printed gets a slip, and no reprint", async () => {
  const { api, agent } = await openStore();
  await api.post("/orders", order);
  const ticket = await agent.next();
  await agent.report("counter", "unreachable");
  await agent.finish(ticket, "uncertain");
  expect((await api.post("/orders/1001/cancel")).body).toMatchObject({ jobs: [{ state: "canceled" }], slips: [{}] });
  await agent.report("counter", "ready");
  expect(textOf(await agent.next())).toContain("CANCELLED");
});

test("a printer where someone reprinted the ticket gets a slip too", async () => {
  const { api, agent } = await openStore({ counter: "ready", bar: "ready" });
  await api.put("/routes", [{ template: "kitchen", printer: "counter" }]);
  const [job] = (await api.post("/orders", order)).body.jobs;
  await agent.print();
  await api.post(`/jobs/${job.id}/reprint`, { printer: "bar" });
  await agent.print();
  expect(printersOf((await api.post("/orders/1001/cancel")).body.slips)).toEqual(["counter", "bar"]);
});

test("an order canceled while it waits for a printer never prints", async () => {
  const store = await createStore();
  await store.api.post("/orders", order);
  expect((await store.api.post("/orders/1001/cancel")).body).toMatchObject({ state: "canceled", slips: [] });
  await store.evict();
  await store.addAgent();
  await store.pass(1000);
  expect([await rowsIn(store, "jobs"), await rowsIn(store, "waiting_orders")]).toEqual([0, 0]);
});

test("an unknown order is a 404", async () => {
  const { api } = await createStore();
  expect((await api.post("/orders/1001/cancel")).status).toBe(404);
});
