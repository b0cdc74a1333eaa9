// Joins the placed lines of one or more boxes into strips, printed or drawn.
import { blankBitmap } from "../bitmap.ts";
import { paint, stamp } from "../typeset/dots.ts";
import type { PlacedLine } from "./box.ts";
import { PLAIN } from "./look.ts";
import { type Ruler, spansOf } from "./ruler.ts";
import { LEADING, type Piece, type Raster, type Run, type Sheet, type Strip } from "./strip.ts";

/** The right edge of text. 512 dots hold 42 columns, and the rest stays blank so that all blocks end together. */
export function textWidth({ width, profile }: Sheet): number {
  return width - (width % profile.fonts.a.width) || width;
}

const hasText = ({ text }: Run) => text !== "";

/** `cells` holds each box's lines. They stand side by side, level at the top. */
export function joinLines(cells: PlacedLine[][], ruler: Ruler, sheet: Sheet, bar: boolean, centered = false): Strip[] {
  let count = 0;
  for (const lines of cells) count = Math.max(count, lines.length);

  // Arrays are made at their full length: the first `push` would take room for 17.
  const strips = new Array<Strip>(count);
  for (let index = 0; index < count; index++) {
    const pieces = new Array<Piece>(cells.length);
    let filled = 0;
    let height = 0;
    for (const lines of cells) {
      const line = lines[index];
      if (!line) continue;
      height = Math.max(height, line.height);
      if (line.runs.some(hasText)) pieces[filled++] = line;
    }
    if (filled < pieces.length) pieces.length = filled;
    if (ruler.drawn) strips[index] = drawnLine(pieces, height, sheet, bar);
    else if (bar) strips[index] = { kind: "line", height, pieces: [printedBar(pieces, height, ruler, sheet)] };
    else strips[index] = { kind: "line", height: height + LEADING, pieces, centered };
  }
  return strips;
}

function printedBar(pieces: Piece[], height: number, ruler: Ruler, sheet: Sheet): Piece {
  const cell = sheet.profile.fonts.a;
  const black = { ...PLAIN, height: height / cell.height, invert: true };
  const runs: Run[] = [];
  const padTo = (x: number) => {
    runs.push({ text: " ".repeat(Math.max(0, (x - ruler.measure(runs)) / cell.width)), look: black });
  };
  for (const piece of pieces) {
    padTo(piece.x);
    for (const { text, look } of piece.runs) runs.push({ text, look: { ...look, invert: true } });
  }
  padTo(textWidth(sheet));
  return { x: 0, runs, rtl: false };
}

function drawnLine(pieces: Piece[], height: number, sheet: Sheet, bar: boolean): Raster {
  const draw = () => {
    const drawn = pieces.flatMap(({ x, runs, rtl }) => {
      // The whole bar is inverted at the end.
      const spans = spansOf(runs).map((span) => (bar ? { ...span, invert: false } : span));
      return sheet.typesetter ? [{ x, ...sheet.typesetter.draw(spans, rtl ? "rtl" : "ltr") }] : [];
    });
    const above = Math.max(0, ...drawn.map(({ baseline }) => baseline));
    const below = Math.max(0, ...drawn.map(({ bitmap, baseline }) => bitmap.height - baseline));
    // Tall marks use up the leading before they push lines apart.
    const rows = Math.max(height + (bar ? 0 : LEADING), above + below + (bar ? 0 : 2));
    const line = blankBitmap(textWidth(sheet), rows);
    for (const { x, bitmap, baseline, missing } of drawn) {
      stamp(line, bitmap, x, above - baseline);
      for (const character of missing)
        sheet.warnings.add(`No font has ${describe(character)}, so it is printed as a box.`);
    }
    if (bar) paint(line, { left: 0, top: 0, width: line.width, height: rows }, "opposite");
    return line;
  };
  return { kind: "raster", height: height + (bar ? 0 : LEADING), align: "left", draw };
}

function describe(character: string): string {
  return Array.from(character, (part) => `U+${part.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`).join(
    " ",
  );
}
