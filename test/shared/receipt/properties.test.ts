import * as fc from "fast-check";
import { expect, test } from "vitest";
import { PROFILES } from "../../../shared/escpos/profiles.ts";
import { boxOf, placeBox } from "../../../shared/receipt/box.ts";
import { CharacterSet } from "../../../shared/receipt/character-set.ts";
import { shareWidth } from "../../../shared/receipt/columns.ts";
import { PLAIN } from "../../../shared/receipt/look.ts";
import { textOf } from "../../../shared/receipt/paragraph.ts";
import { rulerFor } from "../../../shared/receipt/ruler.ts";
import { loadTypesetter } from "../../../shared/typeset/typesetter.ts";
import { loadAsset } from "../../support/assets.ts";
import { encode, hex, print } from "./paper.ts";

/** Set `FUZZ_RUNS` to a factor and `FUZZ_SEED` to any number for a longer search. */
const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: count * Number(process.env.FUZZ_RUNS ?? 1),
});

const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });
const between = (min, max) => fc.integer({ min, max });
const joined = (part) => fc.array(part, { maxLength: 14 }).map((parts) => parts.join(""));

const NATIVE = [
  "Crème",
  "Żurek",
  "борщ",
  " ",
  " ",
  "  ",
  "\n",
  "\t",
  "€",
  "13.00",
  "1 234,56 €",
  "-",
  "x".repeat(60),
  "ｶﾚｰ",
  "\u00a0",
];
const FOREIGN = [
  "宫保鸡丁",
  "，",
  "شاورما",
  "שלום",
  "ผัดไทยน้ำจิ้ม",
  "टिक्का",
  "🍕",
  "👨‍👩‍👧",
  "Phở",
  "김치",
  "e\u0301",
  "\u202e",
];
const COMMANDS = [
  "\x1bp\x00\x19\xfa",
  "\x1dV\x01",
  "\x10\x04\x01",
  "\x10\x14\x01\x00\x01",
  "\x1b@",
  "\x1c&",
  "\x0c",
  "\ud800",
];
const nativeText = joined(fc.oneof(fc.constantFrom(...NATIVE), fc.string()));
const mixedText = joined(fc.constantFrom(...NATIVE, ...FOREIGN));
const anyText = joined(
  fc.oneof(fc.constantFrom(...NATIVE, ...FOREIGN, ...COMMANDS), fc.string({ unit: "binary", maxLength: 3 })),
);

const size = fc.oneof(between(1, 2), between(1, 8), some({ width: between(1, 8), height: between(1, 3) }));
const STYLE = {
  bold: fc.boolean(),
  underline: fc.boolean(),
  invert: fc.boolean(),
  font: fc.constantFrom("a", "b"),
  size,
};
const PARAGRAPH = { align: fc.constantFrom("left", "center", "right"), indent: between(0, 32), hang: between(0, 32) };
const width = fc.oneof(between(1, 60), fc.constantFrom("auto", "fill", "0%", "25%", "50%", "100%"));
const id = fc.constantFrom(...PROFILES.map((profile) => profile.id));

function blocksOf(text, style) {
  const content = fc.oneof(text, fc.array(some({ text, ...style }, ["text"]), { maxLength: 3 }));
  const cell = { text: content, ...style, ...PARAGRAPH };
  const cells = (fields) => fc.array(fc.oneof(text, some(fields, ["text"])), { minLength: 1, maxLength: 4 });
  const gap = between(0, 8);
  const block = (type, fields, required) => some({ type: fc.constant(type), ...fields }, ["type", required]);
  const columns = fc.array(some({ width, ...PARAGRAPH }), { maxLength: 4 });
  return fc.oneof(
    block("text", { ...cell, fit: fc.boolean(), ...(style.rotate && { bar: fc.boolean() }) }, "text"),
    block("row", { cells: cells({ ...cell, width }), gap, ...(style.rotate && { bar: fc.boolean() }) }, "cells"),
    block("table", { rows: fc.array(cells(cell), { maxLength: 2 }), columns, gap }, "rows"),
  );
}

function wordsIn(value) {
  if (typeof value === "string") return value;
  return Array.isArray(value) ? value.map(wordsIn).join("") : wordsIn(value.text ?? value.cells ?? value.rows);
}

const visible = (text) => text.replace(/\s/g, "");
const sorted = (text) => [...visible(text)].sort().join("");

test("in the printer's own characters, none is lost or added, and the printer wraps no line", async () => {
  const blocks = blocksOf(nativeText, { ...STYLE, spacing: between(0, 48) });
  const property = fc.asyncProperty(blocks, id, async (block, id) => {
    const { lines, slips, marks, commands, profile } = await print([block], { id });
    expect(sorted(lines.join(""))).toBe(sorted(wordsIn(block)));
    if (block.type === "text") expect(visible(lines.join(""))).toBe(visible(wordsIn(block)));
    expect(marks.filter((mark) => mark.x < 0 || mark.x + mark.width > profile.width)).toEqual([]);
    const feeds = commands.filter((name) => ["LF", "ESC J", "GS V"].includes(name));
    expect(slips[0]?.strips.length ?? 0).toBeLessThanOrEqual(feeds.length);
  });
  await fc.assert(property, runs(500));
});

