// Peak memory of the built Worker on its largest inputs. Linux only. After `npm run build`: node test/bench/memory.ts
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import sharp from "sharp";
import type { FontFile } from "../../shared/typeset/families.ts";
import { startRelay } from "../support/relay.ts";
import type { Row } from "./row.ts";

const LIMIT_MB = 128;
const MB = 1024 * 1024;
/** Exactly 10 megapixels. */
const [WIDTH, HEIGHT] = [4000, 2500];
/** Held sideways, so that the decoder must turn a copy. */
const SIDEWAYS = { orientation: 6 };

/** Smooth enough to fit a body of 1 MiB. */
function picture() {
  const bands = Uint8Array.from({ length: 40 * 3 }, (_, i) => (i * 97) % 256);
  return sharp(bands, { raw: { width: 1, height: 40, channels: 3 } })
    .resize(WIDTH, HEIGHT, { fit: "fill" })
    .withMetadata(SIDEWAYS);
}

const imageOf = async (file: sharp.Sharp) => ({ type: "image", data: (await file.toBuffer()).toString("base64") });

/** A few letters from each file, so that all of the files are loaded. */
function textFrom(files: FontFile[]): string {
  return files.map(({ characters }) => (characters.match(/[\p{L}\p{So}]/gu) ?? []).slice(-6).join("")).join(" ");
}

/** Each case is some receipts for one new process. */
async function cases(): Promise<Record<string, unknown[][]>> {
  const files: FontFile[] = JSON.parse(
    readFileSync(new URL("../../dist/assets/fonts/index.json", import.meta.url), "utf8"),
  );
  const families = [...Map.groupBy(files, ({ family }) => family).values()];
  const bytesOf = (family: FontFile[]) =>
    family.reduce(
      (sum, { path }) => sum + readFileSync(new URL(`../../dist/assets/${path}`, import.meta.url)).length,
      0,
    );
  const [largest] = families.toSorted((a, b) => bytesOf(b) - bytesOf(a));
  const progressive = await imageOf(picture().toColourspace("cmyk").jpeg({ progressive: true, quality: 40 }));
  return {
    "a 10-megapixel PNG, 16-bit RGBA and interlaced": [
      [await imageOf(picture().ensureAlpha().toColourspace("rgb16").png({ progressive: true, compressionLevel: 9 }))],
    ],
    "a 10-megapixel JPEG": [[await imageOf(picture().jpeg())]],
    "a 10-megapixel progressive CMYK JPEG": [[progressive]],
    "four such JPEGs in one receipt": [
      Array(4).fill(await imageOf(picture().jpeg({ progressive: true, quality: 20 }))),
    ],
    [`the largest font (${largest[0].family}, ${Math.round(bytesOf(largest) / MB)} MB)`]: [[textFrom(largest)]],
    "nearly 10 m of text": [Array(5).fill(Array(500).fill("8".repeat(48)).join("\n"))],
    "nearly 10 m of drawn text": [Array(4).fill(Array(500).fill("宫保鸡丁".repeat(6)).join("\n"))],
    "every font, then the progressive JPEG": [...families.map((family) => [textFrom(family)]), [progressive]],
  };
}

/** The most that the process has held, less its program file: the runtime, SQLite and uncollected garbage all count. */
function peakMb(serve: number): number {
  const children = readFileSync(`/proc/${serve}/task/${serve}/children`, "utf8").trim().split(" ");
  const status = children
    .map((pid) => readFileSync(`/proc/${pid}/status`, "utf8"))
    .find((text) => /^Name:\s+workerd/.test(text));
  const kb = (field: string) => Number(status?.match(`${field}:\\s+(\\d+)`)?.[1]);
  return (kb("VmHWM") - kb("RssFile")) / 1024;
}

async function measure(work: string, receipts: unknown[][]): Promise<Row> {
  const relay = await startRelay();
  try {
    const peak = () => peakMb(relay.process().child.pid as number);
    await relay.api.post("/v1/locations", { id: "shop", name: "Shop" });
    const idle = peak();
    // A preview encodes as a job does, and then draws the bytes as well.
    for (const receipt of receipts) {
      const { status, body, bytes } = await relay.api.post("/v1/locations/shop/preview", { receipt });
      assert.equal(status, 200, JSON.stringify(body));
      assert.ok((await sharp(bytes).stats()).channels[0].stdev > 0);
    }
    const mb = peak();
    return {
      work: `Peak memory for ${work}`,
      ours: `${Math.round(mb)} MB, from ${Math.round(idle)} MB at rest`,
      beside: `an isolate's limit, ${LIMIT_MB} MB`,
      ratio: mb / LIMIT_MB,
      target: "under the limit",
      met: mb < LIMIT_MB,
    };
  } finally {
    await relay.close();
  }
}

export async function benchMemory(): Promise<Row[]> {
  const rows = [];
  for (const [work, receipts] of Object.entries(await cases())) rows.push(await measure(work, receipts));
  return rows;
}

if (import.meta.main) console.log(await benchMemory());
