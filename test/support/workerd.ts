// The real Worker in workerd, with a scripted agent, eviction between steps, and a clock that tests move.
import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env, exports } from "cloudflare:workers";
import type { Pairing, ReportedState } from "../../shared/protocol.ts";
import { directoryOf, type Env, locationOf } from "../../worker/env.ts";
import { ADMIN_TOKEN, client } from "./api.ts";
import { ScriptedAgent } from "./scripted-agent.ts";

export const ORIGIN = "https://relay.test";
export const send = (request: Request): Promise<Response> => exports.default.fetch(request);
export const relay = client(ORIGIN, ADMIN_TOKEN, send);
export const directory = () => directoryOf(env as Env);

// Tests and objects share one isolate, so they share this clock. It runs on, and only ever jumps forward.
const realNow = Date.now;
let ahead = 0;
Date.now = () => realNow() + ahead;

/** Moves the clock and rings no alarm, as when alarms are late. */
export function jumpClock(ms: number): void {
  ahead += Math.max(0, ms);
}

const agents = new Map<string, ScriptedAgent>();
let heartbeatsFollowClock = false;

/** The platform stamps heartbeats by the real clock, which would make every agent look silent after a jump. */
function followClock(state: DurableObjectState): void {
  if (heartbeatsFollowClock) return;
  heartbeatsFollowClock = true;
  Object.getPrototypeOf(state).getWebSocketAutoResponseTimestamp = (socket: WebSocket) =>
    new Date(agents.get(socket.deserializeAttachment().agent)?.silentSince ?? Date.now());
}

/** A location that exists already. */
export function storeAt(id: string) {
  const api = relay.at(`/v1/locations/${id}`);
  const stub = () => locationOf(env as Env, id);
  const inside = <T>(work: (state: DurableObjectState) => T | Promise<T>): Promise<T> =>
    runInDurableObject(stub(), (_, state) => work(state));
  const agentFor = (pairing: Pairing, printers: Record<string, ReportedState>) => {
    const agent = new ScriptedAgent(pairing, printers, (path, headers) =>
      send(new Request(ORIGIN + path, { headers })),
    );
    agents.set(agent.id, agent);
    return agent;
  };
  return {
    id,
    api,
    stub,
    /** Runs in the object, for a look at its storage. */
    inside,
    /** The object loses its memory, and its sockets hibernate. */
    evict: () => evictDurableObject(stub()),
    /** Moves the clock, ringing each alarm on the way. With an agent online that is one a minute: for days, close it first. */
    async pass(ms: number) {
      const end = Date.now() + ms;
      for (let rung = 0; rung < 5000; rung++) {
        const at = await inside((state) => state.storage.getAlarm());
        if (at === null || at > Math.max(end, Date.now())) return jumpClock(end - Date.now());
        jumpClock(at - Date.now());
        await runDurableObjectAlarm(stub());
      }
      throw new Error("The alarm keeps ringing");
    },
    /** An agent that is not connected yet. */
    agentFor,
    /** Pairs an agent and connects it, with these printers in these states. */
    async addAgent(printers: Record<string, ReportedState> = { counter: "ready" }) {
      const { code } = (await api.post("/pairing-codes")).body;
      const agent = agentFor((await relay.as(null).post("/v1/pair", { code })).body, printers);
      await agent.connect();
      return agent;
    },
  };
}

let stores = 0;

/** A new location with no agent. */
export async function createStore(details: object = {}) {
  const id = `store-${++stores}-${crypto.randomUUID().slice(0, 8)}`;
  const created = await relay.post("/v1/locations", { id, name: `Store ${stores}`, ...details });
  if (created.status !== 201) throw new Error(created.body.detail);
  const store = storeAt(id);
  await store.inside(followClock);
  return store;
}

/** A new location with a connected agent. */
export async function openStore(printers?: Record<string, ReportedState>, details?: object) {
  const store = await createStore(details);
  return { ...store, agent: await store.addAgent(printers) };
}
export type Store = Awaited<ReturnType<typeof openStore>>;
