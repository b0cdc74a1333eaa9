import { afterEach, describe, expect, test, vi } from "vitest";
import { MINUTE } from "../../../shared/time.ts";
import { MAX_QUEUED } from "../../../worker/queue/limits.ts";
import { durableSql } from "../../../worker/storage/durable-sql.ts";
import { addHistory } from "../../support/history.ts";
import { textOf } from "../../support/scripted-agent.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { wooOrder } from "../../support/shop-payloads.ts";
import { rowsIn } from "../../support/stored-rows.ts";
import { createStore, openStore } from "../../support/workerd.ts";

const order = (more: object = {}) => ({
  id: "1001",
  currency: "USD",
  items: [
    { name: "Burger", unitPrice: "9.50", category: "food" },
    { name: "Cola", quantity: 2, unitPrice: 3, category: "drinks" },
  ],
  customer: { name: "Alex Example" },
  ...more,
});
const ids = ({ body }) => body.jobs.map(({ id }) => id);

async function restaurant() {
  const store = await openStore({ counter: "ready", kitchen: "ready", bar: "ready" });
  await store.api.put("/routes", [
    { template: "kitchen", printer: "kitchen", items: { categories: ["food"] } },
    { template: "kitchen", printer: "bar", items: { categories: ["drinks"] } },
    { template: "receipt", printer: "counter", copies: 2 },
  ]);
  await store.evict();
  return store;
}

afterEach(() => vi.restoreAllMocks());

test("with no routes, the default printer gets a receipt", async () => {
  const { api, agent } = await openStore();
  expect(await api.post("/orders", order())).toMatchObject({
    status: 201,
    body: { id: "1001", state: "accepted", warnings: [], jobs: [{ printer: "counter", reference: "1001" }] },
  });
  expect(textOf(await agent.next())).toMatch(/Burger.*\$9\.50.*Cola.*\$6\.00.*TOTAL.*\$15\.50/s);
});

test("each room gets its own items, in the route's copies", async () => {
  const { api, agent } = await restaurant();
  expect((await api.post("/orders", order())).body.jobs).toMatchObject([{}, {}, { copies: 2 }]);
  const deliveries = [await agent.next(), await agent.next(), await agent.next()];
  const at = (printer: string) => textOf(deliveries.find((delivery) => delivery.printer === printer));
  expect(at("kitchen").match(/Burger|Cola|\$\d/g)).toEqual(["Burger"]);
  expect(at("bar").match(/Burger|Cola|\$\d/g)).toEqual(["Cola"]);
  expect(at("counter")).toContain("$15.50");
});

test("a route to a printer that does not exist prints on the default one, and says so", async () => {
  const { api } = await openStore();
  const warnings = [expect.stringContaining('no printer "grill"')];
  expect((await api.put("/routes", [{ template: "kitchen", printer: "grill" }])).body).toMatchObject({ warnings });
  expect((await api.post("/orders", order())).body).toMatchObject({ warnings, jobs: [{ printer: "counter" }] });
});

