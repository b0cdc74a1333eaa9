import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Encoder from "@point-of-sale/receipt-printer-encoder";
import receiptline from "receiptline";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { inspectRaw } from "../../../shared/escpos/raw.ts";
import { isBlack } from "../../../shared/receipt/dots.ts";
import { drawBytes, previewBytes, previewSlip } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { printOut } from "../../support/print-out.ts";
import { dotsIn, inkBox, scan } from "../receipt/paper.ts";
import { BLOCK, bytes, MODEL, print } from "./streams.ts";

const on = (model = MODEL) => ({ profile: resolveProfile(model), loadAsset });
const EPSON = on("epson-tm-t20");
const linesOf = (stream: Uint8Array) => printOut(stream, EPSON.profile).slips.flatMap((slip) => slip.lines);

describe("the picture", () => {
  test("is a PNG as wide as the roll, at the printer's resolution, with exactly the printed dots", async () => {
    const stream = bytes(`'Café' 0A 1B 61 02 ${BLOCK} 0A 1D 56 42 00`);
    const { png } = await previewBytes(stream, on());
    expect(await sharp(png).metadata()).toMatchObject({ format: "png", width: 640, density: 203 });
    const { data, info } = await sharp(png).extractChannel(0).raw().toBuffer({ resolveWithObject: true });
    const dark = [...data.keys()]
      .filter((at) => data[at] < 100)
      .map((at) => [at % info.width, Math.floor(at / info.width)]);
    const { bitmap } = await drawBytes(stream, on());
    const above = dark[0][1] - inkBox(bitmap).top;
    expect(dark.filter(([x, y]) => !isBlack(bitmap, x - 32, y - above))).toEqual([]);
    expect(dark).toHaveLength(dotsIn(bitmap).match(/#/g).length);
  });

  test("shows a cut with no feed above the last line", async () => {
    const { cuts } = await drawBytes(bytes("0A*10 'a' 0A 1D 56 01"), on());
    expect(cuts).toEqual([11 * 33 - 119]);
  });

  test("of a running printer's slip is the same as that of its bytes", async () => {
    const source = "1B 21 30 'Table 4' 0A 1D 6B 04 'A4' 00 1D 56 42 00";
    expect(await previewSlip(print(source).slips[0], on())).toEqual((await previewBytes(bytes(source), on())).png);
  });

  test("uses images that were stored earlier", async () => {
    const storedImages = bytes("1C 71 01 01 00 01 00 FF*8");
    const { bitmap, skipped } = await drawBytes(bytes("1C 70 01 00"), { ...on(), storedImages });
    expect([inkBox(bitmap), skipped]).toEqual([{ left: 0, right: 8, top: 0, bottom: 8 }, []]);
  });
});

test.each([
  ["1B 01", "ESC 0x01: unknown command"],
  ["1D 28 45 01 00 01", "GS ( E: extended function"],
  ["1B 65 02", "ESC e: reverse feed"],
  ["1D 28 6B 03 00 30 51 30", "GS ( k: two-dimensional codes other than QR"],
  ["1C 70 07 00", "FS p: stored image 7, which is not known here"],
  ["1D 77 09", "GS w: a value out of range"],
  ["0A 1B 2A 00 05", "ESC * at byte 1: the stream ends inside it"],
  ["'a'", "the last line or page, which nothing prints"],
])("what is left out of the picture is named: %s", async (source, name) => {
  expect((await previewBytes(bytes(source), on())).skipped).toEqual([name]);
});

test("a list of skipped commands that is cut short says so", async () => {
  const stream = Uint8Array.from(Array.from({ length: 30 }, (_, n) => [0x1c, 0x70, n, 0]).flat());
  expect((await previewBytes(stream, on())).skipped.slice(20)).toEqual(["more than can be listed here"]);
});

describe("streams from ReceiptPrinterEncoder", () => {
  const encoder = () => new Encoder({ printerModel: "epson-tm-t20iii" }).initialize();

  test("keep their text through its code page switches", () => {
    const texts = ["Crème brûlée €5", "Żurek i pierogi", "Борщ", "Μουσακάς", "İskender şiş"];
    const job = encoder().codepage("auto");
    for (const text of texts) job.line(text);
    expect(linesOf(job.encode())).toEqual(texts);
  });

  test.each([
    ["ean13", "400638133393", "4006381333931"],
    ["code39", "TILL-1", "TILL-1"],
    ["itf", "12345670", "12345670"],
    ["code93", "Order7", "Order7"],
    ["code128", "A-1001", "A-1001"],
    ["qr", "https://example.com/o/1001", "https://example.com/o/1001"],
  ])("have a %s code that scans", async (format, data, wanted) => {
    const job = encoder().newline().align("center");
    if (format === "qr") job.qrcode(data);
    else job.barcode(data, format, { height: 60, width: 1 });
    const { bitmap, skipped } = await drawBytes(job.newline().cut().encode(), EPSON);
    expect([await scan(bitmap), skipped]).toEqual([[wanted], []]);
  });

  test.each(["column", "raster"])("have their %s images dot for dot, with no bands", async (mode) => {
    const [width, height] = [96, 72];
    const black = (x: number, y: number) => x === 0 || y === 0 || (x * x + 3 * y) % 7 < 3;
    const data = new Uint8ClampedArray(width * height * 4).fill(255);
    const wanted = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => {
        if (black(x, y)) data.fill(0, (y * width + x) * 4, (y * width + x) * 4 + 3);
        return black(x, y) ? "#" : ".";
      }).join(""),
    );
    const job = encoder().image({ data, width, height }, { width, height, algorithm: "threshold", mode });
    expect(dotsIn((await drawBytes(job.encode(), EPSON)).bitmap)).toBe(wanted.join("\n"));
  });
});

