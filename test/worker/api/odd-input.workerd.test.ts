import { expect, test } from "vitest";
import { DIRECTORY_ROUTES, FRONT_ROUTES, LOCATION_ROUTES, RENDER_ROUTES } from "../../../worker/api/routes.ts";
import type { Json } from "../../support/api.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { openStore, relay } from "../../support/workerd.ts";

const ROUTES = [...LOCATION_ROUTES, ...DIRECTORY_ROUTES, ...RENDER_ROUTES, ...FRONT_ROUTES];
const IN_ADDRESS = ["%", "%ED%A0%80", "%00", "__proto__", "%0D%0Ax:%F0%9F%8D%95", "job_99999999999999999999999_a"];
const IN_BODY = ["a\ud800", "a\0b", "__proto__", "İ\r\n🍕", 1e308];

test("an odd id or query is never a server error, on any route", async () => {
  const store = await openStore();
  const failed = [];
  for (const { method, path, query } of ROUTES) {
    const fields = Object.keys((query as Json)?.shape ?? {});
    for (const odd of IN_ADDRESS) {
      const inStore = path.replace(":location", store.id);
      const addresses = [
        ...(inStore.includes(":") ? [inStore.replace(/:\w+/, odd)] : []),
        ...(path.endsWith(":location") ? [path.replace(":location", odd)] : []),
        ...(method === "GET" ? fields.map((field) => `${inStore}?${field}=${odd}`) : []),
      ];
      for (const address of addresses) {
        if ((await relay.request(method, address)).status >= 500) failed.push(`${method} ${address}`);
      }
    }
  }
  expect(failed).toEqual([]);
}, 120_000);

/** Copies of `value`, each with one of its leaves replaced. */
function withOneLeaf(value: Json, odd: unknown): Json[] {
  if (typeof value !== "object") return [odd];
  return Object.keys(value).flatMap((key) =>
    withOneLeaf(value[key], odd).map((inner) => Object.assign(structuredClone(value), { [key]: inner })),
  );
}

test("odd text in a body is never a server error, and never leaves an order unprinted", async () => {
  const store = await openStore();
  const qrLink = "https://example.com/{id}/{number}";
  const shop = await connectShop(store.api, "woocommerce");
  await store.api.patch("/templates", { qrLink });
  const routes = ["receipt", "packing"].map((template) => ({ template }));
  await store.api.put("/routes", routes);
  let id = 0;
  const at = { type: "pickup", at: "2026-12-21", address: { line1: "x", country: "DE" } };
  const steps: [object, (body: Json) => Promise<Json>][] = [
    [{ receipt: ["x"], reference: "x", printer: "counter" }, (body) => store.api.post("/jobs", body)],
    [
      { number: "1", currency: "EUR", items: [{ name: "x", unitPrice: 1 }], fulfillment: at },
      (body) => store.api.post("/orders", { id: ++id, ...body }),
    ],
    [
      { number: "1", currency: "EUR", shipping: { address_1: "x", country: "DE" }, line_items: [{ name: "x" }] },
      (body) => shop.deliver({ id: ++id, status: "processing", ...body }),
    ],
    [{ id: 1 }, (body) => shop.deliver({ status: "processing", line_items: [{ name: "x" }], ...body })],
    [{ secret: "x" }, async (body) => (await connectShop(store.api, "shopify", body)).post("{}")],
    [{ name: "x", timezone: "UTC", locale: "en" }, (body) => store.api.patch("", body)],
    [{ name: "x", profile: "x", fallback: "x" }, (body) => store.api.patch("/printers/counter", body)],
    [{ settings: { title: "x", qrLink } }, (body) => store.api.post("/templates/preview", body)],
    [{ name: "x", role: "view", locations: [store.id] }, (body) => relay.post("/v1/keys", body)],
    [{ code: "x", name: "x" }, (body) => relay.post("/v1/pair", body)],
  ];
  const failed = [];
  for (const [example, send] of steps) {
    for (const body of IN_BODY.flatMap((odd) => withOneLeaf(example, odd))) {
      const answer = await send(body);
      const waits = [answer.body?.state, answer.body?.code].includes("waiting");
      if (answer.status >= 500 || waits) failed.push(JSON.stringify(body));
    }
  }
  expect(failed).toEqual([]);
}, 120_000);

test.each(["a/b", "50%", "#7 ü?", "a%2Fb", "🍕"])("the order %s can be read and found by its id", async (id) => {
  const { api } = await openStore();
  await api.post("/orders", { id, items: [{ name: "Soup" }] });
  expect((await api.get(`/orders/${encodeURIComponent(id)}`)).body.id).toBe(id);
  expect((await api.get(`/jobs?reference=${encodeURIComponent(id)}`)).body.data).toHaveLength(1);
});
