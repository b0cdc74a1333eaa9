import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import type { Json } from "../support/api.ts";
import { listenOnLoopback } from "../support/ports.ts";
import { openStore, type Relay, startRelay, until } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"kitchen">>>;

beforeAll(async () => {
  relay = await startRelay({ TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "1" });
  store = await openStore(relay, "main-street", { kitchen: {} });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

/** A receiver on loopback that verifies each request. A `status` of `null` leaves requests unanswered. */
async function receiver(events: string[], status: number | null) {
  const state = { status, tries: [] as { id: string; path?: string; body: Json; status: number | null }[] };
  const server = createServer(async (request, response) => {
    const body = new Webhook(created.secret).verify(await text(request), request.headers as Json);
    state.tries.push({ id: String(request.headers["webhook-id"]), path: request.url, body, status: state.status });
    if (state.status) response.writeHead(state.status, { location: "/moved" }).end();
  });
  const port = await listenOnLoopback(server);
  const url = `http://127.0.0.1:${port}/hook`;
  const { body: created } = await relay.api.post("/v1/webhooks", { url, events });
  onTestFinished(async () => {
    await relay.api.delete(`/v1/webhooks/${created.id}`);
    server.close().closeAllConnections();
  });
  const view = async () => (await relay.api.get("/v1/webhooks")).body.data.find(({ id }: Json) => id === created.id);
  return Object.assign(state, { id: created.id, view });
}

const print = async (reference: string) =>
  expect((await store.api.post("/jobs?wait=30", { receipt: ["Żurek"], reference })).body.state).toBe("printed");

test("events that were failing or under way when the relay was killed arrive after it starts again", async () => {
  const [down, hanging] = [await receiver(["job.*"], 503), await receiver(["job.*"], null)];
  await print("Crème 1");
  await print("寿司 2");
  await expect.poll(down.view).toMatchObject({ state: "failing", lastError: "It answered 503." });
  await until("a request hangs", () => hanging.tries.length > 0);

  await relay.stop("SIGKILL");
  down.status = hanging.status = 200;
  await relay.start();

  const expected = ["Crème 1", "寿司 2"].flatMap((reference) =>
    ["job.queued", "job.printing", "job.printed"].map((type) => `${type} ${reference}`),
  );
  for (const { tries, view } of [down, hanging]) {
    const accepted = () => tries.filter(({ status }) => status === 200);
    await expect.poll(() => accepted().map(({ body }) => `${body.type} ${body.data.reference}`)).toEqual(expected);
    expect(accepted()[0]?.id).toBe(tries[0]?.id);
    await expect.poll(view).toMatchObject({ state: "ok" });
  }
});

test("a redirect is not followed", async () => {
  const moved = await receiver(["job.failed"], 307);
  expect((await relay.api.post(`/v1/webhooks/${moved.id}/test`)).body).toMatchObject({ delivered: false, status: 307 });
  expect(moved.tries.map(({ path }) => path)).toEqual(["/hook"]);
});

test("a retry survives a kill with no agent or request to wake its location", async () => {
  const down = await receiver(["agent.offline"], 503);
  await store.agent().stop();
  await expect.poll(down.view).toMatchObject({ state: "failing" });
  await relay.stop("SIGKILL");
  down.status = 200;
  await relay.start();
  await until("it has arrived", () => down.tries.some(({ status }) => status === 200));
  expect(new Set(down.tries.map(({ id }) => id)).size).toBe(1);
});
