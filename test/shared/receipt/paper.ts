// Encodes receipts and reads them back from the virtual printer.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect } from "vitest";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { findRealtime } from "../../../shared/escpos/commands.ts";
import { tokens } from "../../../shared/escpos/parser.ts";
import { DEFAULT_PROFILE_ID, resolveProfile } from "../../../shared/escpos/profiles.ts";
import { check } from "../../../shared/input/json.ts";
import { JobBody } from "../../../shared/job-body.ts";
import { isBlack } from "../../../shared/receipt/dots.ts";
import { encodeBlocks } from "../../../shared/receipt/encode.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { printOut } from "../../support/print-out.ts";

export async function encode(receipt, { id = DEFAULT_PROFILE_ID, overrides = undefined, ...options } = {}) {
  const profile = resolveProfile(id, overrides);
  const body = check(JobBody, { receipt });
  return { profile, ...(body.ok ? await encodeBlocks(body.value.receipt, { profile, loadAsset, ...options }) : body) };
}

export async function refusal(receipt, options = {}) {
  const encoded = await encode(receipt, options);
  expect(encoded.ok).toBe(false);
  return encoded.errors[0];
}

/** Also checks what must hold of every receipt: the printer carries all of it out, and nothing in it acts by accident. */
export async function print(receipt, options = {}) {
  const encoded = await encode(receipt, options);
  expect(encoded.errors).toBeUndefined();
  const { bytes, profile } = encoded;
  const { slips, pulses, beeps, skipped } = printOut(bytes, profile);
  expect([...skipped]).toEqual([]);
  expect(findRealtime(bytes)).toBe(-1);
  expect(slips.filter((slip) => slip.cutShort)).toEqual([]);
  return {
    ...encoded,
    slips,
    opened: pulses,
    beeps,
    lines: slips.flatMap((slip) => slip.lines),
    items: slips.flatMap((slip) => slip.items),
    marks: slips.flatMap((slip) => slip.strips.flatMap((strip) => strip.marks)),
    commands: [...tokens(bytes)].flatMap((token) => (token.kind === "command" ? [token.command.mnemonic] : [])),
    picture: async () => (await drawBytes(bytes, { profile, loadAsset })).bitmap,
  };
}

export const row = (...cells) => ({ type: "row", cells });
export const right = (text) => ({ text, align: "right" });
export const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

/** The box around the black dots in part of a picture, or nothing if it has none. */
export function inkBox(bitmap, { left = 0, right = bitmap.width, top = 0, bottom = bitmap.height } = {}) {
  const box = { left: Infinity, right: 0, top: Infinity, bottom: 0 };
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      if (!isBlack(bitmap, x, y)) continue;
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x + 1);
      box.top = Math.min(box.top, y);
      box.bottom = y + 1;
    }
  }
  return box.right > 0 ? box : undefined;
}

/** A box of a picture as text, for comparing. */
export function dotsIn(bitmap, box = inkBox(bitmap)) {
  const line = (y) =>
    Array.from({ length: box.right - box.left }, (_, x) => (isBlack(bitmap, box.left + x, y) ? "#" : "."));
  return Array.from({ length: box.bottom - box.top }, (_, y) => line(box.top + y).join("")).join("\n");
}

/** The 4 mm that a roll has on each side of the head. */
const MARGIN = 32;

// Left alone, zxing-wasm fetches its module from the internet.
const wasmBinary = readFileSync(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
prepareZXingModule({ overrides: { wasmBinary } });

export async function scan(bitmap) {
  const [width, height] = [bitmap.width + 2 * MARGIN, bitmap.height];
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < bitmap.width; x++) {
      const at = (y * width + MARGIN + x) * 4;
      if (isBlack(bitmap, x, y)) data.fill(0, at, at + 3);
    }
  }
  return (await readBarcodes({ data, width, height }, { textMode: "Plain" })).map(({ text }) => text);
}
