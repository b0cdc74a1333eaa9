// Tillwire beside itself at a tenth of the size. A scripted agent stands at the WebSocket, so only the relay is timed.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import WebSocket from "ws";
import {
  connectPath,
  HEARTBEAT,
  type Hello,
  PROTOCOL_VERSION,
  type ReportedState,
  unpackDelivery,
} from "../../shared/protocol.ts";
import { sqliteSql } from "../simulation/sqlite.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { addHistory } from "../support/history.ts";
import { type Relay, startRelay } from "../support/relay.ts";
import { timed, timeRow } from "./figures.ts";
import { caller } from "./http.ts";
import type { Row } from "./row.ts";
import { ticketBody } from "./tickets.ts";

const [WARM_UP, ROUNDS] = [500, 1000];

export async function addLocation(relay: Relay, id: string) {
  await relay.api.post("/v1/locations", { id, name: id });
  const { code } = (await relay.api.post(`/v1/locations/${id}/pairing-codes`)).body;
  const { token } = (await relay.api.post("/v1/pair", { code })).body;
  const call = caller(relay.url, ADMIN_TOKEN);
  let socket: WebSocket;
  let inHand = "";
  let seq = 1;
  let delivered = () => {};
  return {
    call: (method: string, path: string, body?: string) => call(method, `/v1/locations/${id}${path}`, body),
    /** Call it before whatever sets the delivery off. */
    delivery: () => new Promise<void>((resolve) => (delivered = resolve)),
    finish: () =>
      socket.send(JSON.stringify({ type: "result", result: { delivery: inHand, outcome: "printed", at: Date.now() } })),
    report(state: ReportedState) {
      const status = { printer: "counter", state, confirms: true, seq: ++seq, at: Date.now() };
      socket.send(JSON.stringify({ type: "status", status }));
    },
    async connect() {
      const own = new WebSocket(relay.url + connectPath(id), { headers: { authorization: `Bearer ${token}` } });
      socket = own;
      const heartbeat = setInterval(() => own.send(HEARTBEAT.ping), HEARTBEAT.everyMs);
      own.on("close", () => clearInterval(heartbeat)).on("error", () => {});
      own.on("message", (data: Buffer, isBinary) => {
        if (!isBinary) return;
        inHand = unpackDelivery(data)?.id ?? "";
        delivered();
      });
      await once(own, "open");
      own.send(JSON.stringify(hello()));
      await once(own, "message");
    },
  };
}
type Location = Awaited<ReturnType<typeof addLocation>>;

function hello(): Hello {
  const status = { printer: "counter", state: "ready", confirms: true, seq: 1, at: Date.now() } as const;
  const printers = [{ id: "counter", address: "scripted", addedAt: 1, status }];
  const identity = { version: "0", platform: "scripted", run: "only", earlierRuns: [] };
  return {
    type: "hello",
    protocol: PROTOCOL_VERSION,
    now: Date.now(),
    ...identity,
    printers,
    active: [],
    results: [],
    missed: [],
  };
}

/** Gives the time from the POST to the delivery. */
async function print(location: Location, ticket: number): Promise<number> {
  const [body, delivery] = [ticketBody(ticket), location.delivery()];
  let posted: Promise<{ id: string }> | undefined;
  const time = await timed(() => {
    posted = location.call("POST", "/jobs", body);
    return delivery;
  });
  location.finish();
  assert.equal((await location.call("GET", `/jobs/${(await posted)?.id}?wait=30`)).state, "printed");
  return time;
}

/** Runs each side in turn, and gives each side's times by their names. */
async function inTurns<Side>(sides: Side[], measure: (side: Side, round: number) => Promise<Record<string, number>>) {
  const times = sides.map((): Record<string, number[]> => ({}));
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    // Whichever goes first is a little quicker, so they swap.
    for (const [index, side] of round % 4 < 2 ? sides.entries() : [...sides.entries()].reverse()) {
      for (const [name, time] of Object.entries(await measure(side, round))) {
        const own = times[index] ?? {};
        own[name] ??= [];
        if (round >= WARM_UP) own[name].push(time);
      }
    }
  }
  return times;
}

async function withRelays(work: (relays: Relay[]) => Promise<Row[]>): Promise<Row[]> {
  const relays = [await startRelay(), await startRelay()];
  try {
    return await work(relays);
  } finally {
    for (const relay of relays) await relay.close();
  }
}

async function busyLocation(relay: Relay, queued: number): Promise<Location> {
  const location = await addLocation(relay, "busy");
  await location.connect();
  await print(location, 0);
  await relay.stop();
  const folder = join(relay.data, "tillwire-Location");
  const file = readdirSync(folder).find((name) => /^[0-9a-f]{64}\.sqlite$/.test(name)) ?? "";
  const database = new DatabaseSync(join(folder, file));
  addHistory(sqliteSql(database), { printed: queued * 10, queued });
  database.close();
  await relay.start();
  await Promise.all([location.delivery(), location.connect()]);
  assert.equal((await location.call("GET", "/printers/counter")).queued, queued - 1);
  return location;
}

export const benchHistory = () =>
  withRelays(async ([one, other]) => {
    const sides = [await busyLocation(one as Relay, 10_000), await busyLocation(other as Relay, 1000)];
    // One job leaves and one joins in each round, so the queue keeps its length.
    const [large = {}, small = {}] = await inTurns(sides, async (location, round) => {
      const [body, delivery] = [ticketBody(round), location.delivery()];
      const list = async (query: string) => assert.equal((await location.call("GET", `/jobs${query}`)).data.length, 50);
      return {
        Dispatching: await timed(() => Promise.all([location.finish(), delivery])),
        Accepting: await timed(() => location.call("POST", "/jobs", body)),
        Listing: await timed(() => list(round % 2 ? "" : "?state=queued")),
        "Listing printed jobs": await timed(() => list("?state=printed")),
      };
    });
    return Object.entries(large).map(([name, times]) =>
      timeRow(`${name} with 10,000 queued and 100,000 in history`, times, ["a tenth of each", small[name] ?? []], 1.3),
    );
  });

export const benchLocations = () =>
  withRelays(async (relays) => {
    const sides: Location[] = [];
    for (const [index, count] of [200, 20].entries()) {
      for (let number = 0; number < count; number++) {
        sides[index] = await addLocation(relays[index] as Relay, `store-${number}`);
        await sides[index].connect();
      }
    }
    const [many, few] = await inTurns(sides, async (location, round) => ({ time: await print(location, round) }));
    const { data } = (await (relays[0] as Relay).api.get("/v1/locations")).body;
    assert.equal(data.filter(({ agentsOnline }: { agentsOnline: number }) => agentsOnline).length, 200);
    return [timeRow("POST to the agent with 200 locations connected", many?.time ?? [], ["20", few?.time ?? []], 1.3)];
  });
