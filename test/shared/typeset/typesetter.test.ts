import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { loadTypesetter } from "../../../shared/typeset/typesetter.ts";
import { loadAsset } from "../../support/assets.ts";
import { SAMPLES } from "./samples.ts";

const all = await loadTypesetter([...Object.values(SAMPLES), "אבג بـ 🇮🇱 ẹ́ Ñ╬"], loadAsset);

/** Rows of `#` and `.`. */
const rowsOf = ({ width, height, data }) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) =>
      data[y * Math.ceil(width / 8) + (x >> 3)] & (128 >> (x & 7)) ? "#" : ".",
    ).join(""),
  );
const draw = (text, style = {}, direction = "ltr") => rowsOf(all.draw([{ text, ...style }], direction).bitmap);
const ink = (rows) => rows.join("").replaceAll(".", "").length;
const leftToRight = (text) => draw(`\u202d${text}\u202c`);

test.each(Object.entries(SAMPLES))("%s has every glyph, and about a printer's weight", async (_, text) => {
  const typesetter = await loadTypesetter([text], loadAsset);
  const { bitmap, missing } = typesetter.draw([{ text }], typesetter.direction(text));
  expect(missing).toEqual([]);
  expect(bitmap.height).toBeLessThan(36);
  expect(ink(rowsOf(bitmap)) / (bitmap.width * 24)).toSatisfy((share) => share > 0.1 && share < 0.33);
});

describe("columns", () => {
  test.each([
    ["Office ffi 1/2 -> Σουβλάκι Борщ Phở €₹", 1],
    ["宫保鸡丁，ありがとう김치🍕", 2],
  ])("%s takes whole cells", (text, cells) => {
    const count = [...text].length * cells;
    expect(all.measure([{ text }])).toBe(count * 12);
    expect(all.measure([{ text, font: "b", bold: true }])).toBe(count * 9);
    expect(all.measure([{ text, width: 3, spacing: 2 }])).toBe(count * 36 + [...text].length * 6);
  });

  test.each(["👨‍👩‍👧", "🇯🇵", "👍🏽", "1️⃣", "❤️"])("%s is one picture, in either direction", (text) => {
    expect(all.measure([{ text }])).toBe(24);
    expect(draw(text, {}, "rtl")).toEqual(draw(text));
  });

  test("ASCII keeps to the printer's cell at every size", () => {
    const text = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i)).replace("|", "");
    expect(draw(text)).toHaveLength(24);
    expect(draw(text, { font: "b" })).toHaveLength(17);
    for (let height = 2; height <= 8; height++) expect(draw("Typing 42", { height })).toHaveLength(24 * height);
  });

  test("a profile's own font size is followed", async () => {
    const sizes = { a: { width: 12, height: 24 }, b: { width: 10, height: 24 } };
    const { bitmap } = (await loadTypesetter([], loadAsset, sizes)).draw([{ text: "abc", font: "b" }], "ltr");
    expect(bitmap).toMatchObject({ width: 30, height: 24 });
  });
});

