import { afterAll, beforeAll, expect, test } from "vitest";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"counter" | "kitchen">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "main-street", { counter: {}, kitchen: { profile: "code-soft-58" } });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

test("an order prints on each of its routes, once", async () => {
  const routes = [{ template: "receipt" }, { template: "kitchen", printer: "kitchen" }];
  expect((await store.api.put("/routes", { routes })).status).toBe(200);
  const order = { id: "1001", currency: "EUR", items: [{ name: "Crème brûlée", quantity: 2, unitPrice: "6.50" }] };
  const first = await store.api.post("/orders?wait=30", order);
  expect(first).toMatchObject({ status: 201, body: { jobs: [{ state: "printed" }, { state: "printed" }] } });
  expect(await store.api.post("/orders", order)).toMatchObject({ status: 200, body: first.body });
  expect(store.printers.counter.printer.slips).toHaveLength(1);
  expect(store.printers.kitchen.printer.slips).toHaveLength(1);
  expect((await store.api.post("/templates/preview")).status).toBe(200);
  const { body: shop } = await store.api.post("/shops", { platform: "woocommerce" });
  expect((await fetch(shop.url, { method: "POST", body: "webhook_id=1" })).status).toBe(200);
});
