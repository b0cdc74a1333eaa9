import { expect, test } from "vitest";
import { textOf } from "../../support/scripted-agent.ts";
import { createStore, openStore } from "../../support/workerd.ts";

const order = (id: string) => ({
  id,
  currency: "KWD",
  createdAt: "2026-07-01T22:30:00Z",
  items: [{ name: "Tea", unitPrice: "1234.5" }],
});

test("a change of the location's name, locale, time zone or labels shows on the next ticket", async () => {
  const store = await openStore(undefined, { name: "Old Name", locale: "en-GB", timezone: "UTC" });
  const ticket = async (id: string) => {
    await store.api.post("/orders", order(id));
    return textOf(await store.agent.print());
  };
  expect(await ticket("1")).toMatch(/Old Name.*Order #1.*1 Jul 2026, 22:30.*KWD.1,234\.500/s);
  await store.api.patch("", { name: "Neuer Name", locale: "de-DE", timezone: "Europe/Berlin" });
  expect(await ticket("2")).toMatch(/Neuer Name.*Bestellung #2.*02\.07\.2026, 00:30.*1\.234,500.KWD/s);
  await store.api.patch("/templates", { footer: "Bis bald", labels: { order: "Auftrag" } });
  expect(await ticket("3")).toMatch(/Auftrag #3.*Bis bald/s);
  await store.evict();
  expect(await ticket("4")).toMatch(/Auftrag #4.*Bis bald/s);
});

test("settings and routes can be sent back as they were read", async () => {
  const { api } = await createStore();
  await api.put("/routes", [{ template: "Kitchen", printer: "bar", copies: "2", items: { skus: [7] } }]);
  await api.patch("/templates", { header: "Hello", language: "FR" });
  const [routes, templates] = [(await api.get("/routes")).body, (await api.get("/templates")).body];
  expect(routes.routes).toEqual([{ template: "kitchen", printer: "bar", copies: 2, items: { skus: ["7"] } }]);
  expect((await api.put("/routes", routes)).body).toEqual(routes);
  expect((await api.patch("/templates", templates)).body).toEqual(templates);
});

test("a misspelled setting or route is refused by name, and changes nothing", async () => {
  const { api } = await createStore();
  await api.put("/routes", [{ template: "packing" }]);
  expect((await api.put("/routes", [{ template: "kitchen", items: { category: ["a"] } }])).body.detail).toContain(
    '"category"',
  );
  expect((await api.put("/routes")).status).toBe(422);
  expect((await api.patch("/templates", { labels: { totl: "Sum" } })).body.detail).toContain("totl");
  expect((await api.get("/routes")).body.routes).toEqual([{ template: "packing" }]);
});

test("a preview shows the logo and settings that are only tried, and saves nothing", async () => {
  const { api } = await createStore();
  const height = async (body?: object) =>
    new DataView((await api.post("/templates/preview", body)).bytes.buffer).getUint32(20);
  const plain = await height();
  expect(await height({ settings: { header: "One\nTwo" } })).toBeGreaterThan(plain);
  expect(await height()).toBe(plain);
  const anyPng = (await api.post("/templates/preview", { template: "kitchen" })).bytes;
  expect((await api.put("/logo", anyPng)).status).toBe(200);
  expect(await height()).toBeGreaterThan(plain + 100);
});
