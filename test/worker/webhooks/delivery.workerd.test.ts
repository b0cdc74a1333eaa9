import { runDurableObjectAlarm } from "cloudflare:test";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DAY, HOUR, MINUTE, SECOND } from "../../../shared/time.ts";
import { until } from "../../support/until.ts";
import { jumpClock, openStore, relay, type Store } from "../../support/workerd.ts";
import { caughtUp, type Listener, listen, storedProgress } from "./receiver.ts";

async function print(store: Store, reference = "A-1") {
  const { body } = await store.api.post("/jobs", { receipt: ["hello"], reference });
  await store.agent.print();
  return body;
}

/** The stored retry that is due first, once it has had this many tries. */
const retryAfter = (store: Store, endpoint: Listener, tries: number) =>
  until(async () => {
    const progress = await storedProgress(store, endpoint);
    return progress.reported && progress.retries.find((retry: { tries: number }) => retry.tries === tries);
  });

/** Evicts the location, and rings its alarm when the next try is due. */
async function sleepUntilRetry(store: Store, endpoint: Listener, tries: number) {
  const { dueAt } = await retryAfter(store, endpoint, tries);
  await store.evict();
  expect(await store.inside(({ storage }) => storage.getAlarm())).toBeLessThanOrEqual(Math.max(dueAt, Date.now()));
  jumpClock(dueAt - Date.now());
  await runDurableObjectAlarm(store.stub());
}

const references = (endpoint: Listener) => endpoint.accepted.map(({ body }) => body.data.reference);

test("job, printer and agent events arrive signed, in order and once, though the location sleeps between them", async () => {
  const store = await openStore();
  const endpoint = await listen();
  await store.evict();
  const { body: order } = await store.api.post("/orders", { id: "1001", items: [{ name: "Soup" }] });
  const delivery = await store.agent.next();
  for (const step of [
    () => store.agent.finish(delivery),
    () => store.agent.report("counter", "paper_out"),
    () => store.agent.close(),
  ]) {
    await caughtUp(store, endpoint);
    await store.evict();
    await step();
  }
  await endpoint.heard(6);

  expect(endpoint.types()).toEqual([
    ...["job.queued", "job.printing", "job.printed"],
    ...["printer.paper_out", "agent.offline", "printer.agent_offline"],
  ]);
  const listed = (await store.api.get("/events")).body.data.find(
    ({ type }: { type: string }) => type === "job.printed",
  );
  expect(endpoint.accepted[2]?.body).toEqual({
    type: "job.printed",
    timestamp: listed.at,
    data: {
      id: listed.id,
      location: store.id,
      printer: "counter",
      job: order.jobs[0].id,
      reference: order.jobs[0].reference,
      order: "1001",
      possibleDuplicate: false,
    },
  });
  expect(endpoint.accepted[3]?.body.data).toMatchObject({ printer: "counter", previous: "ready" });
  expect(new Set(endpoint.tries.map(({ id }) => id)).size).toBe(endpoint.tries.length);
});

test("an endpoint gets only the events that it asked for", async () => {
  const store = await openStore();
  const endpoint = await listen({ events: ["job.printed", "printer.*"] });
  await print(store);
  await store.agent.report("counter", "cover_open");
  await endpoint.heard(2);
  expect(endpoint.types()).toEqual(["job.printed", "printer.cover_open"]);
});

