import { expect, test } from "vitest";
import { app } from "../../../worker/api/app.ts";
import { ADMIN_TOKEN } from "../../support/api.ts";
import { createStore, openStore, relay } from "../../support/workerd.ts";

const OWNERS = ["admin token", "admin"];
const ADMINS = [...OWNERS, "local admin"];
const PRINTING = [...ADMINS, "print"];
const VIEWING = [...ADMINS, "view", "view session"];
const LOCAL = [...VIEWING, "print"];
const ANY_KEY = [...LOCAL, "other admin"];
const ANYONE = [...ANY_KEY, "nobody", "wrong key", "revoked key", "agent"];

/** Who gets past the door. It is written out, and not taken from the routes, so that a wrong route shows. */
const ALLOWED: Record<string, string[]> = {
  "GET /health": ANYONE,
  "POST /v1/pair": ANYONE,
  "POST L/shops/:shop/webhook": ANYONE,
  "GET L/connect": ["agent"],
  "POST /v1/session": ANY_KEY.filter((caller) => caller !== "view session"),
  "GET /v1/session": ANY_KEY,
  "GET /v1/live": ANY_KEY,
  "GET /v1/profiles": ANY_KEY,
  "POST /v1/preview": ANY_KEY,
  "GET /v1/locations": ANY_KEY,
  "POST /v1/locations": OWNERS,
  ...Object.fromEntries(
    ["POST /v1/keys", "GET /v1/keys", "DELETE /v1/keys/:key", "POST /v1/webhooks", "GET /v1/webhooks"]
      .concat("DELETE /v1/webhooks/:webhook", "POST /v1/webhooks/:webhook/test")
      .map((route) => [route, [...ADMINS, "other admin"]]),
  ),
  "GET L": LOCAL,
  "PATCH L": ADMINS,
  "POST L/pairing-codes": ADMINS,
  "GET L/agents": VIEWING,
  "DELETE L/agents/:agent": ADMINS,
  "GET L/events": VIEWING,
  "GET L/timeline": VIEWING,
  "GET L/printers": LOCAL,
  "GET L/printers/:printer": LOCAL,
  "PATCH L/printers/:printer": ADMINS,
  "DELETE L/printers/:printer": ADMINS,
  "POST L/printers/:printer/test": PRINTING,
  "POST L/printers/:printer/recover": PRINTING,
  "POST L/printers/:printer/clear": ADMINS,
  "POST L/jobs": PRINTING,
  "GET L/jobs": LOCAL,
  "GET L/jobs/:job": LOCAL,
  "GET L/jobs/:job/preview.png": LOCAL,
  "POST L/jobs/:job/cancel": PRINTING,
  "POST L/jobs/:job/reprint": PRINTING,
  "POST L/jobs/:job/settle": PRINTING,
  "POST L/preview": LOCAL,
  "GET L/logo": LOCAL,
  "PUT L/logo": ADMINS,
  "DELETE L/logo": ADMINS,
  "POST L/orders": PRINTING,
  "GET L/orders/:order": LOCAL,
  "POST L/orders/:order/cancel": PRINTING,
  "GET L/templates": VIEWING,
  "PATCH L/templates": ADMINS,
  "POST L/templates/preview": LOCAL,
  "GET L/routes": VIEWING,
  "PUT L/routes": ADMINS,
  "POST L/shops": ADMINS,
  "GET L/shops": VIEWING,
  "GET L/shops/:shop": VIEWING,
  "PATCH L/shops/:shop": ADMINS,
  "DELETE L/shops/:shop": ADMINS,
  "GET L/shops/:shop/deliveries": VIEWING,
  // These end what the others need, so they come last.
  "DELETE /v1/session": ANY_KEY,
  "DELETE L": OWNERS,
};

const L = "/v1/locations/:location";

test("the table above names every route", () => {
  const mounted = app.routes.filter(({ method }) => method !== "ALL");
  const names = mounted.map(({ method, path }) => `${method} ${path.replace(L, "L")}`);
  expect(names.sort()).toEqual(Object.keys(ALLOWED).sort());
});

test("every route lets in exactly those who may use it", async () => {
  const [store, other] = [await openStore(), await createStore()];
  const makeKey = async (role: string, locations?: string[]) =>
    (await relay.post("/v1/keys", { name: role, role, locations })).body;
  const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
  const [view, revoked] = [await makeKey("view", [store.id]), await makeKey("admin")];
  await relay.delete(`/v1/keys/${revoked.id}`);
  const cookie = (await relay.as(view.key).post("/v1/session")).headers.get("set-cookie")?.split(";")[0] ?? "";
  const callers: Record<string, Record<string, string>> = {
    nobody: {},
    "wrong key": bearer(`twk_${"0".repeat(40)}`),
    "revoked key": bearer(revoked.key),
    agent: bearer(store.agent.pairing.token),
    "other admin": bearer((await makeKey("admin", [other.id])).key),
    print: bearer((await makeKey("print", [store.id])).key),
    view: bearer(view.key),
    "view session": { cookie, "sec-fetch-site": "same-origin" },
    "local admin": bearer((await makeKey("admin", [store.id])).key),
    admin: bearer((await makeKey("admin")).key),
    "admin token": bearer(ADMIN_TOKEN),
  };

  const admitted: Record<string, string[]> = {};
  for (const route of Object.keys(ALLOWED)) {
    const [method = "", path = ""] = route.split(" ");
    const url = path.replace(/^L/, `/v1/locations/${store.id}`).replace(/:\w+/g, "none");
    const upgrade = route === "GET L/connect" ? { upgrade: "websocket" } : {};
    admitted[route] = [];
    for (const [caller, headers] of Object.entries(callers)) {
      const { status } = await relay.as(null).request(method, url, undefined, { ...headers, ...upgrade });
      expect(status, `${route} as ${caller}`).toBeLessThan(500);
      if (status !== 401 && status !== 403) admitted[route].push(caller);
    }
  }
  const sorted = (table: Record<string, string[]>) =>
    Object.entries(table).map(([route, names]) => `${route}: ${names.toSorted().join(", ")}`);
  expect(sorted(admitted)).toEqual(sorted(ALLOWED));
});
