import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findRealtime } from "../../../shared/escpos/commands.ts";
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { prepareBarcode } from "../../../shared/symbols/barcode.ts";
import { barcodeBars } from "../../../shared/symbols/bars.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { scan } from "../receipt/paper.ts";
import { bytes, MODEL } from "../virtual-printer/streams.ts";

async function printAndScan({ system, data }) {
  const stream = Uint8Array.from([...bytes("1B 61 01 1D 77 02 1D 68 10 1D 6B"), system, data.length, ...data]);
  return scan((await drawBytes(stream, { profile: resolveProfile(MODEL), loadAsset })).bitmap);
}

const text = (unit, minLength: number, maxLength: number) => fc.string({ unit, minLength, maxLength });
const oneOf = (characters: string) => fc.constantFrom(...characters);
const digits = (count: number) => text(oneOf("0123456789"), count, count);

test("CODE128 picks its sets as in Epson's example, and is 11 × symbols + 35 modules wide", () => {
  const { system, data } = prepareBarcode("code128", "No.123456");
  expect(data).toEqual(bytes("7B 42 4E 6F 2E 7B 43 0C 22 38"));
  expect(barcodeBars(system, data, 2).width).toBe(2 * (11 * 7 + 35));
});

test.each([
  [
    "code128",
    text(
      fc.oneof(
        fc.constantFrom("16", "04", "05", "20", "{", "\x10", "\x04"),
        fc.string({ unit: "binary-ascii", minLength: 1, maxLength: 1 }),
      ),
      1,
      7,
    ),
  ],
  [
    "code93",
    text(
      fc.integer({ min: 0x20, max: 0x7e }).map((code) => String.fromCharCode(code)),
      1,
      12,
    ),
  ],
  ["code39", text(oneOf("0123456789ABCXYZ .-"), 2, 12)],
  ["itf", digits(10)],
  ["codabar", text(oneOf("0123456789$+./:-"), 3, 12).map((body) => `B${body}D`)],
])("any %s text scans back, and holds no real-time command", async (format, texts) => {
  const property = fc.asyncProperty(texts, async (wanted) => {
    const prepared = prepareBarcode(format, wanted);
    expect([await printAndScan(prepared), findRealtime(prepared.data)]).toEqual([[wanted], -1]);
  });
  await fc.assert(property, { seed: 128, numRuns: 80 });
});

test.each([
  ["ean13", digits(12)],
  ["ean8", digits(7)],
  ["upca", digits(11)],
  ["upce", digits(6)],
])("any %s number gets a check digit that a scanner accepts", async (format, numbers) => {
  const property = fc.asyncProperty(numbers, async (number) => {
    const prepared = prepareBarcode(format, number);
    expect((await printAndScan(prepared)).map(Number)).toEqual([Number(Buffer.from(prepared.data).toString())]);
  });
  await fc.assert(property, { seed: 13, numRuns: 40 });
});
