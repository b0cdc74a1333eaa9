import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"kitchen" | "bar">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "main-street", { kitchen: {}, bar: {} });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

const print = async (body: object, wait = 30) => (await store.api.post(`/jobs?wait=${wait}`, body)).body;
const finished = async (id: string) => (await store.api.get(`/jobs/${id}?wait=30`)).body;
const stateOf = async (printer: string) => (await store.api.get(`/printers/${printer}`)).body.state;
const slipsWith = (printer: "kitchen" | "bar", text: string) =>
  store.printers[printer].printer.slips.map(({ lines }) => lines.join("\n")).filter((slip) => slip.includes(text));

test("a receipt comes out, and only then is it called printed", async () => {
  const job = await print({ receipt: ["Crème brûlée €13.00", "Żurek"] });
  expect(job).toMatchObject({ state: "printed", printer: "kitchen", attempts: 1, possibleDuplicate: false });
  expect(slipsWith("kitchen", "Crème brûlée €13.00\nŻurek")).toHaveLength(1);
});

test("paper-out shows in the API and holds that printer's queue alone, until the paper is back", async () => {
  store.printers.kitchen.printer.setPaper("out");
  await expect.poll(() => stateOf("kitchen")).toBe("paper_out");
  const held = [await print({ receipt: ["held 1"] }, 0), await print({ receipt: ["held 2"] }, 0)];
  expect(held).toMatchObject(Array(2).fill({ state: "queued", waitingFor: "paper_out" }));
  expect(await print({ receipt: ["a drink"], printer: "bar" })).toMatchObject({ state: "printed" });
  await expect.poll(async () => (await relay.api.get("/v1/locations")).body.data[0].health).toBe("warning");
  expect(Buffer.from(store.printers.kitchen.printer.received).includes("held")).toBe(false);

  store.printers.kitchen.printer.setPaper("ok");
  expect(await finished(held[1].id)).toMatchObject({ state: "printed" });
  expect(slipsWith("kitchen", "held").map((slip) => slip.trim())).toEqual(["held 1", "held 2"]);
});

test("paper that ends in mid-job gives one whole slip after the reload", async () => {
  store.printers.kitchen.printer.endPaperAfter(2);
  const { id } = await print({ receipt: ["long 1", "long 2", "long 3", "long 4"] }, 0);
  await expect
    .poll(async () => (await store.api.get(`/jobs/${id}`)).body)
    .toMatchObject({ state: "printing", waitingFor: "paper_out" });
  store.printers.kitchen.printer.setPaper("ok");
  expect(await finished(id)).toMatchObject({ state: "printed", attempts: 1 });
  expect(
    slipsWith("kitchen", "long")
      .join("\n")
      .match(/long \d/g),
  ).toEqual(["long 1", "long 2", "long 3", "long 4"]);
});

test("a jammed cutter is recovered through the API", async () => {
  store.printers.bar.printer.jamCutter();
  const { id } = await print({ receipt: ["after the jam"], printer: "bar" }, 0);
  await expect.poll(() => stateOf("bar")).toBe("cutter_jam");
  expect((await store.api.post("/printers/bar/recover")).status).toBe(202);
  expect(await finished(id)).toMatchObject({ state: "printed" });
  expect(slipsWith("bar", "after the jam")).toHaveLength(1);
});

test("text in other scripts is drawn by the deployed bundle", async () => {
  expect(await print({ receipt: ["شاورما دجاج", "宫保鸡丁", "ผัดไทย"] })).toMatchObject({
    state: "printed",
    warnings: [],
  });
});

const samples = process.env.TILLWIRE_SAMPLES;
test.skipIf(!samples)("another library's raw job reaches the printer whole", async () => {
  const raw = readFileSync(`${samples}/escpos/escpos-php-receipt-with-logo.bin`);
  expect(await print({ raw: raw.toString("base64") })).toMatchObject({ state: "printed" });
  expect(Buffer.from(store.printers.kitchen.printer.received).includes(raw)).toBe(true);
});

test("jobs and their deadlines outlive a relay that is killed", async () => {
  await store.agent().stop();
  await expect.poll(() => stateOf("kitchen")).toBe("agent_offline");
  const kept = await print({ receipt: ["survivor"] }, 0);
  const brief = await print({ receipt: ["too late"], expiresIn: 3 }, 0);
  await relay.stop("SIGKILL");
  await relay.start();
  expect(await finished(brief.id)).toMatchObject({ state: "expired", error: { code: "expired" } });
  store.startAgent();
  expect(await finished(kept.id)).toMatchObject({ state: "printed", possibleDuplicate: false });
  expect([slipsWith("kitchen", "survivor").length, slipsWith("kitchen", "too late").length]).toEqual([1, 0]);
});
