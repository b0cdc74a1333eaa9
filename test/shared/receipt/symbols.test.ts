import { describe, expect, test } from "vitest";
import { print, scan } from "./paper.ts";

/** zxing gives UPC codes in their 13-digit form. */
const BARCODES = [
  ["upca", "03600029145", "0036000291452"],
  ["upce", "0123456", "0012345000065"],
  ["ean13", "400638133393", "4006381333931"],
  ["ean13", "4006381333931", "4006381333931"],
  ["ean8", "9638507", "96385074"],
  ["code39", "A-1001", "A-1001"],
  ["itf", "12345678", "12345678"],
  ["codabar", "A40156B", "A40156B"],
  ["code93", "Ab-1001", "Ab-1001"],
  ["code128", "No.123456", "No.123456"],
];

describe.each(["code-soft-80", "generic-58"])("on %s", (id) => {
  test.each(BARCODES)("%s %s scans back", async (format, data, scanned) => {
    const barcode = { type: "barcode", format, data };
    const inPage = { type: "page", height: 380, areas: [{ rotate: 90, blocks: [barcode] }] };
    for (const block of [barcode, inPage]) {
      expect(await scan(await (await print([block], { id })).picture())).toEqual([scanned]);
    }
  });
});

test("bars get thinner to fit narrow paper", async () => {
  const barcode = { type: "barcode", data: "ORDER-1001", module: 6 };
  const widthOn = async (id) => Math.max(...(await print([barcode], { id })).marks.map(({ width }) => width));
  expect([await widthOn("code-soft-80"), await widthOn("code-soft-58")]).toEqual([134 * 3, 134 * 2]);
});

test("a QR code is the printer's own only where the profile has one that takes its length", async () => {
  const kindOn = async (id, length) => (await print([{ type: "qr", data: "x".repeat(length) }], { id })).items[0].kind;
  expect(await kindOn("code-soft-80", 10)).toBe("image");
  expect(await kindOn("xprinter-80", 255)).toBe("qr");
  expect(await kindOn("xprinter-80", 256)).toBe("image");
});

test.each([
  ["data", "a\x10\x14\x01\x00\x01b"],
  ["length", "x".repeat(0x0410 - 3)],
])("a QR code whose %s would spell a real-time command is drawn, and scans back", async (_, data) => {
  const { items, picture } = await print([{ type: "qr", data }], { id: "epson-tm-t20" });
  expect(items[0].kind).toBe("image");
  expect(await scan(await picture())).toEqual([data]);
});

test.each(["code-soft-80", "epson-tm-t20"])("symbols scan back from an upside-down %s", async (id) => {
  const blocks = [
    { type: "qr", data: "top", align: "left" },
    { type: "barcode", data: "A-1", align: "right" },
  ];
  const { picture } = await print(blocks, { id, overrides: { upsideDown: true } });
  expect((await scan(await picture())).sort()).toEqual(["A-1", "top"]);
});
