import { type Bitmap, blankBitmap } from "../bitmap.ts";
import { drawInCell } from "./cell.ts";
import { paint, stamp, turnClockwise } from "./dots.ts";
import { type PlacedRun, placeRun } from "./place.ts";
import type { Run } from "./runs.ts";
import { cellOf, type FontSizes, type Span } from "./span.ts";

/** A run with the room that it takes above and below the baseline even when it is blank. */
export interface Piece extends PlacedRun {
  span: Span;
  ascent: number;
  descent: number;
}

export function pieceOf(run: Run, sizes: FontSizes): Piece {
  const { span } = run;
  const cell = cellOf(span, sizes);
  const spacing = (span.spacing ?? 0) * (span.width ?? 1);
  const descent = cell.height - cell.ascent;
  if (!span.rotate) {
    const { width, inks } = placeRun(run, cell, spacing);
    return { width, inks, span, ascent: cell.ascent, descent };
  }

  const upright = placeRun(run, cell, 0, true);
  const ascent = Math.max(0, upright.width - descent);
  return {
    width: cell.height + spacing,
    inks: () => [{ bitmap: turnClockwise(drawInCell(upright, upright.width, cell)), left: 0, top: ascent }],
    // A printer does not underline turned characters.
    span: { ...span, underline: 0 },
    ascent,
    descent,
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
      // White ink at the edge of its black ground would run into the paper.
      const rim = piece.span.invert ? 1 : 0;
      const below = ink.bitmap.height - ink.top;
      baseline = Math.max(baseline, ink.top + (ink.top > piece.ascent ? rim : 0));
      // An underline must not hide the dots that tell Arabic letters apart.
      depth = Math.max(depth, below + (piece.span.underline || (below > piece.descent ? rim : 0)));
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
    const height = invert ? bitmap.height : underline;
    paint(bitmap, { left, top: bitmap.height - height, width: piece.width, height }, invert ? "opposite" : "black");
  }
  return { bitmap, baseline };
}
