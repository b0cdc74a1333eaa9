// Each test is a fault that people have reported in other receipt libraries.
import { describe, expect, test } from "vitest";
import { plot } from "../../../shared/receipt/dots.ts";
import { loadTypesetter } from "../../../shared/typeset/typesetter.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { bench } from "../../support/print-out.ts";
import { pngFile } from "../image/png-file.ts";
import { dotsIn, hex, inkBox, print, right, row, scan } from "./paper.ts";
import { imageOf } from "./pictures.ts";

const inkOf = async (...blocks) => dotsIn(await (await print(blocks)).picture());

test("the euro sign, a rule and Polish are each right after the code page switches", async () => {
  const { lines, bytes } = await print(["€5", { type: "rule" }, "Żurek"]);
  expect(lines).toEqual(["€5", "─".repeat(48), "Żurek"]);
  expect(hex(bytes)).toContain("1b 74 13 d5 35");
});

test("a combining accent makes one cell, a no-break space is a space, and curly quotes are quotes", async () => {
  const text = "cafe\u0301\u00a0“x” it’s";
  expect((await print([row(text, right("|"))])).lines).toEqual([`${"café “x” it’s".padEnd(47)}|`]);
  expect((await print([text], { overrides: { codePages: { 0: "cp437" } } })).lines).toEqual([`café "x" it's`]);
});

test("Hebrew runs from right to left, with its digits in order", async () => {
  const picture = await (await print(["שלום 12"])).picture();
  const { left, right: edge } = inkBox(picture);
  expect(edge).toBeGreaterThan(570);
  const digits = dotsIn(picture, inkBox(picture, { right: left + 26 }));
  expect(digits).toBe(await inkOf({ type: "text", text: "12", drawn: true }));
  const first = await inkOf("ש");
  expect(dotsIn(picture, inkBox(picture, { left: edge - first.indexOf("\n") }))).toBe(first);
});

test("Arabic is joined, and its first word is on the right", async () => {
  const picture = await (await print(["شاورما دجاج"])).picture();
  const word = await inkOf("شاورما");
  const box = inkBox(picture, { left: inkBox(picture).right - word.indexOf("\n") });
  expect(dotsIn(picture, box)).toBe(word);
  expect(word).not.toBe(await inkOf([..."شاورما"].join("\u200c")));
  // Letters that join leave no white column between them.
  const joined = (await inkOf("محمد")).split("\n");
  expect([...joined[0]].every((_, x) => joined.some((line) => line[x] === "#"))).toBe(true);
});

test("Thai in a middle column has its marks stacked, and later columns do not shift", async () => {
  const cells = (name) => row({ text: "2", width: 3 }, name, { text: "120.00", width: 10 });
  const price = async (name) => inkBox(await (await print([cells(name)])).picture(), { left: 440 });
  const [thai, latin] = [await price("ผัดไทย น้ำจิ้ม"), await price("Pad thai")];
  expect([thai.left, thai.right]).toEqual([latin.left, latin.right]);

  const size = async (text) => (await inkOf(text)).split("\n");
  const [one, two] = [await size("จิ"), await size("จิ้")];
  expect(two.length).toBeGreaterThan(one.length + 3);
  expect(two[0].length).toBeLessThanOrEqual(one[0].length + 2);
});

describe("Chinese with a price in yen", () => {
  const dish = [row("宫保鸡丁", right("¥192.00"))];

  test("is one printed line on a Kanji model, with no four-byte code", async () => {
    const { lines, bytes } = await print(dish, { id: "code-soft-80-gb18030" });
    expect(lines).toEqual([`宫保鸡丁${" ".repeat(33)}¥192.00`]);
    expect(hex(bytes)).toContain("b9 ac b1 a3 bc a6 b6 a1");
    expect(hex(bytes)).not.toContain("81 30 84 36");
  });

  test("is one drawn line on any other", async () => {
    const { items, lines, warnings, picture } = await print(dish);
    expect([items, lines, warnings]).toEqual([[{ kind: "image", width: 576, height: 30 }], [], []]);
    const typesetter = await loadTypesetter(["宫保鸡丁"], loadAsset);
    const paper = await picture();
    expect(dotsIn(paper, inkBox(paper, { right: 200 }))).toBe(
      dotsIn(typesetter.draw([{ text: "宫保鸡丁" }], "ltr").bitmap),
    );
    expect(inkBox(paper).right).toBeGreaterThan(570);
  });
});