describe("printing once", () => {
  test("the same id again gives 200 and the same jobs, and a warning if its content changed", async () => {
    const store = await restaurant();
    const first = await store.api.post("/orders", order());
    await store.evict();
    const again = await store.api.post("/orders", order({ id: 1001, ignored: true }));
    expect([again.status, ids(again), again.body.warnings]).toEqual([200, ids(first), []]);
    const edited = await store.api.post("/orders", order({ note: "No ice" }));
    expect([edited.status, ids(edited)]).toEqual([200, ids(first)]);
    expect(edited.body.warnings).toEqual([expect.stringContaining("other content")]);
    expect(await rowsIn(store, "jobs")).toBe(3);
  });

  test("ten at once make one set of jobs, though each waits for a font", async () => {
    const store = await restaurant();
    const replies = await Promise.all(
      Array.from({ length: 10 }, () => store.api.post("/orders", order({ note: "매운맛" }))),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([...Array(9).fill(200), 201]);
    expect(new Set(replies.map((reply) => ids(reply).join())).size).toBe(1);
    expect(await rowsIn(store, "jobs")).toBe(3);
  });

  test("an Idempotency-Key gives the first answer for the same body, and 422 for another", async () => {
    const store = await openStore();
    const post = (body: object) => store.api.post("/orders", body, { "idempotency-key": "k1" });
    const first = await post(order());
    await store.evict();
    expect(await post(order())).toMatchObject({ status: 200, body: { jobs: [{ id: ids(first)[0] }] } });
    for (const other of [{ id: "1002" }, { note: "No ice" }]) {
      expect(await post(order(other))).toMatchObject({ status: 422, body: { code: "idempotency_mismatch" } });
    }
    expect(await rowsIn(store, "jobs")).toBe(1);
  });

  test("if one job cannot be stored, none is, nothing prints, the log names no customer, and a retry works", async () => {
    const store = await restaurant();
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const sql = (statement: string) => store.inside(({ storage }) => void storage.sql.exec(statement));
    await sql("CREATE TRIGGER full BEFORE INSERT ON jobs WHEN new.seq = 3 BEGIN SELECT RAISE(ABORT, 'disk full'); END");
    expect((await store.api.post("/orders", order())).status).toBe(500);
    await store.agent.catchUp();
    expect([await rowsIn(store, "jobs"), await rowsIn(store, "orders"), store.agent.deliveries]).toEqual([0, 0, []]);
    expect(logged.mock.calls.join()).toContain("disk full");
    expect(logged.mock.calls.join()).not.toMatch(/Alex|Burger/);

    await sql("DROP TRIGGER full");
    expect(await store.api.post("/orders", order())).toMatchObject({ status: 201, body: { jobs: { length: 3 } } });
  });
});

test("?wait answers once every ticket has finished, or when its time is up", async () => {
  const { api, agent } = await restaurant();
  const waiting = api.post("/orders?wait=30", order());
  await agent.print();
  await agent.print();
  const states = ({ body }) => body.jobs.map(({ state }) => state).sort();
  expect(states(await api.get("/orders/1001?wait=0.05"))).toEqual(["printed", "printed", "printing"]);
  await agent.print();
  expect(states(await waiting)).toEqual(["printed", "printed", "printed"]);
});

test("an order's ticket is found by its number and printed again under a banner", async () => {
  const store = await openStore();
  await store.api.post("/orders", order({ id: "gid://shop/Order/7?x=%", number: "#A-17" }));
  await store.agent.print();
  await store.evict();
  const [job] = (await store.api.get("/jobs?reference=A-17")).body.data;
  expect(ids(await store.api.get(`/orders/${encodeURIComponent("gid://shop/Order/7?x=%")}`))).toEqual([job.id]);
  expect((await store.api.post(`/jobs/${job.id}/reprint`)).body).toMatchObject({ reference: "#A-17" });
  expect(textOf(await store.agent.next())).toMatch(/REPRINT.*#A-17.*Burger/s);
});

describe("when no printer can take it", () => {
  test("orders that came before any printer print in their order once one is added", async () => {
    const store = await createStore();
    const numbers = Array.from({ length: 25 }, (_, index) => `W-${index}`);
    for (const id of numbers) {
      const kept = { state: "waiting", jobs: [], warnings: [expect.stringContaining("No printer")] };
      expect(await store.api.post("/orders", order({ id }))).toMatchObject({ status: 201, body: kept });
    }
    await store.evict();
    await store.pass(30 * MINUTE);
    expect((await store.api.post("/orders", order({ id: "W-0" }))).status).toBe(200);
    const agent = await store.addAgent();
    await store.pass(1000);
    for (const id of numbers) expect(textOf(await agent.print())).toMatch(new RegExp(`LATE.*Order ${id}\\D`, "s"));
    expect((await store.api.get("/orders/W-0")).body).toMatchObject({
      state: "accepted",
      jobs: [{ state: "printed" }],
    });
    expect([await rowsIn(store, "jobs"), await rowsIn(store, "waiting_orders")]).toEqual([25, 0]);
  });

  test("a full queue refuses the API's order whole, and keeps a shop's until there is room", async () => {
    const store = await restaurant();
    await store.agent.report("bar", "paper_out");
    await store.api.put("/routes", [{ template: "receipt" }, { template: "kitchen", printer: "bar" }]);
    await store.api.post("/jobs", { receipt: ["filler"], printer: "bar" });
    await store.inside(({ storage }) => addHistory(durableSql(storage), { printed: 0, queued: MAX_QUEUED - 1 }));
    await store.evict();
    expect(await store.api.post("/orders", order())).toMatchObject({ status: 429, body: { code: "queue_full" } });
    const shop = await connectShop(store.api, "woocommerce");
    expect(await shop.deliver(wooOrder())).toMatchObject({ status: 200, body: { code: "waiting" } });
    await store.pass(MINUTE);
    expect(await rowsIn(store, "jobs")).toBe(MAX_QUEUED);

    await store.api.post(`/jobs/${(await store.api.get("/jobs?limit=1")).body.data[0].id}/cancel`);
    await store.pass(5 * MINUTE);
    expect(textOf(await store.agent.next())).toContain("Falafel wrap");
  });
});

describe("what people send", () => {
  test("a field that seems misspelled is ignored with a warning, and other extras in silence", async () => {
    const { api } = await openStore();
    const items = [
      { name: "Tea", qty: 3, unit_price: 2, weight: 1 },
      { name: "Bun", qty: 1, unitPrice: 1, price: 1 },
    ];
    const { status, body } = await api.post("/orders", order({ items, notes: "Hot", warehouse: 4, tips: null }));
    expect([status, ...body.warnings]).toEqual([
      201,
      'The field "notes" was ignored. Did you mean "note"?',
      'The item field "qty" was ignored. Did you mean "quantity"?',
      'The item field "unit_price" was ignored. Did you mean "unitPrice"?',
    ]);
  });

  test("loose forms in UTF-16 give the same order as the clean form", async () => {
    const { api } = await openStore();
    await api.post("/orders", order({ payment: { status: "paid" }, fulfillment: { type: "dine_in" } }));
    const items = [
      { name: " Burger ", quantity: null, unitPrice: 9.5, category: "food", options: null },
      { name: "Cola", quantity: "2", unitPrice: "3,00", category: "drinks" },
    ];
    const loose = {
      id: 1001,
      currency: "usd",
      items,
      customer: "Alex Example",
      payment: "PAID",
      fulfillment: "Dine-In",
    };
    const units = Uint16Array.from(`\ufeff${JSON.stringify({ ...loose, tip: "" })}\r\n`, (unit) => unit.charCodeAt(0));
    expect(await api.post("/orders", new Uint8Array(units.buffer))).toMatchObject({
      status: 200,
      body: { warnings: [] },
    });
  });

  test.each([
    [{ total: "1,234" }, /^total: "1,234" is ambiguous/],
    [{ items: Array(501).fill({ name: "Tea" }) }, /^items: The limit is 500 items/],
    [{ items: [{ quantity: 1 }] }, /^items\[0\]\.name: /],
  ])("bad input %# is refused by name, and stores nothing", async (more, detail) => {
    const store = await openStore();
    expect(await store.api.post("/orders", order(more))).toMatchObject({
      status: 422,
      body: { detail: expect.stringMatching(detail) },
    });
    expect(await rowsIn(store, "orders")).toBe(0);
  });

  test.each(["receipt", "kitchen", "packing"])(
    "all of 500 items print on a %s, in parts past 10 m",
    async (template) => {
      const { api, agent } = await openStore();
      await api.put("/routes", [{ template }]);
      const options = Array(8).fill("with extras");
      const items = Array.from({ length: 500 }, (_, index) => ({ name: `Dish-${index}`, unitPrice: 1, options }));
      const { jobs, warnings } = (await api.post("/orders", order({ items }))).body;
      expect([jobs.length > 1, warnings]).toEqual([true, []]);
      let paper = "";
      for (const _ of jobs) paper += textOf(await agent.print());
      expect(paper.match(/Dish-\d+/g)).toEqual(items.map(({ name }) => name));
    },
  );

  const endless = Array(100).fill("word ".repeat(1000));

  test.each([
    ["item", { items: [{ name: "Essay", options: endless }, { name: "Tea" }] }, /Essay.*Tea.*#1001.*too long/s],
    ["note", { options: endless }, /#1001.*too long/s],
  ])("an order whose %s no paper can hold still gets a ticket, which says so", async (_, more, paper) => {
    const { api, agent } = await openStore();
    expect((await api.post("/orders", order(more))).body.warnings).toEqual([expect.stringContaining("too long")]);
    expect(textOf(await agent.next())).toMatch(paper);
  });

  test("an order of endless items ends after 8 extra jobs, and every route still gets one", async () => {
    const { api } = await openStore();
    await api.put("/routes", [{ template: "kitchen" }, { template: "receipt" }]);
    const { body } = await api.post("/orders", order({ items: Array(500).fill({ name: "word ".repeat(300) }) }));
    expect(body).toMatchObject({ jobs: { length: 10 }, warnings: [expect.stringContaining("too long")] });
  });
});
