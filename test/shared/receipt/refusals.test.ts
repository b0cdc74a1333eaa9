import { expect, test } from "vitest";
import { pngFile } from "../image/png-file.ts";
import { refusal, row } from "./paper.ts";
import { imageOf, pngOf } from "./pictures.ts";

const command = (name, ...args) => ({ type: "command", name, args });
const image = (file) => ({ type: "image", data: file.toString("base64") });
const page = (area) => ({ type: "page", height: 100, areas: [area] });
const broken = image(pngOf(50, 50, (x, y) => (x * y) % 7 < 3).subarray(0, 70));

test.each([
  ["a barcode too wide", { type: "barcode", data: "A".repeat(40) }, ".data", "needs 950 dots"],
  ["a wrong check digit", { type: "barcode", format: "ean13", data: "4006381333932" }, ".data", "check digit"],
  ["a letter that the barcode lacks", { type: "barcode", data: "é" }, ".data", "é"],
  ["a QR code too long", { type: "qr", data: "é".repeat(2000) }, ".data", "4000 bytes"],
  ["a file that is no image", image(Buffer.from("hello, world")), ".data", "PNG"],
  ["a broken image", broken, ".data", "PNG"],
  ["a broken image in a page", page({ blocks: ["a", broken] }), ".areas[0].blocks[1].data", "PNG"],
  ["a huge image", image(pngFile({ width: 4000, height: 4000 })), ".data", "10 megapixels"],
  ["a link for an image", { type: "image", data: "https://example.com/a.png" }, ".data", "not fetched"],
  ["an area off the page", page({ x: 570, blocks: [] }), ".areas[0]", "inside this page"],
  ["an area that overflows", page({ blocks: ["a", "b", "c", "d"] }), ".areas[0].blocks", "the area has 100"],
  ["a cut inside an area", page({ blocks: [{ type: "cut" }] }), ".areas[0].blocks[0].type", "one of text"],
  ["a status command", command("GS a", 0), ".name", "agent"],
  ["a drawer command, which a reprint would repeat", command("ESC p", 0, 25, 250), ".name", "drawer"],
  ["a real-time drawer command", command("DLE DC4", 1, 0, 1), ".name", "cannot be used"],
  ["a command out of range", command("GS w", 9), ".args", "2 to 6"],
  ["a command that hides a real-time one", command("ESC $", 16, 4), ".args", "real-time"],
  ["a macro left open", command("GS :"), "", "second GS :"],
  ["page mode left open", command("ESC L"), "", "FF"],
  ["a misspelled field", { type: "text", text: "a", blod: true }, ".blod", 'Did you mean "bold"?'],
  ["a misspelled field in a cell", row("a", { text: "b", algin: "right" }), ".cells[1].algin", 'mean "align"?'],
  ["a misspelled field in a span", { type: "text", text: [{ text: "b", sise: 2 }] }, ".text[0].sise", 'mean "size"?'],
  ["a misspelled type", { type: "txt" }, ".type", 'not "txt". Did you mean "text"?'],
  ["another library's type", { type: "qrcode", data: "a" }, ".type", 'Did you mean "qr"?'],
  ["another library's field", { type: "text", text: "a", textAlign: "left" }, ".textAlign", 'mean "align"?'],
  ["a block with no type", { text: "a" }, ".type", "Required: a block's type, one of text"],
  ["a misspelled choice", { type: "text", text: "a", align: "centre" }, ".align", 'Did you mean "center"?'],
  ["an unknown choice", { type: "text", text: "a", align: "middle" }, ".align", "left, center, right"],
  ["a size out of range", { type: "text", text: "a", size: 9 }, ".size", "1 to 8"],
  ["an ambiguous number", { type: "feed", dots: "1,234" }, ".dots", '"1,234"'],
  ["a price as a JSON number", row("a", 13.5), ".cells[1]", "in quotes"],
  ["a share over 100%", row({ text: "a", width: "120%" }), ".cells[0].width", "100%"],
  ["missing text", { type: "text" }, ".text", "text in quotes"],
  ["null for a block", null, "", "a block with a type"],
])("%s is refused with its path", async (_, block, path, cause) => {
  expect(await refusal(["first", block])).toEqual({
    path: `receipt[1]${path}`,
    message: expect.stringContaining(cause),
  });
});

test.each([
  ["a drawer", { type: "drawer" }],
  ["drawn text", "寿司"],
])("%s inside a macro is refused", async (_, block) => {
  expect(await refusal([command("GS :"), block, command("GS :")])).toMatchObject({ path: "receipt[1]" });
});

const many = (count, block) => Array.from({ length: count }, () => block);

test.each([
  ["feeds", many(2000, { type: "feed", lines: 255 })],
  ["line ends", ["\n".repeat(100_000)]],
  ["large text", [{ type: "text", text: "word ".repeat(20_000), size: 8 }]],
  ["text to draw", many(10, "鸡".repeat(30_000))],
  ["Arabic words", many(5, "كلمة ".repeat(20_000))],
  ["a table to draw", [{ type: "table", rows: many(2000, ["鸡".repeat(80), "دجاج ".repeat(16)]) }]],
  ["an enlarged image", [{ ...imageOf(1, 200), width: "100%" }]],
  [
    "overlapping areas",
    many(2, { type: "page", height: 4096, areas: many(50, { blocks: [{ type: "feed", dots: 4000 }] }) }),
  ],
  ["a repeated macro", [command("GS :"), { type: "feed", lines: 20 }, command("GS :"), command("GS ^", 255, 0, 0)]],
])("over 10 m of %s is refused before any font is loaded", async (_, blocks) => {
  const loadAsset = (path) => Promise.reject(new Error(`loaded ${path}`));
  expect((await refusal(blocks, { loadAsset })).message).toContain("limit of 10 m");
});

test("the limits on blocks and on pixels in all are named", async () => {
  expect(await refusal(many(2001, null))).toEqual({ path: "receipt", message: "The limit is 2,000 blocks" });
  const large = { ...image(pngFile({ width: 3000, height: 3000 })), width: 8 };
  expect(await refusal(many(5, large))).toEqual({
    path: "receipt[4].data",
    message: expect.stringContaining("40 megapixels"),
  });
});