describe("an endpoint that is down", () => {
  test("shows as failing, and gets everything in order under the same ids when it is back", async () => {
    const store = await openStore();
    const endpoint = await listen({ events: ["job.printed"] });
    endpoint.respond = () => Promise.reject(new Error("Network connection lost."));
    await print(store, "first");
    await print(store, "second");
    await sleepUntilRetry(store, endpoint, 1);
    await retryAfter(store, endpoint, 2);
    const view = await endpoint.view();
    expect(view).toMatchObject({
      state: "failing",
      failingLocations: [store.id],
      lastError: expect.stringMatching(/could not be reached/),
    });
    expect(Date.parse(view.failingSince)).toBeLessThan((endpoint.tries[0]?.at ?? 0) + 4 * SECOND);

    endpoint.respond = () => 200;
    await sleepUntilRetry(store, endpoint, 2);
    await endpoint.heard(2);
    expect(references(endpoint)).toEqual(["first", "second"]);
    expect(new Set(endpoint.tries.slice(0, 3).map(({ id, init }) => `${id} ${init.body}`)).size).toBe(1);
    await expect.poll(endpoint.view).toMatchObject({ state: "ok", failingSince: null, lastError: null, dropped: 0 });
  });

  test("is tried from 5 s apart to an hour apart for three days, and what is then dropped is counted", async () => {
    const store = await openStore();
    const endpoint = await listen({ events: ["job.printed"] });
    endpoint.respond = () => 503;
    await print(store);
    await print(store);
    await store.agent.close();
    const start = Date.now();
    for (let tries = 1; Date.now() < start + 3 * DAY; tries++) await sleepUntilRetry(store, endpoint, tries);

    await expect.poll(endpoint.view).toMatchObject({ state: "failing", lastError: "It answered 503.", dropped: 2 });
    const pauses = endpoint.tries.slice(1).map(({ at }, index) => at - (endpoint.tries[index]?.at ?? 0));
    const expected = [5 * SECOND, 30 * SECOND, 2 * MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE];
    for (const [index, pause] of pauses.entries()) {
      expect(pause).toBeGreaterThanOrEqual(expected[index] ?? HOUR);
      expect(pause).toBeLessThan((expected[index] ?? HOUR) * 1.1 + 10 * SECOND);
    }
    expect(endpoint.tries.at(-1)?.at).toBeGreaterThan(start + 3 * DAY - 2 * HOUR);

    endpoint.respond = () => 200;
    await endpoint.test();
    await expect.poll(endpoint.view).toMatchObject({ state: "ok", dropped: 2 });
    await store.agent.connect();
    await print(store, "new");
    await expect.poll(() => references(endpoint)).toEqual([undefined, "new"]);
  });

  test("gets its backlog at once after a test gets through", async () => {
    const store = await openStore();
    const endpoint = await listen({ events: ["job.printed"] });
    endpoint.respond = () => new Response(null, { status: 429, headers: { "retry-after": "600" } });
    await print(store);
    expect((await retryAfter(store, endpoint, 1)).dueAt).toBeGreaterThan(Date.now() + 9 * MINUTE);
    expect(await endpoint.test()).toEqual({ delivered: false, status: 429, error: "It answered 429." });

    endpoint.respond = () => 200;
    expect(await endpoint.test()).toEqual({ delivered: true, status: 200, error: null });
    await expect.poll(endpoint.types).toEqual(["webhook.test", "job.printed"]);
    await expect.poll(endpoint.view).toMatchObject({ state: "ok" });
  });

  test("gets a long backlog in steps that fit the Free plan's 50 requests", async () => {
    const store = await openStore({ counter: "paper_out" });
    const endpoint = await listen();
    endpoint.respond = () => 503;
    for (let job = 0; job < 100; job++) await store.api.post("/jobs", { receipt: ["x"], reference: `${job}` });
    const stored = new Set<number>();
    endpoint.respond = async () => {
      stored.add((await storedProgress(store, endpoint)).cursor);
      return 200;
    };
    await store.pass(HOUR);
    await until(async () => (await store.pass(SECOND).then(() => endpoint.accepted.length)) >= 100);
    expect(references(endpoint)).toEqual(Array.from({ length: 100 }, (_, job) => `${job}`));
    // Progress is stored at the end of each step.
    expect(stored.size).toBe(Math.ceil(100 / 40));
  });
});

test("an event that the endpoint chokes on lets later ones pass, and is still tried again", async () => {
  const store = await openStore();
  const endpoint = await listen({ events: ["job.printed"] });
  endpoint.respond = ({ body }) => (body.data.reference === "odd" ? 500 : 200);
  await print(store, "odd");
  await print(store, "plain");
  await sleepUntilRetry(store, endpoint, 1);
  await sleepUntilRetry(store, endpoint, 2);
  await retryAfter(store, endpoint, 3);
  await store.pass(SECOND);
  await caughtUp(store, endpoint);
  expect(references(endpoint)).toEqual(["plain"]);
  expect(await endpoint.view()).toMatchObject({ state: "failing", lastError: "It answered 500." });

  endpoint.respond = () => 200;
  await sleepUntilRetry(store, endpoint, 3);
  await expect.poll(endpoint.view).toMatchObject({ state: "ok" });
  expect(references(endpoint)).toEqual(["plain", "odd"]);
});

