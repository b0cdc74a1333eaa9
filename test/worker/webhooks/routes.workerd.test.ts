import { evictDurableObject, runDurableObjectAlarm } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import type { Env } from "../../../worker/env.ts";
import { Outbox } from "../../../worker/webhooks/outbox.ts";
import { send } from "../../../worker/webhooks/send.ts";
import type { Json } from "../../support/api.ts";
import { until } from "../../support/until.ts";
import { createStore, directory, jumpClock, openStore, relay } from "../../support/workerd.ts";
import { listen, storedProgress } from "./receiver.ts";

const URL = "https://shop.test/hook";
const keyFor = async (...locations: string[]) =>
  relay.as((await relay.post("/v1/keys", { name: "Manager", role: "admin", locations })).body.key);

test("the secret is shown once, and never listed", async () => {
  const { created, view } = await listen();
  const { secret, ...rest } = created;
  expect(secret).toMatch(/^whsec_[A-Za-z0-9+/]{43}=$/);
  expect(await view()).toEqual(rest);
  expect(rest).toMatchObject({ format: "standard", events: ["*"], locations: null, state: "ok" });
});

test.each([
  [{}, "url", /Required/],
  [{ url: "shop.test/hook" }, "url", /starts with https/],
  [{ url: "http://192.168.1.50/hook" }, "url", /private or loopback/],
  [{ url: URL, events: ["job.done"] }, "events[0]", /one of .*job\.printed/],
  [{ url: URL, events: [] }, "events", /at least one/],
  [{ url: URL, locations: ["nowhere"] }, "locations[0]", /no location "nowhere"/],
  [{ url: URL, format: "teams" }, "format", /standard, slack, discord/],
])("%j is refused with its cause, and nothing is stored", async (body, path, message) => {
  expect(await relay.post("/v1/webhooks", body)).toMatchObject({
    status: 422,
    body: { errors: [{ path, message: expect.stringMatching(message) }] },
  });
  expect((await relay.get("/v1/webhooks")).body.data).toEqual([]);
});

test("nothing is sent to a private address that was stored while those were allowed", async () => {
  const fetched = vi.spyOn(globalThis, "fetch");
  onTestFinished(() => fetched.mockRestore());
  const { created } = await listen();
  const outcome = await send(env as Env, { ...created, url: "http://192.168.1.50/" }, { id: "msg_1", body: {} });
  expect(outcome).toMatchObject({ status: null, error: expect.stringMatching(/private or loopback/) });
  expect(fetched).not.toHaveBeenCalled();
});

test("one location's webhooks cannot use up the room of another's, or of those for all", async () => {
  const [full, other] = [await createStore(), await createStore()];
  for (let made = 0; made < 20; made++) await listen({ locations: [full.id] });
  const refused = await relay.post("/v1/webhooks", { url: URL, locations: [other.id, full.id] });
  expect(refused.body).toMatchObject({ code: "limit_reached", detail: expect.stringMatching(/20 webhooks/) });
  await listen({ locations: [other.id] });
  await listen();
});

describe("a key that is limited to some locations", () => {
  test("hears of those alone", async () => {
    const [own, other] = [await openStore(), await openStore()];
    const key = await keyFor(own.id);
    expect((await key.post("/v1/webhooks", { url: URL, locations: [own.id, other.id] })).status).toBe(403);
    const [limited, all] = [await listen({}, key), await listen()];
    expect(limited.created.locations).toEqual([own.id]);
    await other.agent.report("counter", "paper_out");
    await own.agent.report("counter", "paper_low");
    await Promise.all([all.heard(2), limited.heard(1)]);
    expect(limited.types()).toEqual(["printer.paper_low"]);
  });

  test("cannot list, test or delete a webhook that reaches further", async () => {
    const [own, other] = [await createStore(), await createStore()];
    const key = await keyFor(own.id);
    const wider = [await listen(), await listen({ locations: [own.id, other.id] })];
    const within = await listen({ locations: [own.id] });
    expect((await key.get("/v1/webhooks")).body.data.map(({ id }: Json) => id)).toEqual([within.id]);
    for (const { id, tries } of wider) {
      expect((await key.post(`/v1/webhooks/${id}/test`)).status).toBe(404);
      expect((await key.delete(`/v1/webhooks/${id}`)).status).toBe(404);
      expect(tries).toEqual([]);
    }
    expect((await key.delete(`/v1/webhooks/${within.id}`)).status).toBe(204);
  });
});

test("a later location is heard by webhooks for all, and not by those of an earlier one with its id", async () => {
  const earlier = await createStore();
  const [all, named] = [await listen({ events: ["agent.online"] }), await listen({ locations: [earlier.id] })];
  await earlier.addAgent();
  await Promise.all([all.heard(1), named.heard(2)]);
  await earlier.api.delete("");
  expect(await named.view()).toBeUndefined();

  await relay.post("/v1/locations", { id: earlier.id, name: "Again" });
  await earlier.addAgent();
  await all.heard(2);
  expect(all.accepted[1]?.id).not.toBe(all.accepted[0]?.id);
  expect(named.tries).toHaveLength(2);
});

test("a location that could not be told of a webhook is told later, and then sends what happened meanwhile", async () => {
  const store = await openStore();
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const broken = vi.spyOn(Outbox.prototype, "hold").mockImplementation(() => {
    throw new Error("The location is restarting");
  });
  const endpoint = await listen({ locations: [store.id] });
  broken.mockRestore();
  jumpClock(1000);
  await store.agent.report("counter", "paper_out");
  expect(endpoint.tries).toEqual([]);

  await evictDurableObject(directory());
  expect(await runDurableObjectAlarm(directory())).toBe(true);
  await endpoint.heard(1);
  expect(endpoint.types()).toEqual(["printer.paper_out"]);
});

test("a copy that was overtaken cannot bring a deleted webhook back", async () => {
  const store = await createStore();
  const endpoint = await listen({ locations: [store.id] });
  await relay.delete(`/v1/webhooks/${endpoint.id}`);
  await store.stub().holdWebhooks({ version: 1, endpoints: [{ ...endpoint.created, enabledAt: 0, recoveries: 0 }] });
  expect(await storedProgress(store, endpoint)).toBeUndefined();
});

test("a webhook reaches more locations than one request may call", async () => {
  await Promise.all(Array.from({ length: 100 }, (_, n) => relay.post("/v1/locations", { id: `a${n}`, name: "Early" })));
  const last = await createStore();
  const endpoint = await listen();
  await until(() => storedProgress(last, endpoint));
  await last.addAgent();
  await endpoint.heard(1);
  expect(endpoint.types()).toContain("agent.online");
});
