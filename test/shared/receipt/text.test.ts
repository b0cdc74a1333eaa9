import { describe, expect, test } from "vitest";
import { PROFILES } from "../../../shared/escpos/profiles.ts";
import { dotsIn, hex, inkBox, print, right, row } from "./paper.ts";

const NARROW = { id: "code-soft-58" };
const text = (content, style = {}) => ({ type: "text", text: content, ...style });
const linesOf = async (...blocks) => (await print(blocks, NARROW)).lines;

describe("text", () => {
  test("wraps at spaces and hyphens, and splits only a word longer than the line", async () => {
    expect(await linesOf("Please ring the bell twice, sugar-free tea", "x".repeat(40))).toEqual([
      "Please ring the bell twice,",
      "sugar-free tea",
      "x".repeat(32),
      "x".repeat(8),
    ]);
    expect(await linesOf("Please ring the bell for sugar-free tea")).toEqual([
      "Please ring the bell for sugar-",
      "free tea",
    ]);
  });

  test.each(["13.00 €", "EUR 13.00", "1 234,56 zł", "R$ 1.234,56", "-€13.00", "13,00\u202f€"])(
    "keeps %s whole",
    async (price) => {
      for (let length = 18; length < 32; length++) {
        const lines = await linesOf(`${"x".repeat(length)} ${price} ok`);
        expect(lines.join("\n")).toContain(price.replace("\u202f", " "));
      }
    },
  );

  test("makes a price smaller when it is wider than the paper", async () => {
    const { lines, marks } = await print([text("€1,234.56", { size: 8 })], NARROW);
    expect([lines, marks[0].ink.style.scale]).toEqual([["€1,234.56"], { x: 3, y: 3 }]);
  });

  test("with fit, takes the largest size that keeps the line whole", async () => {
    const sizeOn = async (id) =>
      (await print([text("ORDER #1001 A", { size: 4, fit: true })], { id })).marks[0].ink.style.scale.x;
    expect([await sizeOn("code-soft-80"), await sizeOn("code-soft-58")]).toEqual([3, 2]);
  });

  test("hangs wrapped lines under an indent", async () => {
    expect(await linesOf(text("- no onions and no garlic in the sauce", { indent: 2, hang: 2 }))).toEqual([
      "  - no onions and no garlic in",
      "    the sauce",
    ]);
  });

  test("takes every kind of line end, and tabs", async () => {
    expect(await linesOf("a\r\nb\rc\u2028d\te\n")).toEqual(["a", "b", "c", "d       e"]);
  });

  test.each([
    ["left", 0],
    ["center", 174],
    ["right", 348],
  ])("aligned %s starts at dot %i", async (align, x) => {
    const { marks } = await print([text("abc", { align })], NARROW);
    expect(marks.at(-1).x + marks.at(-1).width - 36).toBe(x);
  });

  test("gives each span its own style, and the next block none", async () => {
    const styles = [
      { bold: true },
      { underline: 2 },
      { invert: true },
      { font: "b" },
      { size: { width: 3 } },
      { spacing: 4 },
      { rotate: true },
    ];
    const { marks } = await print([text(styles.map((style) => ({ text: "x", ...style }))), "y"]);
    const plain = { bold: false, underline: 0, invert: false, turned: false, pitch: 12, scale: { x: 1, y: 1 } };
    expect(marks.map(({ ink }) => ink.style)).toMatchObject([
      { ...plain, bold: true },
      { ...plain, underline: 2 },
      { ...plain, invert: true },
      { ...plain, pitch: 9 },
      { ...plain, pitch: 36, scale: { x: 3, y: 1 } },
      { ...plain, pitch: 16 },
      { ...plain, pitch: 24, turned: true },
      plain,
    ]);
  });

  test.each(["PICKUP", "استلام"])("a bar of %s is black from edge to edge", async (words) => {
    const picture = await (await print([text(words, { bar: true, size: 2, align: "center" })])).picture();
    const box = inkBox(picture);
    expect([box.left, box.right]).toEqual([0, 576]);
    expect(dotsIn(picture, { ...box, right: 100 })).not.toContain(".");
    expect(dotsIn(picture, box)).toContain(".");
  });

  test("only prints on the paper that it is meant for", async () => {
    const blocks = [text("n", { only: "narrow" }), text("w", { only: "wide" })];
    expect([await linesOf(...blocks), (await print(blocks, { id: "epson-tm-t88" })).lines]).toEqual([["n"], ["w"]]);
  });
});

