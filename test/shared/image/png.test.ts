import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openImage } from "../../../shared/image/format.ts";
import { imageSize, imageToBitmap } from "../../../shared/image/picture.ts";
import { disagreement, photo, seeded } from "./judge.ts";
import { chunk, pngFile } from "./png-file.ts";

const KINDS = [
  ...[1, 2, 4, 8, 16].map((depth) => ({ name: "grey", type: 0, channels: 1, depth })),
  ...[8, 16].map((depth) => ({ name: "colour", type: 2, channels: 3, depth })),
  ...[1, 2, 4, 8].map((depth) => ({ name: "palette", type: 3, channels: 1, depth })),
  ...[8, 16].map((depth) => ({ name: "grey with alpha", type: 4, channels: 2, depth })),
  ...[8, 16].map((depth) => ({ name: "colour with alpha", type: 6, channels: 4, depth })),
];
const ADAM7 = ["0088", "4088", "0448", "2044", "0224", "1022", "0112"].map((pass) => [...pass].map(Number));

/** Any bytes at all are valid rows, so long as each starts with a filter's number. */
function randomPng({ type, channels, depth }, seed) {
  const random = seeded(seed * 7919);
  const bytes = (length) => Buffer.from(Array.from({ length }, () => random(256)));
  const [width, height, interlaced] = [1 + random(20), 1 + random(20), seed % 2 === 1];
  const rows = [];
  for (const [left, top, across, down] of interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    const length = Math.ceil((Math.ceil((width - left) / across) * channels * depth) / 8);
    for (let y = top; y < height && length > 0; y += down) rows.push(Buffer.of(random(5)), bytes(length));
  }
  const before = [];
  if (type === 3) before.push(chunk("PLTE", bytes(3 << depth)));
  if (type === 3 && seed % 3) before.push(chunk("tRNS", bytes(1 + random(1 << depth))));
  return pngFile({ width, height, type, depth, interlaced, before, rows: Buffer.concat(rows) });
}

test.each(KINDS)("$depth-bit $name decodes as libvips decodes it, interlaced or not", async (kind) => {
  for (let seed = 0; seed < 24; seed++) {
    expect((await disagreement(randomPng(kind, seed))).worst, `seed ${seed}`).toBeLessThan(3);
  }
});

test("a large file with many chunks decodes as libvips decodes it", async () => {
  const file = await photo(700, 500).png({ adaptiveFiltering: true, progressive: true }).toBuffer();
  expect((await disagreement(file)).worst).toBeLessThan(2);
});

test.each([
  ["2-bit grey", { type: 0, depth: 2 }, [0, 1], [0b01_00_0000]],
  ["16-bit grey", { type: 0, depth: 16 }, [0, 7], [0, 7, 0, 8]],
  ["8-bit colour", { type: 2, depth: 8 }, [0, 0, 0, 0, 0, 1], [0, 0, 1, 0, 0, 0]],
  ["16-bit colour", { type: 2, depth: 16 }, [0, 1, 0, 2, 0, 3], [0, 1, 0, 2, 0, 3, 0, 1, 0, 2, 0, 4]],
])("the one transparent colour of %s is white", (_, kind, clear, row) => {
  const file = pngFile({ width: 2, height: 1, ...kind, before: [chunk("tRNS", clear)], rows: Buffer.of(0, ...row) });
  expect([...openImage(file).decode().pixels]).toEqual([255, 0]);
});

describe("a bomb", () => {
  test("that admits its size is refused from the header", () => {
    expect(imageSize(pngFile({ width: 50_000, height: 50_000 })).message).toMatch(/50000 x 50000.*10 megapixels/);
    expect(imageSize(pngFile({ width: 4_000_000_000, height: 1 })).ok).toBe(false);
    expect(imageSize(pngFile({ width: 10_000_000, height: 1 })).message).toMatch(/one side/);
    expect(imageSize(pngFile({ width: 4000, height: 2500 }))).toEqual({ ok: true, width: 4000, height: 2500 });
  });

  test("behind a small header is refused, but a few spare bytes are not", () => {
    const deflated = deflateSync(Buffer.alloc(20_000_000));
    const draw = (more) => imageToBitmap(pngFile({ width: 8, height: 1, ...more }), { maxWidth: 576 });
    // It is broken further on, where inflating must never get.
    expect(draw({ deflated: deflated.fill(0xff, 5000) }).message).toMatch(/far more pixels than its header/);
    expect(draw({ rows: Buffer.alloc(100) }).bitmap.data).toEqual(Uint8Array.of(0xff));
  });
});

test("a changed byte, missing rows and a missing palette are each named", () => {
  const message = (file) => imageToBitmap(file, { maxWidth: 576 }).message;
  const changed = pngFile({ width: 1, height: 1, rows: Buffer.of(0, 0) });
  changed[changed.length - 20] ^= 1;
  expect(message(changed)).toMatch(/IDAT checksum/);
  expect(message(pngFile({ width: 1, height: 2, rows: Buffer.of(0, 0) }))).toMatch(/fewer rows/);
  expect(message(pngFile({ width: 1, height: 1, type: 3, rows: Buffer.of(0, 0) }))).toMatch(/no palette/);
});

test("damaged pixels under a good checksum give a picture or a message", () => {
  const random = seeded(5);
  const good = deflateSync(Buffer.from(Array.from({ length: 41 * 40 }, () => random(5))));
  const outcomes = new Set();
  for (let run = 0; run < 1000; run++) {
    const deflated = Buffer.from(good);
    deflated[random(run % 2 ? 40 : good.length)] = random(256);
    const result = imageToBitmap(pngFile({ width: 40, height: 40, deflated }), { maxWidth: 576 });
    outcomes.add(result.ok || result.message.split(":")[0]);
  }
  expect(outcomes).toEqual(new Set([true, "The PNG file is damaged"]));
});
