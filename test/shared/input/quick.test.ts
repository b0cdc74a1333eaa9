import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { quick } from "../../../shared/input/quick.ts";
import { Block } from "../../../shared/receipt/schema.ts";

const BLOCKS = [
  { type: "text", text: ["a", { text: "b", size: { width: 2 } }], underline: 2, bold: true, align: "left" },
  { type: "row", gap: 1, cells: ["a", { text: "b", width: "auto" }, { width: "10%", text: "c" }] },
  { type: "table", columns: [{ title: "a", width: 3 }], rows: [["a", { text: "b" }]] },
  { type: "barcode", format: "ean8", data: "1" },
  { type: "image", data: "AAEC", width: 10 },
  { type: "page", height: 100, areas: [{ rotate: 90, blocks: ["x", { type: "rule" }] }] },
  { type: "drawer", pin: 5 },
  { type: "command", name: "ESC G", args: [1] },
];
const odd = fc.oneof(
  fc.constantFrom(null, undefined, "", "2", " TRUE", "a\r\n", 0, 1, 2.5, 9, "x".repeat(256), [], {}, new Date(0)),
  fc.constantFrom(Array(13).fill("a"), Object.create({ text: "a" }), JSON.parse('{"text":"a","__proto__":1}')),
);

/** The value with its fields in any order, and now and then one changed, left out or added. */
function spoiled(value) {
  let kept = fc.constant(value);
  if (Array.isArray(value)) kept = fc.tuple(...value.map(spoiled));
  else if (typeof value === "object") {
    const fields = Object.entries(value).map(([name, field]) => fc.tuple(fc.constant(name), spoiled(field)));
    const extra = fc.array(fc.tuple(fc.constantFrom("bold", "only", "blod"), odd), { maxLength: 1 });
    kept = fc
      .tuple(fc.tuple(...fields), fc.oneof({ arbitrary: fc.constant([]), weight: 4 }, extra))
      .chain(([own, added]) => fc.shuffledSubarray([...own, ...added], { minLength: own.length - 1 }))
      .map(Object.fromEntries);
  }
  return fc.oneof({ arbitrary: kept, weight: 12 }, odd);
}

test("the quick reader gives exactly what zod gives, with fields in the same order", async () => {
  const [plain, quickened] = [z.array(Block), quick(z.array(Block))];
  const seen = { true: 0, false: 0 };
  const property = fc.property(fc.oneof(...BLOCKS.map(spoiled)), (block) => {
    const [wanted, got] = [plain.safeParse([block]), quickened.safeParse([block])];
    seen[`${wanted.success}`]++;
    expect(got.data).toStrictEqual(wanted.data);
    expect(JSON.stringify([got.data, got.error?.issues])).toBe(JSON.stringify([wanted.data, wanted.error?.issues]));
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
});
