// A box is the text of one block or cell, before it is given a width.
import { spendLines } from "./line-limit.ts";
import { advanceOf, heightOf, type Look, restyle } from "./look.ts";
import { type Paragraph, paragraphsOf, slice, textOf } from "./paragraph.ts";
import { findPrices } from "./prices.ts";
import type { Ruler } from "./ruler.ts";
import type { Align, Content, Style } from "./schema.ts";
import { offsetFor, type Piece, type Sheet } from "./strip.ts";
import { wrap } from "./wrap.ts";

export interface Box {
  paragraphs: Paragraph[];
  /** Without it, text keeps to the side that it starts from. */
  align: Align | undefined;
  /** In dots. */
  indent: number;
  hang: number;
}

export interface BoxStyle extends Style {
  align?: Align;
  indent?: number;
  hang?: number;
}

export interface PlacedLine extends Piece {
  /** Of its tallest character, in dots. */
  height: number;
}

/** Text is not squeezed below this many characters a line. */
const FEWEST_CHARACTERS = 4;

export function boxOf(content: Content, style: BoxStyle, base: Look, sheet: Sheet): Box {
  const column = sheet.profile.fonts.a.width;
  return {
    paragraphs: paragraphsOf(content, restyle(base, style), sheet),
    align: style.align,
    indent: (style.indent ?? 0) * column,
    hang: (style.hang ?? 0) * column,
  };
}

/** The width at which nothing wraps. */
export function naturalWidth(box: Box, ruler: Ruler): number {
  let widest = 0;
  for (const paragraph of box.paragraphs) widest = Math.max(widest, ruler.measure(paragraph));
  return box.indent + widest;
}

/** The width that keeps each price whole and, if `legible`, leaves a few characters on each line. */
export function leastWidth(box: Box, ruler: Ruler, sheet: Sheet, legible: boolean): number {
  let least = 0;
  for (const paragraph of box.paragraphs) {
    for (const [start, end] of findPrices(textOf(paragraph))) {
      least = Math.max(least, ruler.measure(slice(paragraph, start, end)));
    }
    for (const { text, look } of paragraph) {
      const cells = legible ? FEWEST_CHARACTERS : /[^\0-\u0fff]/.test(text) ? 2 : 1;
      least = Math.max(least, cells * advanceOf(look, sheet.profile));
    }
  }
  return Math.min(box.indent + box.hang + least, naturalWidth(box, ruler));
}

/** Wraps and aligns a box in `width` dots from `left`. Centred text moves in steps of `grid` dots. */
export function placeBox(
  box: Box,
  ruler: Ruler,
  sheet: Sheet,
  left: number,
  width: number,
  grid: number,
): PlacedLine[] {
  const runs = box.paragraphs[0];
  if (runs && box.paragraphs.length === 1 && box.indent === 0 && !ruler.drawn) {
    // Nearly every box is one printed line that fits.
    const spare = width - ruler.measure(runs);
    if (spare >= 0)
      return [{ x: left + shift(box.align ?? "left", spare, grid), runs, rtl: false, height: tallest(runs, sheet) }];
  }
  return wrapBox(box, ruler, sheet, left, width, grid);
}

function wrapBox(box: Box, ruler: Ruler, sheet: Sheet, left: number, width: number, grid: number): PlacedLine[] {
  // Indents give way, so that at least half of the width is left for text.
  const column = sheet.profile.fonts.a.width;
  const most = Math.floor(width / 2 / column) * column;
  const fits = box.indent > most && naturalWidth(box, ruler) <= width;
  const indent = fits ? box.indent : Math.min(box.indent, most);
  const hung = Math.max(indent, Math.min(indent + box.hang, most));

  return box.paragraphs.flatMap((paragraph) => {
    const rtl = ruler.drawn && ruler.direction(textOf(paragraph)) === "rtl";
    const align = box.align ?? (rtl ? "right" : "left");
    const lines = wrap(paragraph, ruler, { first: width - indent, rest: width - hung });
    spendLines(sheet, Math.max(0, lines.length - 1));
    return lines.map((line, index) => {
      const margin = index === 0 ? indent : hung;
      const x = left + (rtl && align === "right" ? 0 : margin) + shift(align, width - margin - line.width, grid);
      return { x, runs: line.runs, rtl, height: tallest(line.runs.length > 0 ? line.runs : paragraph, sheet) };
    });
  });
}

function shift(align: Align, spare: number, grid: number): number {
  const offset = offsetFor(align, spare);
  return align === "center" ? offset - (offset % grid) : offset;
}

function tallest(runs: Paragraph, { profile }: Sheet): number {
  let height = 0;
  for (const { look } of runs) height = Math.max(height, heightOf(look, profile));
  return height;
}