describe("rows and tables", () => {
  test("a long name wraps beside its price", async () => {
    expect(await linesOf(row("2 x Crème brûlée with a long name", right("€1,013.00")))).toEqual([
      "2 x Crème brûlée with  €1,013.00",
      "a long name",
    ]);
  });

  test("cells with no width lend what they do not need", async () => {
    expect(await linesOf(row("2", "Margherita with olives", right("9.50")))).toEqual([
      "2    Margherita with olives 9.50",
    ]);
  });

  test("a fixed column widens rather than split a price", async () => {
    expect(await linesOf(row("Tea", { ...right("1 234,56 €"), width: 4 }))).toEqual([
      `Tea${"1 234,56 €".padStart(29)}`,
    ]);
  });

  test("cells that cannot stand side by side go one below the other", async () => {
    const lines = await linesOf({ ...row("TOTAL", right("€113.00")), size: 4 });
    expect(lines.map((line) => line.trim())).toEqual(["TOTAL", "€113.00"]);
  });

  test("a table's columns line up, under titles and a rule", async () => {
    const columns = [
      { title: "Qty", width: "auto" },
      { title: "Item", hang: 1 },
      { title: "Sum", width: "auto", align: "right" },
    ];
    const rows = [
      [2, "Tea", "5.00"],
      [12, "Buttermilk pancakes with syrup", "144.00"],
      [null, "Note"],
    ];
    expect(await linesOf({ type: "table", columns, rows })).toEqual([
      "Qty Item                     Sum",
      "─".repeat(32),
      "2   Tea                     5.00",
      "12  Buttermilk pancakes   144.00",
      "     with syrup",
      "    Note",
    ]);
  });

  test.each(PROFILES.map(({ id }) => id))("mixed fonts end at the right edge on %s", async (id) => {
    const { marks, profile } = await print([row({ text: "small", font: "b" }, right("9.50"))], { id });
    expect(marks.at(-1).x + marks.at(-1).width).toBe(profile.width - (profile.width % 12));
  });
});

describe("scripts", () => {
  test("plain receipts load no asset", async () => {
    const loadAsset = (path) => Promise.reject(new Error(`loaded ${path}`));
    const blocks = [
      "Żurek, борщ, ½ “€”\u200e",
      { type: "rule" },
      { type: "qr", data: "x" },
      { type: "barcode", data: "1" },
    ];
    expect((await print(blocks, { loadAsset })).lines[0]).toBe("Żurek, борщ, ½ “€”");
  });

  test.each([
    ["code-soft-80-gb18030", "é宫保é $5 鸡丁"],
    ["code-soft-80-big5", "宮保雞丁 £5"],
    ["code-soft-80-shift-jis", "寿司とｶﾚｰ é 天ぷら"],
    ["epson-tm-t88-shift-jis", "表ソ ¥500"],
    ["code-soft-80-euc-kr", "김치찌개 ü"],
  ])("%s prints %s with its own characters", async (id, words) => {
    const { lines, items } = await print([text(words, { underline: true, size: 2 })], { id });
    expect([lines, items]).toEqual([[words], []]);
  });

  test("printed Chinese wraps between ideographs, but not before a comma", async () => {
    const { lines } = await print([`${"鸡".repeat(16)}，不要辣`], { id: "code-soft-58-gb18030" });
    expect(lines).toEqual(["鸡".repeat(15), "鸡，不要辣"]);
  });

  test("Greek is printed where the profile has a page for it, and drawn elsewhere", async () => {
    expect((await print(["Σουβλάκι"], { id: "epson-tm-t20" })).lines).toEqual(["Σουβλάκι"]);
    expect((await print(["Σουβλάκι"])).items).toHaveLength(1);
  });

  test("an overridden code page is used", async () => {
    const { bytes } = await print(["Ж"], { overrides: { codePages: { 73: "windows1251" } } });
    expect(hex(bytes)).toContain("1b 74 49 c6");
  });

  test.each(["Phở bò tái", "چلوکباب کوبیده", "पनीर टिक्का", "寿司と天ぷら", "김치찌개", "🍕👨‍👩‍👧", "ผัดไทยน้ำจิ้ม"])(
    "%s is drawn, and wraps within the paper",
    async (words) => {
      const { items, warnings } = await print([`${words} `.repeat(12)], NARROW);
      expect(warnings).toEqual([]);
      expect(items.length).toBeGreaterThan(1);
      expect(items.every(({ width }) => width === 384)).toBe(true);
    },
  );

  test("only the paragraph that needs it is drawn", async () => {
    const { lines, items } = await print(["before\n🍕\nafter"]);
    expect([lines, items.length]).toEqual([["before", "after"], 1]);
  });

  test("a character that no font has gives a warning", async () => {
    expect((await print(["a\u{13000}b"])).warnings).toEqual(["No font has U+13000, so it is printed as a box."]);
  });
});
