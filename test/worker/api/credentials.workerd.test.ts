import { evictDurableObject, listDurableObjectIds, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, test, vi } from "vitest";
import { CLOSE } from "../../../shared/protocol.ts";
import { ADMIN_TOKEN } from "../../support/api.ts";
import { storedText, tableNames } from "../../support/stored-rows.ts";
import { until } from "../../support/until.ts";
import { createStore, directory, jumpClock, ORIGIN, openStore, relay } from "../../support/workerd.ts";

const inDirectory = <T>(work: (state: DurableObjectState) => T) =>
  runInDurableObject(directory(), (_, state) => work(state));
const makeKey = async (role: string, locations?: string[]) =>
  (await relay.post("/v1/keys", { name: "Shop", role, locations })).body;
const pair = (code: string, address = "192.0.2.1") =>
  relay.as(null).post("/v1/pair", { code }, { "cf-connecting-ip": address });
const signIn = async (token: string) => (await relay.as(token).post("/v1/session")).headers.get("set-cookie") ?? "";

describe("a key", () => {
  test("cannot make a stronger one, nor see or revoke one", async () => {
    const [mine, other] = [await createStore(), await createStore()];
    const wide = await makeKey("view");
    const local = relay.as((await makeKey("admin", [mine.id])).key);
    for (const locations of [undefined, null, [other.id], [mine.id, other.id], ["nowhere"]]) {
      expect((await local.post("/v1/keys", { name: "More", role: "view", locations })).status).toBe(403);
    }
    expect((await local.post("/v1/keys", { name: "More", role: "view", locations: [] })).status).toBe(422);
    expect((await local.post("/v1/keys", { name: "Till", role: "print", locations: [mine.id] })).status).toBe(201);
    expect((await local.get("/v1/keys")).body.data.map(({ name }: { name: string }) => name)).toEqual(["Shop", "Till"]);
    expect((await local.delete(`/v1/keys/${wide.id}`)).status).toBe(404);
    expect((await local.get("/v1/locations")).body.data).toMatchObject([{ id: mine.id }]);
  });

  test("stops working within 10 s, also in a Worker that did not see it revoked", async () => {
    const { id, key } = await makeKey("view");
    expect((await relay.as(key).get("/v1/locations")).status).toBe(200);
    await inDirectory(({ storage }) => void storage.sql.exec("DELETE FROM keys WHERE id = ?", id));
    jumpClock(9000);
    expect((await relay.as(key).get("/v1/locations")).status).toBe(401);
  });
});

describe("a sign-in cookie", () => {
  test("is hidden from scripts, refused from other sites, and ends with its key", async () => {
    const { id, key } = await makeKey("admin");
    const set = await signIn(key);
    expect(set).toMatch(/^__Host-tillwire=.*; HttpOnly; Secure; SameSite=Strict$/);
    const create = async (headers: Record<string, string>) =>
      (
        await relay
          .as(null)
          .post("/v1/keys", { name: "x", role: "view" }, { cookie: set.split(";")[0] ?? "", ...headers })
      ).status;
    expect(await create({ "sec-fetch-site": "same-site" })).toBe(403);
    expect(await create({ origin: "https://elsewhere.test" })).toBe(403);
    expect(await create({})).toBe(403);
    expect(await create({ origin: ORIGIN })).toBe(201);
    await relay.delete(`/v1/keys/${id}`);
    expect(await create({ origin: ORIGIN })).toBe(401);
  });
});

