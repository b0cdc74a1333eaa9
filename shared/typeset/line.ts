import { type Bitmap, blankBitmap } from "../bitmap.ts";
import { paint, stamp, turnClockwise } from "./dots.ts";
import { type PlacedRun, placeRun } from "./place.ts";
import type { Run } from "./runs.ts";
import { type Cell, cellOf, type Span } from "./span.ts";

/** A run with the room that it takes above and below the baseline even when it is blank. */
export interface Piece extends PlacedRun {
  span: Span;
  ascent: number;
  descent: number;
}

export function pieceOf(run: Run): Piece {
  const { span } = run;
  const cell = cellOf(span);
  const spacing = (span.spacing ?? 0) * (span.width ?? 1);
  return span.rotate ? turned(run, cell, spacing) : upright(run, cell, spacing);
}

function upright(run: Run, cell: Cell, spacing: number): Piece {
  const { width, inks } = placeRun(run, cell, spacing);
  return { width, inks, span: run.span, ascent: cell.ascent, descent: cell.height - cell.ascent };
}

function turned(run: Run, cell: Cell, spacing: number): Piece {
  const plain = upright({ ...run, span: { text: "", bold: run.span.bold } }, cell, 0);
  const bitmap = turnClockwise(drawPieces([plain]).bitmap);
  const top = Math.max(0, bitmap.height - plain.descent);
  return {
    width: bitmap.width + spacing,
    inks: () => [{ bitmap, left: 0, top }],
    // A printer does not underline turned characters.
    span: { ...run.span, underline: 0 },
    ascent: top,
    descent: plain.descent,
  };
}

/** Draws pieces side by side on one baseline. The line grows to hold marks that stand out of their cells. */
export function drawPieces(pieces: Piece[]): { bitmap: Bitmap; baseline: number } {
  let [width, baseline, depth] = [0, 0, 0];
  const inked = pieces.map((piece) => {
    const inks = piece.inks().filter((ink) => ink.bitmap.height > 0);
    baseline = Math.max(baseline, piece.ascent);
    depth = Math.max(depth, piece.descent);
    for (const ink of inks) {
      baseline = Math.max(baseline, ink.top);
      depth = Math.max(depth, ink.bitmap.height - ink.top);
    }
    width += piece.width;
    return { piece, inks, left: width - piece.width };
  });

  const bitmap = blankBitmap(width, baseline + depth);
  for (const { inks, left } of inked) {
    for (const ink of inks) stamp(bitmap, ink.bitmap, left + ink.left, baseline - ink.top);
  }
  for (const { piece, left } of inked) {
    const { invert, underline = 0 } = piece.span;
    const top = invert ? 0 : baseline + piece.descent - underline;
    const height = invert ? bitmap.height : underline;
    paint(bitmap, { left, top, width: piece.width, height }, invert ? "opposite" : "black");
  }
  return { bitmap, baseline };
}
