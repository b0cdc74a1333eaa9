// What people do about tickets, and what can go wrong with the agent's files, through the built commands.
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { WebSocket } from "ws";
import { encodeEntries } from "../../agent/journal/format.ts";
import { CLOSE, connectPath, PAIR_PATH, PROTOCOL_VERSION } from "../../shared/protocol.ts";
import type { VirtualPrinter } from "../../shared/virtual-printer/printer.ts";
import { runCommand } from "../support/command.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"kitchen">>>;
let kitchen: VirtualPrinter;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "harbour", { kitchen: { quirks: { oneClient: true } } });
  kitchen = store.printers.kitchen.printer;
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

const post = async (path: string, body?: object) => (await store.api.post(path, body)).body;
const read = async (id: string, wait = 0) => (await store.api.get(`/jobs/${id}?wait=${wait}`)).body;
const slipsWith = (text: string) =>
  kitchen.slips.map(({ lines }) => lines.map((line) => line.trim())).filter((lines) => lines.includes(text));
const raw = (text: string) => Buffer.from(text, "latin1").toString("base64");

test.each([
  ["receipt", { receipt: ["receipt", { type: "drawer" }] }],
  ["raw", { raw: raw("\x1b@raw\n\x1bd\x06\x1dV\x01\x1bp\0\x19\xfa") }],
])("a reprint of a %s job is marked on each copy, and leaves the drawer shut", async (text, body) => {
  const pulses = kitchen.pulses.length;
  const { id } = await post("/jobs?wait=30", { ...body, copies: 2 });
  expect(await post(`/jobs/${id}/reprint?wait=30`)).toMatchObject({
    state: "printed",
    reprintOf: id,
    possibleDuplicate: true,
  });
  expect(slipsWith(text).map(([first]) => first)).toEqual([text, text, "REPRINT", "REPRINT"]);
  expect(kitchen.pulses).toHaveLength(pulses + 1);
});

test("jobs that are canceled or cleared while the paper is out never print", async () => {
  kitchen.setPaper("out");
  const ids = [];
  for (let count = 0; count < 3; count++) ids.push((await post("/jobs", { receipt: ["unwanted"] })).id);
  await expect.poll(async () => (await store.api.get("/printers/kitchen")).body.queued).toBe(3);
  expect(await post(`/jobs/${ids[0]}/cancel`)).toMatchObject({ state: "canceled" });
  expect(await post("/printers/kitchen/clear")).toEqual({ canceled: 2 });
  kitchen.setPaper("ok");
  expect(await post("/jobs?wait=30", { receipt: ["wanted"] })).toMatchObject({ state: "printed" });
  expect(slipsWith("unwanted")).toEqual([]);
});

test("a cutter that jams in mid-job is recovered through the API, and the job prints once", async () => {
  kitchen.jamNextCut();
  const { id } = await post("/jobs", { receipt: ["jammed"] });
  await expect.poll(() => read(id)).toMatchObject({ state: "printing", waitingFor: "cutter_jam" });
  await post("/printers/kitchen/recover");
  expect(await read(id, 30)).toMatchObject({ state: "printed", attempts: 1 });
  expect(slipsWith("jammed")).toHaveLength(1);
});

test("a second agent on the same data refuses to start, and the first prints on", async () => {
  const second = await runCommand(["agent", "run", "--data", store.data]);
  expect(second).toEqual({ code: 1, output: expect.stringContaining("already running") });
  expect(await post("/jobs?wait=30", { receipt: ["still here"] })).toMatchObject({ state: "printed" });
});

test("an agent that loses its journal in mid-job says so, and the ticket comes again under a banner", async () => {
  kitchen.endPaperAfter(1);
  const { id } = await post("/jobs", { receipt: ["forgotten", "the rest"] });
  await expect.poll(() => read(id)).toMatchObject({ state: "printing", waitingFor: "paper_out" });
  await store.agent().stop("SIGKILL");
  rmSync(join(store.data, "journal"));
  store.startAgent();
  await store.agent().waitFor(/journal was lost or damaged/);
  kitchen.setPaper("ok");
  expect(await read(id, 30)).toMatchObject({ state: "printed", attempts: 2, possibleDuplicate: true });
  expect(slipsWith("forgotten").map(([first]) => first)).toEqual(["forgotten", "REPRINT"]);
});

test.each([
  ["journal", encodeEntries([{ type: "journal", version: 2, runs: [] }]).text],
  ["settings.json", '{ "version": 2 }'],
])("a %s from a newer release is refused by name, and left as it is", async (name, newer) => {
  await store.agent().stop();
  const path = join(store.data, name);
  const own = readFileSync(path);
  writeFileSync(path, newer);
  const refused = await runCommand(["agent", "run", "--data", store.data]);
  expect(refused).toEqual({
    code: 1,
    output: expect.stringContaining("newer Tillwire (format 2). Update this agent."),
  });
  expect(readFileSync(path, "utf8")).toBe(newer);
  writeFileSync(path, own);
});

test("an agent that speaks a newer protocol is turned away, with the way out", async () => {
  const { code } = await post("/pairing-codes");
  const { token } = (await relay.api.as(null).post(PAIR_PATH, { code })).body;
  const socket = new WebSocket(relay.url + connectPath("harbour"), { headers: { authorization: `Bearer ${token}` } });
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", protocol: PROTOCOL_VERSION + 1 }));
  const [closeCode, reason] = await once(socket, "close");
  expect([closeCode, String(reason)]).toEqual([CLOSE.unsupported, expect.stringContaining("update the relay")]);
});