describe("a pairing code", () => {
  test("works once, however it is typed, and for 15 minutes", async () => {
    const { id, api } = await createStore();
    const [{ code }, { code: late }] = [
      (await api.post("/pairing-codes")).body,
      (await api.post("/pairing-codes")).body,
    ];
    await evictDurableObject(directory());
    jumpClock(14 * 60_000);
    const typed = ` ${[...code.toLowerCase().replace("-", "")].join(" ").replaceAll("0", "o").replaceAll("1", "l")} `;
    expect((await pair(typed)).body).toMatchObject({ location: { id }, token: expect.any(String) });
    expect((await pair(code)).body.code).toBe("invalid_pairing_code");
    jumpClock(61_000);
    expect((await pair(late)).body.code).toBe("invalid_pairing_code");
  });

  test("cannot be guessed at speed, from one address or from many", async () => {
    const { code } = (await (await createStore()).api.post("/pairing-codes")).body;
    const guess = async (times: number, address: (index: number) => string) => {
      const answers = await Promise.all(Array.from({ length: times }, (_, index) => pair("AAAA-AAAA", address(index))));
      return answers.filter(({ status }) => status !== 429).length;
    };
    expect(await guess(20, () => "192.0.2.7")).toBe(10);
    expect((await pair(code, "192.0.2.7")).headers.get("retry-after")).toBe("60");
    expect(await guess(80, (index) => `198.51.100.${index}`)).toBeLessThanOrEqual(50);
    jumpClock(61_000);
    expect((await pair(code, "192.0.2.7")).status).toBe(201);
  });
});

test("no token, key, cookie or pairing code is stored or logged as it is", async () => {
  const logs = (["log", "warn", "error"] as const).map((level) => vi.spyOn(console, level));
  const { api, agent, inside } = await openStore();
  const { key } = await makeKey("admin");
  const { code } = (await api.post("/pairing-codes")).body;
  const sessions = [await signIn(key), await signIn(ADMIN_TOKEN)].map((cookie) => cookie.split(/[=;]/)[1]);
  await api.as(key).post("/jobs", { receipt: ["Hello"] }, { "idempotency-key": "a" });
  const kept = [
    await inside(storedText),
    await inDirectory(storedText),
    JSON.stringify(logs.map((log) => log.mock.calls)),
  ];
  expect(kept[0]).toContain(agent.id);
  for (const secret of [ADMIN_TOKEN, key, agent.pairing.token, code, code.replace("-", ""), ...sessions]) {
    expect(kept.join().toLowerCase()).not.toContain(secret.toLowerCase());
  }
});

test("requests for a location that does not exist create no object", async () => {
  const objects = async () => (await listDurableObjectIds(env.LOCATION)).length;
  const before = await objects();
  const nowhere = relay.at("/v1/locations/nowhere");
  const answers = [
    await nowhere.get(""),
    await nowhere.post("/jobs", { receipt: ["x"] }),
    await nowhere.post("/pairing-codes"),
    await nowhere.delete(""),
    await nowhere.as(null).post("/shops/shop_1/webhook", {}),
    await relay.get(`/v1/locations/${encodeURIComponent("(renderer)")}/jobs`),
    await nowhere.request("GET", "/connect", undefined, { upgrade: "websocket" }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404, 404, 401]);
  expect(await objects()).toBe(before);
});

test("deleting a location deletes its data, its keys and its agents' access", async () => {
  const { id, api, agent, inside, evict } = await openStore();
  const { key } = await makeKey("admin", [id]);
  const { code } = (await api.post("/pairing-codes")).body;
  await api.post("/orders", { id: "1", items: [{ name: "Tea" }], customer: { name: "Alex Example" } });
  expect((await api.delete("")).status).toBe(204);

  expect((await until(() => agent.closed)).code).toBe(CLOSE.revoked);
  expect((await api.post("/jobs", { receipt: ["x"] })).status).toBe(404);
  await evict();
  expect(await inside(tableNames)).toEqual([]);
  expect(await inside(({ storage }) => storage.getAlarm())).toBeNull();
  expect(await inDirectory(storedText)).not.toContain(id);

  await relay.post("/v1/locations", { id, name: "New owner" });
  expect((await api.get("/jobs")).body.data).toEqual([]);
  expect((await api.as(key).get("")).status).toBe(401);
  expect((await pair(code)).status).toBe(404);
  await expect(agent.dial()).rejects.toThrow("401");
});