describe("streams from receiptline", () => {
  const encode = (document: string, options = {}) =>
    Buffer.from(receiptline.transform(document, { cpl: 48, command: "epson", ...options }), "latin1");

  test("keep their columns, and their codes scan", async () => {
    const document =
      "Espresso | 2.50\nTarte Tatin | 12.00\n\n{c:A-1001; o:code128,2,60}\n\n{c:Thank you; o:qrcode,5}\n\n";
    const stream = encode(document);
    expect(linesOf(stream)).toEqual([`Espresso${"2.50".padStart(40)}`, `Tarte Tatin${"12.00".padStart(37)}`]);
    const { bitmap, skipped } = await drawBytes(stream, EPSON);
    expect((await scan(bitmap)).sort()).toEqual(["A-1001", "Thank you"]);
    // It picks a style of Kanji font, and the preview has only one.
    expect(skipped.filter((name) => !name.startsWith("FS ( A"))).toEqual([]);
  });

  test.each([
    ["shiftjis", "shift_jis", "唐揚げ定食"],
    ["gb18030", "gb18030", "宫保鸡丁"],
    ["big5", "big5", "滷肉飯"],
    ["ksc5601", "euc-kr", "비빔밥"],
  ])("print Kanji in %s", (encoding, kanji, text) => {
    const profile = resolveProfile("epson-tm-t20", { kanji });
    expect(printOut(encode(text, { encoding }), profile).slips[0].lines).toEqual([text]);
  });
});

const samples = process.env.TILLWIRE_SAMPLES;

describe.skipIf(!samples)("the public streams (they need TILLWIRE_SAMPLES)", () => {
  const sample = (name: string) => readFileSync(join(samples, "escpos", name));
  const QR_MODELS = "GS ( k";
  /** A line that each prints, and the commands that its picture leaves out. */
  const WANTED = {
    "escpos-php-barcode.bin": ["Code set C compact numbers", ["GS w", "GS k"]],
    "escpos-php-bit-image.bin": ["Large Tux in correct proportion (bit image).", []],
    "escpos-php-character-encodings.bin": ["Árvíztűrő tükörfúrógép.", []],
    "escpos-php-demo.bin": ["Hello world", ["ESC e", QR_MODELS, "ESC M", "GS ( L", "GS v 0"]],
    "escpos-php-margins-and-spacing.bin": ["left margin 256", []],
    "escpos-php-qr-code.bin": ["Pixel size 16 (maximum)", [QR_MODELS]],
    "escpos-php-receipt-with-logo.bin": ["SALES INVOICE", []],
    "escpos-php-text-size.bin": ["Largest possible text:", []],
    "thermal-page-mode.bin": ["  $5 OFF", ["GS ( G", "GS ( L", "GS ( N", "page mode"]],
    "thermal-truncated.bin": ["POS.DEMOS.COM", ["GS ( L", expect.stringMatching(/^GS 8 L at byte \d+$/)]],
  };

  test("are all covered here", () => {
    expect(readdirSync(join(samples, "escpos")).sort()).toEqual(Object.keys(WANTED));
  });

  test.each(Object.entries(WANTED))("%s is drawn, and what is skipped is named", async (name, [line, left]) => {
    const { skipped } = await drawBytes(sample(name), EPSON);
    expect(skipped.map((part) => part.split(":")[0])).toEqual(left);
    expect(linesOf(sample(name))).toContain(line);
    expect(inspectRaw(sample(name), EPSON.profile).ok).toBe(!name.includes("truncated"));
  });

  test("have codes that scan", async () => {
    const codes = async (name: string) => scan((await drawBytes(sample(name), EPSON)).bitmap);
    expect(await codes("escpos-php-qr-code.bin")).toContain("Testing 123");
    expect(await codes("escpos-php-barcode.bin")).toEqual(
      expect.arrayContaining(["ABC 012", "0123456789012", "01234565", "A012345A", "012abcd", "012ABCDabcd", "213243"]),
    );
  });
});
