import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { pngFile } from "../shared/image/png-file.ts";
import { SYSTEM_NODE, scratchFolder, TILLWIRE } from "../support/command.ts";
import { printOut } from "../support/print-out.ts";

const folder = scratchFolder();
afterAll(folder.remove);

/** The heap is capped at half of a Worker's memory, so that input which swells kills the process. */
function encode(content, ...args) {
  const file = join(folder.path, "my job.json");
  writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  const { status, stdout, stderr } = spawnSync(SYSTEM_NODE, [
    "--max-old-space-size=64",
    TILLWIRE,
    "encode",
    file,
    ...args,
  ]);
  return { status, bytes: stdout, said: stderr.toString() };
}

const example = (name) => readFileSync(`docs/examples/${name}`, "utf8");

/** As PHP, a form or a spreadsheet's script would write it. */
function sloppy(key, value) {
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  if (["type", "align", "format", "style", "onUncertain"].includes(key)) return value.toUpperCase();
  if (value?.type === "image")
    return { ...value, data: `data:image/png;base64,${value.data.replace(/.{76}/g, "$&\r\n")}` };
  if (value?.type) return { only: null, ...value };
  return typeof value === "string" && key === "text" ? value.replaceAll("\n", "\r\n") : value;
}

test.each(["receipt.json", "kitchen.json", "image.json"])("%s prints the same however it was saved", (name) => {
  const clean = encode(example(name));
  expect([clean.status, clean.said, printOut(clean.bytes).slips[0].cut]).toEqual([0, "", true]);
  const messy = `\ufeff${JSON.stringify(JSON.parse(example(name)), sloppy, 2).replaceAll("\n", "\r\n")}`;
  for (const encoding of ["utf8", "utf16le"]) expect(encode(Buffer.from(messy, encoding))).toEqual(clean);
});

test("the profile is chosen in any case, and warnings stay out of the bytes", () => {
  const { status, bytes, said } = encode([{ type: "rule" }, "a\x1bp"], "--profile", "CODE-SOFT-58");
  expect([status, printOut(bytes).slips[0].lines]).toEqual([0, ["─".repeat(32), "ap"]]);
  expect(said).toMatch(/^warning: Control characters/);
});

describe("refuses, with no bytes written,", () => {
  const image = (file) => [{ type: "image", data: file.toString("base64") }];
  const many = (count, block) => Array(count).fill(block);
  test.each([
    ["a misspelled field", { reciept: ["a"] }, 'reciept: There is no field "reciept" here. Did you mean "receipt"?'],
    ["a legacy charset", Buffer.from('["Crème"]', "latin1"), "not valid UTF-8"],
    ["a raw job cut short", { raw: Buffer.from("1d763000480010000000", "hex").toString("base64") }, "raw: "],
    ["a body over 1 MiB", ["a".repeat(1 << 20)], "the limit is 1 MiB"],
    ["too many blocks", many(300_000, {}), "2,000 blocks"],
    [
      "a wrong value in every cell",
      many(20, { type: "table", rows: many(1000, many(12, {})) }),
      "receipt[0].rows[0][0]",
    ],
    ["a wrong value in every argument", [{ type: "command", name: "LF", args: many(300_000, -1) }], "args[0]"],
    ["deep nesting", "[".repeat(400_000) + "]".repeat(400_000), "64 levels"],
    ["over 10 megapixels", image(pngFile({ width: 60_000, height: 60_000 })), "10 megapixels"],
    ["a bomb", image(pngFile({ width: 9, height: 9, deflated: deflateSync(Buffer.alloc(1e8)) })), "far more pixels"],
    ["endless feeds", many(2000, { type: "feed", lines: 255 }), "10 m of paper"],
    ["endless line ends", [{ type: "table", rows: many(5, ["\n".repeat(100_000)]) }], "10 m of paper"],
    ["endless narrow columns", [{ type: "row", cells: many(10, "a ".repeat(50_000)), size: 2 }], "10 m of paper"],
    ["endless rows", [{ type: "table", size: 8, rows: many(2000, many(12, "x".repeat(40))) }], "10 m of paper"],
    ["endless spans", [{ type: "text", size: 8, text: many(10, "x".repeat(100_000)) }], "10 m of paper"],
    ["endless text to draw", [{ type: "text", text: many(3, "🍕é".repeat(33_000)) }], "10 m of paper"],
  ])("%s", (_, content, cause) => {
    const { status, bytes, said } = encode(content);
    expect([status, bytes.length]).toEqual([1, 0]);
    expect(said).toContain(cause);
  });
});
