import { expect, test } from "vitest";
import * as z from "zod";
import { Receipt } from "../../../shared/receipt/schema.ts";

const SLOPPY = [
  "a\r\nb",
  1001,
  { type: " Text", text: [7, { text: "x", size: "2" }], align: "CENTER", bold: "true", font: null, underline: "2" },
  { type: "ROW", cells: [2, null, { text: "x", width: "AUTO" }, { text: "y", width: "6" }] },
  { type: "barcode", format: "EAN-13", data: 400638133393, height: null },
  { type: "image", data: "data:image/png;base64,AAEC\r\n_-8" },
  { type: "page", height: "100", areas: [{ rotate: "90", x: "10%", blocks: ["x"] }] },
];

const CLEAN = [
  "a\nb",
  "1001",
  { type: "text", text: ["7", { text: "x", size: 2 }], align: "center", bold: true, underline: 2 },
  { type: "row", cells: ["2", "", { text: "x", width: "auto" }, { text: "y", width: 6 }] },
  { type: "barcode", format: "ean13", data: "400638133393" },
  { type: "image", data: "AAEC/+8=" },
  { type: "page", height: 100, areas: [{ rotate: 90, x: "10%", blocks: ["x"] }] },
];

test("input as people send it gives the clean receipt, which parses again to itself", () => {
  expect(JSON.parse(JSON.stringify(Receipt.parse(SLOPPY)))).toEqual(CLEAN);
  expect(Receipt.parse(CLEAN)).toStrictEqual(CLEAN);
});

test("every block is described for OpenAPI", () => {
  const blocks = Object.entries(z.toJSONSchema(Receipt, { io: "input" }).$defs).filter(([name]) =>
    /.Block$/.test(name),
  );
  expect(blocks).toHaveLength(14);
  expect(blocks.filter(([, block]) => !block.description || block.additionalProperties !== false)).toEqual([]);
});
