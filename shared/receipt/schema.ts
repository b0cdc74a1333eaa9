// A receipt as its author writes it. Defaults are the encoder's, so a stored job holds only what was sent.
import * as z from "zod";
import {
  base64,
  choice,
  expected,
  flag,
  integer,
  optional,
  readDigits,
  readNumber,
  readText,
  text,
  tidied,
} from "../input/fields.ts";
import { fewFaults, quick } from "../input/quick.ts";
import { BARCODE_FORMATS } from "../symbols/barcode.ts";

const MAX_BLOCKS = 2000;
const MAX_COLUMNS = 12;
const MAX_TEXT = 100_000;

function list<T extends z.ZodType>(item: T, max: number, things: string, min: 0 | 1 = 0) {
  const array = z.array(item).max(max, `The limit is ${max.toLocaleString("en")} ${things}`);
  return fewFaults(min ? array.min(min, `There are no ${things}: give at least one`) : array);
}

const Words = z.string().max(MAX_TEXT, `The limit is ${MAX_TEXT} characters`);
const Percent = z
  .templateLiteral([z.number(), "%"])
  .check(z.refine((value) => /^(100|\d?\d(\.\d+)?)%$/.test(value), "Expected 0% to 100%"));
const tidyMeasure = (value: unknown) => readNumber(typeof value === "string" ? value.trim().toLowerCase() : value);
const Length = tidied(
  tidyMeasure,
  z.union([integer(0, 4096), Percent], 'Expected dots from 0 to 4096, or a share such as "50%"'),
);

const times = integer(1, 8);
const STYLE = {
  bold: optional(flag),
  underline: optional(z.union([flag, integer(1, 2)], "Expected true, false, or a thickness of 1 or 2")).describe(
    "`2` is thick",
  ),
  invert: optional(flag).describe("White on black"),
  font: optional(choice(["a", "b"])).describe("`b` is the small font"),
  size: optional(
    z.union(
      [times, z.strictObject({ width: optional(times), height: optional(times) })],
      "Expected 1 to 8, or { width, height }",
    ),
  ).describe("Times the normal size, 1 to 8, or each direction apart"),
  spacing: optional(integer(0, 48)).describe("Dots added after each character"),
  rotate: optional(flag).describe("Turns each character a quarter clockwise"),
};
const Style = z.strictObject(STYLE);
export type Style = z.infer<typeof Style>;

const Span = z.strictObject({ text: text(MAX_TEXT), ...STYLE }).meta({ id: "Span" });
const Content = tidied(
  readText,
  z.union(
    [Words, list(tidied(readText, z.union([Words, Span])), 1000, "spans")],
    "Expected text in quotes, or a list of spans",
  ),
).describe("Text, or a list of spans with their own styles. `\\n` starts a new line");
export type Content = z.infer<typeof Content>;

const align = optional(choice(["left", "center", "right"]));
export type Align = NonNullable<z.infer<typeof align>>;

const PARAGRAPH = {
  ...STYLE,
  align: align.describe("Left by default, but right for a text block that runs from right to left"),
  indent: optional(integer(0, 32)).describe("Columns before every line"),
  hang: optional(integer(0, 32)).describe("Further columns before each wrapped line"),
};

const width = optional(
  tidied(
    tidyMeasure,
    z.union(
      [integer(1, 128), Percent, z.enum(["auto", "fill"])],
      'Expected 1 to 128 columns, a share such as "25%", "auto" or "fill"',
    ),
  ),
).describe(
  "Columns of normal text, a share of the line, `auto` for the content's width, or `fill` for an equal part of the rest. " +
    "Cells with none are equal, but lend room to a neighbour that would wrap",
);

const Column = z.strictObject({
  ...PARAGRAPH,
  width,
  title: optional(Content).describe("Printed in bold above a rule"),
});
export type Column = z.infer<typeof Column>;
const TableCell = tidied(
  (value) => readText(value ?? ""),
  z.union([Words, z.strictObject({ text: Content, ...PARAGRAPH })], "Expected text in quotes, or { text }"),
);
const Cell = tidied(
  (value) => readText(value ?? ""),
  z.union([Words, z.strictObject({ text: Content, ...PARAGRAPH, width })], "Expected text in quotes, or { text }"),
);
export type Cell = z.infer<typeof Cell>;

const only = optional(choice(["narrow", "wide"])).describe(
  "Prints only on narrow (58 mm) or only on wide (80 mm) paper",
);

function block<const Type extends string, Shape extends z.ZodRawShape>(type: Type, description: string, shape: Shape) {
  const id = `${type.charAt(0).toUpperCase()}${type.slice(1)}Block`;
  return z.strictObject({ type: z.literal(type), ...shape, only }).meta({ id, description });
}

const bar = optional(flag).describe("White on a black bar as wide as the paper");
const gap = optional(integer(0, 8)).describe("Columns between cells; 1 by default");
const centered = align.describe("Centered by default");

const Text = block("text", "Text, wrapped to the paper", {
  text: Content,
  ...PARAGRAPH,
  bar,
  drawn: optional(flag).describe("Draws the text with Noto fonts even where the printer has the characters"),
  fit: optional(flag).describe("Lowers `size` as far as it takes to keep each line whole"),
});

const Row = block("row", "Cells side by side, each wrapped in its own width. A number or price is never split", {
  cells: list(Cell, MAX_COLUMNS, "cells", 1),
  ...STYLE,
  gap,
  bar,
});