test("events that were set aside during a spell of 500s follow as soon as one retry gets through", async () => {
  const store = await openStore();
  const endpoint = await listen({ events: ["job.printed"] });
  endpoint.respond = () => 500;
  await print(store, "first");
  await sleepUntilRetry(store, endpoint, 1);
  await sleepUntilRetry(store, endpoint, 2);
  await retryAfter(store, endpoint, 3);
  await print(store, "second");
  await retryAfter(store, endpoint, 1);
  endpoint.respond = () => 200;
  await sleepUntilRetry(store, endpoint, 1);
  await endpoint.heard(2);
  expect(references(endpoint)).toEqual(["second", "first"]);
});

test("an endpoint that never answers holds up no job, no deadline and no other endpoint, and then times out", async () => {
  const store = await openStore({ counter: "ready", bar: "paper_out" });
  const [silent, sound] = [await listen(), await listen({ events: ["job.printed", "job.expired"] })];
  let timeIsUp = false;
  const realTimeout = setTimeout;
  const timers = vi.spyOn(globalThis, "setTimeout").mockImplementation(((ring: () => void, ms: number) => {
    if (ms !== 15 * SECOND) return realTimeout(ring, ms);
    const timer = setInterval(() => timeIsUp && ring(), 5);
    return timer;
  }) as typeof setTimeout);
  onTestFinished(() => timers.mockRestore());
  silent.respond = ({ init: { signal } }) =>
    new Promise((_, reject) => signal?.addEventListener("abort", () => reject(signal.reason)));

  await print(store);
  await store.api.post("/jobs", { receipt: ["late"], printer: "bar", expiresIn: 2 });
  await store.pass(3 * SECOND);
  await sound.heard(2);
  expect(sound.types()).toEqual(["job.printed", "job.expired"]);
  expect(silent.tries).toHaveLength(1);

  timeIsUp = true;
  await expect.poll(silent.view).toMatchObject({ state: "failing", lastError: "It did not answer within 15 seconds." });
  expect(await sound.view()).toMatchObject({ state: "ok" });
});

test("a redirect is a failure, and is not followed", async () => {
  const endpoint = await listen();
  endpoint.respond = () => new Response(null, { status: 307, headers: { location: "https://elsewhere.test/" } });
  expect(await endpoint.test()).toMatchObject({
    delivered: false,
    error: expect.stringMatching(/307.*Redirects are not followed/),
  });
  expect(endpoint.tries.map(({ init }) => init.redirect)).toEqual(["manual"]);
});

test("410 switches an endpoint off at every location, until a test gets through", async () => {
  const [store, other] = [await openStore(), await openStore()];
  const endpoint = await listen({ events: ["job.printed"] });
  endpoint.respond = () => 410;
  await print(store, "refused");
  await expect.poll(endpoint.view).toMatchObject({ state: "disabled", lastError: expect.stringMatching(/410/) });
  await until(async () => !(await storedProgress(other, endpoint)));
  endpoint.respond = () => 200;
  await print(other, "while off");
  await store.pass(MINUTE);
  expect(endpoint.tries).toHaveLength(1);

  await endpoint.test();
  await print(store, "on again");
  await endpoint.heard(2);
  expect(references(endpoint)).toEqual([undefined, "on again"]);
  expect(await endpoint.view()).toMatchObject({ state: "ok", failingSince: null });
});

test("a deleted webhook gets no more events and no more retries", async () => {
  const store = await openStore();
  const endpoint = await listen({ events: ["job.printed"] });
  endpoint.respond = () => 503;
  await print(store);
  await retryAfter(store, endpoint, 1);
  expect((await relay.delete(`/v1/webhooks/${endpoint.id}`)).status).toBe(204);
  const tries = endpoint.tries.length;
  const witness = await listen({ events: ["job.printed"] });
  await store.evict();
  await store.pass(MINUTE);
  await print(store);
  await witness.heard(1);
  expect(endpoint.tries).toHaveLength(tries);
});