describe("right to left", () => {
  test("the first letter sets the direction, not a digit or an emoji", () => {
    expect(["2 🍕 אבג abc", "2 abc אבג", "12"].map(all.direction)).toEqual(["rtl", "ltr", "ltr"]);
  });

  test("letters are reversed and brackets mirrored, but numbers and Latin are not", () => {
    expect(draw("אבג (12.50) abc!", {}, "rtl")).toEqual(leftToRight("!abc (12.50) גבא"));
    expect(draw("א 🍕 ב")).toEqual(leftToRight("ב 🍕 א"));
  });

  test.each(["+971 50 123 4567", "(03) 555-0123", "050-123-4567"])("the phone number %s keeps its order", (number) => {
    expect(draw(`ب ${number}`, {}, "rtl")).toEqual(leftToRight(`${number} ب`));
  });

  test("other numbers follow each other from the right", () => {
    expect(draw("ב 0.50 1200 3400", {}, "rtl")).toEqual(leftToRight("3400 1200 0.50 ב"));
  });

  test("a wrapped line that starts in Latin still runs the paragraph's way", () => {
    expect(draw("abc אבג", {}, "rtl")).toEqual(leftToRight("גבא abc"));
  });

  test("Arabic letters join without a gap at every size, even between spans", () => {
    for (const style of [{ font: "b" }, {}, { spacing: 5 }, { width: 2 }, { width: 5, height: 3 }]) {
      const rows = draw("بتسمـعلم", style, "rtl");
      const columns = [...rows[0]].map((_, x) => (rows.some((row) => row[x] === "#") ? "#" : "."));
      expect(columns.join("")).toMatch(/^\.*#+\.*$/);
    }
    expect(rowsOf(all.draw([{ text: "بس" }, { text: "م" }], "rtl").bitmap)).toEqual(draw("بسم", {}, "rtl"));
  });
});

describe("marks", () => {
  test("stacked marks make the line taller, and lose no dot", () => {
    const { bitmap, baseline } = all.draw([{ text: "ปิ้ง Ễ" }], "ltr");
    expect(baseline).toBeGreaterThan(24);
    expect(ink(rowsOf(bitmap))).toBe(ink(rowsOf(all.draw([{ text: "ปิ้ง Ễ" }, { text: " ", height: 3 }], "ltr").bitmap)));
  });

  test.each(["سكر", "شكراً", "أإ", "ป๊", "ไก่", "कुर्सी"])("nothing of %s is cut off at the ends of a line", (text) => {
    for (const style of [{}, { bold: true, width: 3 }])
      expect(ink(draw(text, style))).toBe(ink(draw(` ${text} `, style)));
  });

  test("decomposed text is drawn as composed text is", () => {
    for (const text of [SAMPLES.vietnamese, SAMPLES.korean]) expect(draw(text.normalize("NFD"))).toEqual(draw(text));
    expect(all.measure([{ text: "ẹ́" }])).toBe(12);
  });

  test("a Devanagari conjunct is narrower than its letters", () => {
    expect(all.measure([{ text: "क्ष" }])).toBeLessThan(all.measure([{ text: "कष" }]) * 0.7);
  });

  test("thousands of marks on one letter make no endless line", () => {
    expect(all.draw([{ text: `a${"\u0301".repeat(5000)}` }], "ltr").bitmap.height).toBeLessThan(300);
  });
});

describe("styles", () => {
  test("bold is darker, inverse is the negative, and an underline touches no letter", () => {
    expect(ink(draw("Hi 鸡", { bold: true }))).toBeGreaterThan(ink(draw("Hi 鸡")) * 1.2);
    expect(ink(draw("Hi 鸡", { invert: true }))).toBe(60 * 24 - ink(draw("Hi 鸡")));
    const underlined = draw("يب", { underline: 2 });
    expect(underlined.slice(0, -2)).toEqual(draw("يب"));
    expect(underlined.slice(-2).join("")).toMatch(/^#+$/);
  });

  test("a turned character is the upright one, a quarter clockwise", () => {
    const upright = draw("R");
    const turned = [...upright[0]].map((_, x) =>
      upright
        .map((row) => row[x])
        .reverse()
        .join(""),
    );
    expect(draw("R", { rotate: true })).toEqual(turned);
  });

  test("the stems of every letter are equally thick", () => {
    for (const [font, stem] of [
      ["a", "##"],
      ["b", "#"],
    ]) {
      const rows = draw("HILTUhnlpb", { font });
      expect(new Set(rows[font === "a" ? 13 : 9].match(/#+/g))).toEqual(new Set([stem]));
    }
  });
});

test("a character that no font has is named and drawn as a box; invisible ones are neither", () => {
  expect(all.draw([{ text: "a\u{13000}\u{13000}\ud800\u200b\u2066\u2069" }], "ltr").missing).toEqual([
    "\u{13000}",
    "\ud800",
  ]);
  expect(draw("a\u{13000}\u200b\u00ad")).toEqual(draw("a□"));
});

test("a cell holds all of its character", () => {
  expect(rowsOf(all.cell("鸡", 24, 24))).toEqual(draw("鸡"));
  const tilde = rowsOf(all.cell("Ñ", 12, 24));
  expect(tilde.map((row) => (row.includes("#") ? "#" : ".")).join("")).toMatch(/^\.?#{2,}\.+#+\.{5}$/);
  expect(all.cell("\u{13000}", 12, 24)).toBeUndefined();
});

test("any spans are drawn exactly as wide as they measure", async () => {
  const pieces = Object.values(SAMPLES).flatMap(all.graphemes);
  const size = fc.integer({ min: 1, max: 8 });
  const span = fc.record(
    {
      text: fc.string({ unit: fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 1 })) }),
      font: fc.constantFrom("a", "b"),
      width: size,
      height: size,
      spacing: size,
      bold: fc.boolean(),
      invert: fc.boolean(),
      rotate: fc.boolean(),
      underline: fc.nat(2),
    },
    { requiredKeys: ["text"] },
  );
  const property = fc.asyncProperty(fc.array(span, { maxLength: 4 }), async (spans) => {
    const typesetter = await loadTypesetter(
      spans.map(({ text }) => text),
      loadAsset,
    );
    for (const direction of ["ltr", "rtl"]) {
      const { bitmap } = typesetter.draw(spans, direction);
      expect(bitmap.width).toBe(typesetter.measure(spans));
      expect(bitmap.data).toHaveLength(Math.ceil(bitmap.width / 8) * bitmap.height);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

describe("loading", () => {
  async function fresh() {
    vi.resetModules();
    return (await import("../../../shared/typeset/typesetter.ts")).loadTypesetter;
  }

  test.each([
    ["thai", "thai"],
    ["simplified", "sc"],
    ["traditional", "tc"],
    ["japanese", "jp"],
    ["korean", "kr"],
  ])("%s text loads only the %s fonts, and only once", async (sample, family) => {
    const load = await fresh();
    const spy = vi.fn(loadAsset);
    await load([SAMPLES[sample]], spy);
    const families = spy.mock.calls.flatMap(([path]) => path.match(/^fonts\/(.+)\//)?.[1] ?? []);
    expect(new Set(families)).toEqual(new Set(["mono", family]));
    spy.mockClear();
    await load([SAMPLES[sample]], spy);
    expect(spy).not.toHaveBeenCalled();
  });

  test("a font that failed to load is asked for again", async () => {
    const load = await fresh();
    const flaky = (path) => (path.includes("thai") ? Promise.reject(new Error("offline")) : loadAsset(path));
    await expect(load(["ไทย"], flaky)).rejects.toThrow("offline");
    expect((await load(["ไทย"], loadAsset)).draw([{ text: "ไทย" }], "ltr").missing).toEqual([]);
  });
});