const Table = block("table", "Rows whose columns line up", {
  columns: optional(list(Column, MAX_COLUMNS, "columns")),
  rows: list(list(TableCell, MAX_COLUMNS, "cells"), MAX_BLOCKS, "rows"),
  ...STYLE,
  gap,
});

const Rule = block("rule", "A line across the paper", {
  style: optional(choice(["single", "double", "thick", "dashed", "dotted"])),
});

const Feed = block("feed", "Blank paper; one line by default", {
  lines: optional(integer(0, 255)),
  dots: optional(integer(0, 4096)).describe("About 8 to a millimetre"),
});

const Barcode = block("barcode", "A barcode. A missing check digit is added, and a wrong one refused", {
  format: optional(choice(BARCODE_FORMATS)).describe("`code128` by default"),
  data: tidied(readDigits, z.string().min(1).max(255)),
  height: optional(integer(8, 255)).describe("In dots; 80 by default"),
  module: optional(integer(2, 6)).describe("The thinnest bar in dots; by default 3, or 2 where that is too wide"),
  label: optional(choice(["below", "above", "both", "none"])).describe("Where the data is printed as text"),
  align: centered,
});

const Qr = block("qr", "A QR code, of UTF-8 text", {
  data: tidied(readDigits, z.string().min(1).max(7089)),
  module: optional(integer(2, 16)).describe("One square in dots; by default 6, or less where that is too wide"),
  correction: optional(choice(["l", "m", "q", "h"])).describe("The level of error correction; `m` by default"),
  align: centered,
});

const Image = block("image", "A picture, scaled down to fit. Transparent is white", {
  data: base64.describe("A PNG or JPEG, as base64 or a data URL"),
  width: optional(Length).describe("In dots, or a share of the paper. By default one dot a pixel"),
  dither: optional(flag).describe("`false` makes each pixel black or white, which suits line art"),
  align: centered,
});

const Logo = block("logo", "The location's logo", { align: centered });

/** A bare string is a line of text, and `type` is read in any case. */
function oneOf<const Kinds extends readonly [z.ZodObject, ...z.ZodObject[]]>(kinds: Kinds) {
  const types = kinds.map((kind) => kind.shape.type.value);
  const { error } = expected(`a block's type, one of ${types.join(", ")}`, types);
  const tidy = (value: unknown) => {
    if (typeof value !== "object" || value === null) return readText(value);
    const { type } = value as { type?: unknown };
    return typeof type !== "string" || types.includes(type) ? value : { ...value, type: type.trim().toLowerCase() };
  };
  const typed = z.discriminatedUnion("type", kinds, {
    error: ({ input }) => error({ input: (input as { type?: unknown } | undefined)?.type }),
  });
  return tidied(tidy, z.union([typed, Words], "Expected a line of text in quotes, or a block with a type"));
}

const PRINTED = [Text, Row, Table, Rule, Feed, Barcode, Qr, Image, Logo] as const;

const Area = z.strictObject({
  x: optional(Length).describe("From the page's left edge, in dots or as a share of its width"),
  y: optional(Length).describe("From the page's top, in dots or as a share of its height"),
  width: optional(Length).describe("By default up to the page's right edge"),
  height: optional(Length).describe("By default down to the page's bottom"),
  rotate: optional(tidied(readNumber, z.literal([0, 90, 180, 270]))).describe("Degrees clockwise"),
  blocks: list(oneOf(PRINTED), 200, "blocks in an area"),
});
export type Area = z.infer<typeof Area>;

const Page = block("page", "Areas placed freely and turned, as on a label or coupon", {
  height: integer(24, 4096).describe("In dots"),
  areas: list(Area, 50, "areas", 1),
});

const Cut = block("cut", "Feeds past the blade and cuts", {
  full: optional(flag).describe("Cuts right through, where the printer can"),
});

const Drawer = block("drawer", "Opens the cash drawer", {
  pin: optional(tidied(readNumber, z.literal([2, 5]))).describe("The connector's pin; 2 by default"),
  ms: optional(integer(20, 500)).describe("The pulse's length; 100 by default"),
});

const Beep = block("beep", "Sounds the beeper, flashes the alarm light, or both", {
  times: optional(integer(1, 20)),
  ms: optional(integer(50, 1000)).describe("Each beep's length; 200 by default"),
  light: optional(flag).describe("Flashes the alarm light too"),
  sound: optional(flag).describe("`false` leaves only the light"),
});

const Command = block("command", "One ESC/POS command, checked against its ranges", {
  name: text(20).describe("The mnemonic, such as `ESC G`"),
  args: optional(list(integer(0, 65_535), 4096, "arguments")).describe(
    "One number a parameter, or the bytes that follow the mnemonic",
  ),
  data: optional(base64).describe("More bytes, after `args`"),
});

export const Block = oneOf([...PRINTED, Page, Cut, Drawer, Beep, Command]).meta({ id: "Block" });
export type Block = z.infer<typeof Block>;
export type BlockInput = z.input<typeof Block>;
export type BlockOf<Type extends string> = Extract<Block, { type: Type }>;

/** The count is checked before the blocks are, so that a huge list is refused at once. */
export const Receipt = z
  .preprocess(
    (value, context) => {
      if (!Array.isArray(value) || value.length <= MAX_BLOCKS) return value;
      context.addIssue({ code: "too_big", origin: "array", maximum: MAX_BLOCKS, message: "The limit is 2,000 blocks" });
      return z.NEVER;
    },
    quick(list(Block, MAX_BLOCKS, "blocks", 1)),
  )
  .describe("Blocks, printed from top to bottom") as z.ZodType<Block[], BlockInput[]>;
