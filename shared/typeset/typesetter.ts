import type { LoadAsset } from "../assets.ts";
import type { Bitmap } from "../bitmap.ts";
import { type Direction, direction } from "./bidi.ts";
import { graphemes, lineBreaks } from "./breaks.ts";
import { drawCell } from "./cell.ts";
import { loadFonts } from "./fonts.ts";
import { drawPieces, pieceOf } from "./line.ts";
import { cutRuns } from "./runs.ts";
import { type FontSizes, type Span, USUAL_SIZES } from "./span.ts";

export type { Direction, Span };

/** Far more characters than fit a line. Shaping takes several hundred bytes for each. */
const LONGEST = 2000;

interface DrawnLine {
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
export async function loadTypesetter(
  texts: Iterable<string>,
  loadAsset: LoadAsset,
  sizes: FontSizes = USUAL_SIZES,
): Promise<Typesetter> {
  const fonts = await loadFonts(texts, loadAsset);
  return {
    measure(spans, base = "ltr") {
      let width = 0;
      for (const part of inParts(spans)) {
        for (const run of cutRuns(part, base, fonts).runs) width += pieceOf(run, sizes).width;
      }
      return width;
    },
    draw(spans, base) {
      const { runs, missing } = cutRuns(spans, base, fonts);
      return { ...drawPieces(runs.map((run) => pieceOf(run, sizes))), missing };
    },
    direction: (paragraph) => direction(paragraph.slice(0, LONGEST)),
    lineBreaks,
    graphemes,
    cell: (character, width, height) => drawCell(fonts, character, width, height),
  };
}

function* inParts(spans: Span[]): Generator<Span[]> {
  if (spans.reduce((length, span) => length + span.text.length, 0) <= LONGEST) return yield spans;
  for (const span of spans) {
    for (let at = 0; at < span.text.length; at += LONGEST) yield [{ ...span, text: span.text.slice(at, at + LONGEST) }];
  }
}
