// Inspects and previews the largest raw jobs that do the most work, and prints a line of JSON for each.
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { inspectRaw } from "../../../shared/escpos/raw.ts";
import { previewBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";

/** What a body of 1 MiB holds as base64. */
const BYTES = 786_000;

/** In hex: a start, what is repeated to fill the job, and an end. */
const JOBS = {
  "feeds of no height": ["1B3300", "0A"],
  resets: ["", "1B40"],
  "the longest feeds": ["", "1B64FF"],
  "an image that declares 4 GB": ["1D763000FFFFFFFF", "AA"],
  "the longest macro, run most": [`1D3A${"1D7201".repeat(680)}1D3A`, "1D5EFF0000"],
  "one spot printed over": ["1D2177", "B1 1B240000", "0A"],
  "an image stacked on a page": [`1D2A2030${"AA".repeat(12_288)}1B4C`, "1D2F00 1B5400", "0C"],
  "a page erased": ["1B4C 41 1B570100010010001000", "18", "0C"],
  barcodes: ["1D6801", "1D6B450141"],
  "a QR code that never fits": [`1D286B5B1B315030${"AA".repeat(7000)}`, "1D286B0300314530 1D286B0300315130"],
};

const hex = (text = "") => Buffer.from(text.replaceAll(" ", ""), "hex");
const cpuMs = (since: NodeJS.CpuUsage) => Math.round(process.cpuUsage(since).user / 1000);
const profile = resolveProfile("epson-tm-t20");

for (const [name, [start, unit, end]] of Object.entries(JOBS)) {
  const room = BYTES - hex(start).length - hex(end).length;
  const job = Buffer.concat([hex(start), Buffer.alloc(room - (room % hex(unit).length), hex(unit)), hex(end)]);
  const began = process.cpuUsage();
  const { ok } = inspectRaw(job, profile);
  const [inspectMs, inspected] = [cpuMs(began), process.cpuUsage()];
  const { skipped } = await previewBytes(job, { profile, loadAsset });
  console.log(JSON.stringify({ name, ok, inspectMs, previewMs: cpuMs(inspected), skipped: skipped.at(-1) }));
}
