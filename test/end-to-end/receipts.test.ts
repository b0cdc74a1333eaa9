// Receipts through the built Worker on bare workerd, the built agent and a printer on a socket.
import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { previewBytes, previewSlip } from "../../shared/virtual-printer/preview.ts";
import { print } from "../shared/receipt/paper.ts";
import { SAMPLES } from "../shared/typeset/samples.ts";
import { loadAsset } from "../support/assets.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"till" | "kanji">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "shop", { till: {}, kanji: { profile: "code-soft-58-gb18030" } });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

const pixels = async (png: Uint8Array) => (await sharp(png).raw().toBuffer()).toString("base64");

async function assertSameAsLocal(receipt: unknown[], printer: "till" | "kanji", id: string) {
  const { bytes, profile, slips } = await print(receipt, { id });
  const { body: job } = await store.api.post("/jobs?wait=30", { receipt, printer });
  expect(job).toMatchObject({ state: "printed", warnings: [] });
  const drawSlip = async (slip) => pixels(await previewSlip(slip, { profile, loadAsset }));
  const printed = store.printers[printer].printer.slips.findLast(({ cut }) => cut);
  expect((await drawSlip(printed)) === (await drawSlip(slips[0]))).toBe(true);

  const wanted = await pixels((await previewBytes(bytes, { profile, loadAsset })).png);
  const previews = [
    await relay.api.post("/v1/preview", { receipt, profile: id }),
    await store.api.get(`/jobs/${job.id}/preview.png`),
  ];
  for (const preview of previews) expect((await pixels(preview.bytes)) === wanted).toBe(true);
}

test("every script reaches the printer and both previews just as the library encodes it", async () => {
  await assertSameAsLocal(Object.values(SAMPLES), "till", "code-soft-80");
});

test("a Kanji model gets Chinese as its own characters", async () => {
  await assertSameAsLocal(["宫保鸡丁 ¥192.00", "Crème"], "kanji", "code-soft-58-gb18030");
  expect(store.printers.kanji.printer.slips.flatMap(({ lines }) => lines)).toEqual(["宫保鸡丁 ¥192.00", "Crème"]);
});

test.each(["big5", "shift-jis", "euc-kr"])("the Worker has the table of %s", async (encoding) => {
  const [receipt, id] = [["牛肉 大 1", { type: "text", text: "山", size: 2 }], `code-soft-80-${encoding}`];
  const { bytes, profile, lines } = await print(receipt, { id });
  expect(lines).toEqual(["牛肉 大 1", "山"]);
  const preview = await relay.api.post("/v1/preview", { receipt, profile: id });
  const local = await previewBytes(bytes, { profile, loadAsset });
  expect((await pixels(preview.bytes)) === (await pixels(local.png))).toBe(true);
});

test("a character that no font has is a warning on the job", async () => {
  const { body } = await store.api.post("/jobs?wait=30", { receipt: ["a 𓀀"] });
  expect(body).toMatchObject({ state: "printed", warnings: [expect.stringContaining("U+13000")] });
});

test("what cannot print is a 422 with its block's path, and is not queued", async () => {
  const receipt = ["a", { type: "barcode", data: "A".repeat(20) }];
  const { status, body } = await store.api.post("/jobs", { receipt, printer: "kanji", reference: "wide" });
  expect([status, body.errors[0].path]).toEqual([422, "receipt[1].data"]);
  expect((await store.api.get("/jobs")).body.data.filter((job) => job.reference === "wide")).toEqual([]);
});