test.each([
  ["code-soft-80", 24],
  ["code-soft-58", 16],
  ["epson-tm-t88", 21],
])("a two-cell row at double width is one line on %s", async (id, columns) => {
  const { lines, marks } = await print([{ ...row("TOTAL", right("€13.00")), size: 2 }], { id });
  expect(lines).toEqual([`TOTAL${" ".repeat(columns - 11)}€13.00`]);
  expect(marks.at(-1).x + marks.at(-1).width).toBe(columns * 24);
});

test.each([undefined, "fill", "33.33%"])(
  "three equal columns (%s) add up to the width of 58 mm paper",
  async (width) => {
    const cells = ["a", "b", "c"].map((letter) => ({ text: letter.repeat(12), width }));
    const { lines } = await print([row(...cells)], { id: "code-soft-58" });
    expect(lines).toEqual(["aaaaaaaaaa bbbbbbbbbb cccccccccc", "aa         bb         cc"]);
  },
);

test("a note that holds a drawer pulse and a cut does neither, and the rest of it prints", async () => {
  const { lines, opened, slips, warnings } = await print([
    "Ring \x1bp\x00\x19\xfa twice \x1dV\x00 \x10\x14\x01\x00\x01please",
  ]);
  expect([lines, opened, slips.length]).toEqual([["Ring pú twice V please"], [], 1]);
  expect(warnings).toEqual(["Control characters in the text were left out."]);
});

test("transparent black pixels are white", async () => {
  const rows = Buffer.alloc(16 * (1 + 16 * 4));
  rows[4] = 255;
  const data = pngFile({ width: 16, height: 16, type: 6, rows }).toString("base64");
  expect(await inkOf({ type: "image", data })).toBe("#");
});

test.each([
  [220, 220],
  [512, 989],
])("an image of %i × %i is exact, has no bands, and the next line is text", async (width, height) => {
  const black = (x, y) => x === 0 || y === 0 || x === width - 1 || y === height - 1 || ((x >> 1) * 7 + y * 3) % 5 < 2;
  const { picture, lines, items } = await print([imageOf(width, height, black), "after"]);
  const paper = await picture();
  const { top } = inkBox(paper);
  expect(dotsIn(paper, inkBox(paper, { bottom: top + height }))).toBe(dotsIn(plot(width, height, black)));
  expect(Math.max(...items.map((item) => item.height))).toBeLessThanOrEqual(255);
  expect(lines).toEqual(["after"]);
});

test.each(["012323392982", "a{b", "160401"])("CODE128 %s scans back to the same text", async (data) => {
  expect(await scan(await (await print([{ type: "barcode", data }])).picture())).toEqual([data]);
});

describe.each(["code-soft-58", "epson-tm-t20", "xprinter-80", "generic-80"])("on %s", (id) => {
  test.each(["https://example.com/?q=".padEnd(340, "aB3-"), "Total: 5 €"])("QR code %# scans back", async (data) => {
    expect(await scan(await (await print([{ type: "qr", data }], { id })).picture())).toEqual([data]);
  });

  test("the cut is below all of a QR code", async () => {
    const { bytes, profile, slips } = await print([{ type: "qr", data: "x" }], { id });
    const { bitmap, cuts } = await drawBytes(bytes, { profile, loadAsset });
    expect(slips.map(({ cut }) => cut)).toEqual([true]);
    expect(cuts[0] - inkBox(bitmap).bottom).toBeGreaterThanOrEqual(4 * 6);
  });
});

test("after an hour without paper, the printer prints one copy of each receipt", async () => {
  const { clock, printer, send } = bench();
  printer.setPaper("out");
  for (const text of ["first", "second"]) send((await print([text])).bytes);
  clock.pass(3_600_000);
  expect(printer.slips).toEqual([]);
  printer.setPaper("ok");
  clock.pass(60_000);
  expect(printer.slips.map(({ lines }) => lines)).toEqual([["first"], ["second"]]);
});
