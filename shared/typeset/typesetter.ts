import type { LoadAsset } from "../assets.ts";
import { type Bitmap, blankBitmap } from "../bitmap.ts";
import { type Direction, direction } from "./bidi.ts";
import { graphemes, lineBreaks } from "./breaks.ts";
import { stamp } from "./dots.ts";
import { type Fonts, loadFonts } from "./fonts.ts";
import { drawPieces, pieceOf } from "./line.ts";
import { placeRun } from "./place.ts";
import { cutRuns } from "./runs.ts";
import { FONT_A, type Span } from "./span.ts";

export type { Direction, Span };

export interface DrawnLine {
  bitmap: Bitmap;
  /** Rows above the baseline. */
  baseline: number;
  /** Characters that no font has. Each is drawn as a box. */
  missing: string[];
}

export interface Typesetter {
  /** The width in dots of the line that `draw` would give. */
  measure(spans: Span[], direction?: Direction): number;
  /** Draws one line, given in logical order, of a paragraph that runs in `direction`. */
  draw(spans: Span[], direction: Direction): DrawnLine;
  direction(paragraph: string): Direction;
  /** The UTF-16 offsets at which a line may end, ascending. The last is the text's length. */
  lineBreaks(text: string): number[];
  graphemes(text: string): string[];
  /** One character fitted to a printer's cell, if a font has it. */
  cell(character: string, width: number, height: number): Bitmap | undefined;
}

/** Loads the fonts that `texts` need, and ASCII. Any other character may count as missing. */
export async function loadTypesetter(texts: Iterable<string>, loadAsset: LoadAsset): Promise<Typesetter> {
  const fonts = await loadFonts([...texts].join("\n").normalize("NFC"), loadAsset);
  return {
    measure: (spans, base = "ltr") =>
      cutRuns(spans, base, fonts).runs.reduce((sum, run) => sum + pieceOf(run).width, 0),
    draw(spans, base) {
      const { runs, missing } = cutRuns(spans, base, fonts);
      return { ...drawPieces(runs.map(pieceOf)), missing };
    },
    direction,
    lineBreaks,
    graphemes,
    cell: (character, width, height) => drawCell(fonts, character, width, height),
  };
}

function drawCell(fonts: Fonts, character: string, width: number, height: number): Bitmap | undefined {
  const { runs, missing } = cutRuns([{ text: character }], "ltr", fonts);
  const [run] = runs;
  if (!run || missing.length > 0) return undefined;
  const ascent = Math.floor((FONT_A.ascent * height) / FONT_A.height);
  // A wide character is narrowed to fit; a narrow one keeps its shape and stands in the middle.
  const natural = (FONT_A.width * width) / Math.max(FONT_A.width, placeRun(run, FONT_A, 0).width);
  const placed = placeRun(run, { width: Math.min(natural, height * 0.55), height, ascent }, 0);
  const bitmap = blankBitmap(width, height);
  const margin = Math.round((width - placed.width) / 2);
  for (const ink of placed.inks()) stamp(bitmap, ink.bitmap, margin + ink.left, ascent - ink.top);
  return bitmap;
}