test("any text in any layout stays on the paper and gives no stray command", async () => {
  const blocks = blocksOf(anyText, { ...STYLE, spacing: between(0, 48), rotate: fc.boolean() });
  const property = fc.asyncProperty(blocks, id, fc.boolean(), async (block, id, upsideDown) => {
    const { marks, opened, commands, profile } = await print([block], { id, overrides: { upsideDown }, cut: false });
    expect(marks.filter((mark) => mark.x < 0 || mark.x + mark.width > profile.width)).toEqual([]);
    expect([opened, commands.filter((name) => /^(ESC [@pL]|GS [Var:]|DLE|FF)/.test(name))]).toEqual([[], ["ESC @"]]);
  });
  await fc.assert(property, runs(150));
});

test("drawn text keeps every character, in order and inside its box", async () => {
  const [profile] = PROFILES;
  const typesetter = await loadTypesetter([...NATIVE, ...FOREIGN], loadAsset);
  const sheet = {
    profile,
    characters: CharacterSet.of(profile),
    drawsAll: true,
    typesetter,
    warnings: new Set(),
    spent: { lines: 0 },
  };
  const style = some({ ...STYLE, ...PARAGRAPH, spacing: between(0, 48), rotate: fc.boolean() });
  const property = fc.property(mixedText, style, between(8, 48), (text, style, columns) => {
    const box = boxOf(text, style, PLAIN, sheet);
    const lines = placeBox(box, rulerFor([box], sheet, false), sheet, 0, columns * 12, 1);
    expect(visible(lines.map(({ runs }) => textOf(runs)).join(""))).toBe(visible(box.paragraphs.map(textOf).join("")));
    for (const { x, runs, rtl } of lines) {
      const { bitmap } = typesetter.draw(
        runs.map(({ text, look }) => ({ ...look, text })),
        rtl ? "rtl" : "ltr",
      );
      expect(x + bitmap.width).toBeLessThanOrEqual(columns * 12);
    }
  });
  await fc.assert(property, runs(200));
});

test("a price in any row stays on one line", async () => {
  const price = fc.tuple(
    fc.constantFrom("€#", "# €", "CHF #", "# Kč", "-$#"),
    fc.constantFrom("9.50", "1,234.56", "12 345,00", "1200"),
  );
  const property = fc.asyncProperty(
    nativeText,
    price,
    fc.option(width),
    size,
    id,
    async (name, [form, amount], width, size, id) => {
      const text = form.replace("#", amount);
      const { lines } = await print([{ type: "row", size, cells: [name, { text, width, align: "right" }] }], { id });
      expect(lines.some((line) => line.endsWith(text))).toBe(true);
    },
  );
  await fc.assert(property, runs(300));
});

test("a row of a name and a price prints the very bytes of a table with that one row", async () => {
  const text = fc.oneof(fc.string({ minLength: 1, maxLength: 30, size: "max" }), fc.constantFrom(...NATIVE, "¥8"));
  const seldom = (value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, value);
  const style = { font: seldom(STYLE.font), size: seldom(size), spacing: seldom(between(0, 9)), bold: fc.boolean() };
  const cell = (align) =>
    fc.record({ text, align, width: fc.oneof(seldom(width), seldom(fc.constant("auto"))), ...style });
  const cells = fc.tuple(cell(seldom(PARAGRAPH.align)), cell(fc.constant("right")));
  const property = fc.asyncProperty(cells, fc.record({ gap: between(0, 8), ...style }), id, async (cells, rest, id) => {
    const columns = cells.map(({ width, align }) => ({ width, align }));
    const table = { type: "table", columns, rows: [cells.map(({ width, ...cell }) => cell)], ...rest };
    const [asRow, asTable] = [await encode([{ type: "row", cells, ...rest }], { id }), await encode([table], { id })];
    expect(hex(asRow.bytes)).toBe(hex(asTable.bytes));
  });
  await fc.assert(property, runs(1500));
});

test("columns never add up to more than the line, and each gets its least", async () => {
  const demand = fc
    .tuple(fc.option(width, { nil: undefined }), between(0, 80), between(0, 12), fc.boolean())
    .map(([width, natural, least, alignsRight]) => ({
      width,
      natural,
      least: () => Math.min(least, natural),
      alignsRight,
    }));
  const property = fc.property(fc.array(demand, { minLength: 1, maxLength: 6 }), between(-8, 48), (demands, total) => {
    const widths = shareWidth(demands, total, (index) => demands[index].least());
    const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
    if (!widths) return sum(demands.map(({ least }) => least())) > total;
    return sum(widths) <= total && demands.every(({ least }, index) => widths[index] >= least());
  });
  await fc.assert(property, runs(2000));
});
