// Printers' misbehaviour, with bytes from the real encoder.
import sharp from "sharp";
import { expect, test } from "vitest";
import { MINUTE, SECOND } from "../../../shared/time.ts";
import { CUT } from "../../agent/counter.ts";
import { openCorner, rawJob, receipt } from "./corner.ts";

const BLACK = { width: 512, height: 989, channels: 3, background: "black" } as const;
const picture = receipt(
  "top",
  { type: "image", data: (await sharp({ create: BLACK }).png().toBuffer()).toString("base64") },
  "end",
);

test.each([true, "wait"] as const)(
  "a fault on an idle printer shows within 5 s, and a till still gets its only connection (%s)",
  async (oneClient) => {
    const { clock, kitchen, stateOf } = await openCorner({ quirks: { oneClient } });
    let refused = 0;
    for (let round = 0; round < 40; round++) {
      await clock.pass(round * 83);
      const till = kitchen.connect({ data() {}, drain() {}, close() {} });
      if (!till?.write(Uint8Array.of(0))) refused++;
      till?.end();
      kitchen.setCover(round % 2 === 0);
      const shown = round % 2 === 0 ? "cover_open" : "ready";
      expect(await clock.pass(5 * SECOND, () => stateOf("kitchen") === shown)).toBe(true);
    }
    expect(refused).toBeLessThanOrEqual(1);
  },
);

test("a fault in mid-job shows at once", async () => {
  const { clock, kitchen, order, job } = await openCorner({ speed: 5 });
  const id = await order("soup");
  kitchen.setCover(true);
  await clock.pass(100);
  expect(job(id)).toMatchObject({ state: "printing", waitingFor: "cover_open" });
});

test.each([{ quirks: { asb: false } }, { kind: "serial" }] as const)(
  "the agent's own requests never land inside an image (%o)",
  async (hardware) => {
    const [plain, asked] = [await openCorner({ kind: "one-way" }), await openCorner({ ...hardware, speed: 20 })];
    for (const { store, order } of [plain, asked]) {
      await order(picture);
      await store.drain();
    }
    expect(asked.paper()).toEqual(["top / end"]);
    expect(asked.kitchen.slips).toEqual(plain.kitchen.slips);
  },
);

test("after a break inside a receipt's image, its reprint is whole", async () => {
  const { store, kitchen, order, job } = await openCorner();
  kitchen.cutLinkAfter(20_000);
  const id = await order(picture);
  await store.drain();
  expect(job(id)).toMatchObject({ state: "printed", attempts: 2 });
  const { lines = [], items = [] } = kitchen.slips.at(-1) ?? {};
  expect(lines.map((line) => line.trim())).toEqual(["REPRINT", expect.any(String), "top", "end"]);
  expect(items.reduce((rows, item) => rows + (item.kind === "image" ? item.height : 0), 0)).toBe(989);
});

test("status requests in a raw job, even in its pixels, neither confirm it early nor hide that the paper ended", async () => {
  const { store, clock, kitchen, order, job, paper } = await openCorner({ quirks: { asb: false } });
  kitchen.endPaperAfter(2);
  const id = await order(rawJob(`\x1dr\x01one\n\x1dr\x01\x1dv0\0\x03\0\x02\0\x10\x04\x01\x10\x04\x04two\n${CUT}`));
  await clock.pass(10 * MINUTE);
  expect(job(id)).toMatchObject({ state: "printing", waitingFor: "paper_out" });
  kitchen.setPaper("ok");
  await store.drain();
  expect([job(id)?.state, paper()]).toEqual(["printed", ["one / two"]]);
});
