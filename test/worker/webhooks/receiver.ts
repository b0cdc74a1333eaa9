// Endpoints for tests in workerd. `fetch` is replaced for good, so nothing is ever connected to.
import { Webhook } from "standardwebhooks";
import { afterEach } from "vitest";
import type { Json } from "../../support/api.ts";
import { until } from "../../support/until.ts";
import { relay, type Store } from "../../support/workerd.ts";

interface Received {
  id: string;
  at: number;
  body: Json;
  init: RequestInit;
}
type Respond = (request: Received) => number | Response | Promise<number | Response>;

const listeners = new Map<string, (init: RequestInit) => Promise<Response>>();

globalThis.fetch = async (url, init = {}) => {
  const listener = listeners.get(String(url));
  if (!listener) throw new Error(`Nothing listens at ${url}`);
  return listener(init);
};

afterEach(async () => {
  for (const { id } of (await relay.get("/v1/webhooks")).body.data) await relay.delete(`/v1/webhooks/${id}`);
});

/** Creates a webhook whose endpoint checks each signature, and answers 204 until `respond` is changed. */
export async function listen(settings: Json = {}, api = relay) {
  const { url = `https://${crypto.randomUUID()}.test/hook` } = settings;
  const created = await api.post("/v1/webhooks", { ...settings, url });
  if (created.status !== 201) throw new Error(created.body.detail);
  const endpoint = {
    id: created.body.id as string,
    created: created.body,
    respond: (() => 204) as Respond,
    /** Every try, whatever it was answered with. */
    tries: [] as Received[],
    accepted: [] as Received[],
    types: () => endpoint.accepted.map(({ body }) => body.type),
    heard: (count: number) => until(() => endpoint.accepted.length >= count),
    view: async () => (await relay.get("/v1/webhooks")).body.data.find(({ id }: Json) => id === endpoint.id),
    test: async () => (await relay.post(`/v1/webhooks/${endpoint.id}/test`)).body,
  };
  listeners.set(url, async (init) => {
    const headers = init.headers as Record<string, string>;
    const body = new Webhook(created.body.secret).verify(init.body as string, headers);
    const request = { id: headers["webhook-id"] ?? "", at: Date.now(), body, init };
    endpoint.tries.push(request);
    const answer = await endpoint.respond(request);
    const response = typeof answer === "number" ? new Response(null, { status: answer }) : answer;
    if (response.ok) endpoint.accepted.push(request);
    return response;
  });
  return endpoint;
}
export type Listener = Awaited<ReturnType<typeof listen>>;

/** An endpoint's place in a location's log as it is stored, which is what outlives an eviction. */
export async function storedProgress(store: Pick<Store, "inside">, { id }: Listener) {
  const query = "SELECT record FROM settings WHERE id = 'webhooks'";
  const [row] = await store.inside(({ storage }) => storage.sql.exec<{ record: string }>(query).toArray());
  return row && JSON.parse(row.record).value.feeds.find(({ endpoint }: Json) => endpoint.id === id)?.progress;
}

/** Waits until the location has stored that the endpoint is done with its latest event. */
export async function caughtUp(store: Pick<Store, "inside" | "api">, endpoint: Listener) {
  const last = Number((await store.api.get("/events?limit=1")).body.data[0].id.slice("evt_".length));
  await until(async () => {
    const progress = await storedProgress(store, endpoint);
    return progress?.cursor === last && progress.reported !== null;
  });
}
