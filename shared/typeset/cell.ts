import { type Bitmap, blankBitmap } from "../bitmap.ts";
import { stamp } from "./dots.ts";
import type { Fonts } from "./fonts.ts";
import { type PlacedRun, placeRun } from "./place.ts";
import { cutRuns } from "./runs.ts";
import { ascentIn, type Cell, FONT_A } from "./span.ts";

/** Box and block characters run over the cell's edges to meet their neighbours. */
const RUNS_OVER = /[\u2500-\u259f]/;
/** A narrow character's width as a share of its height. */
const WIDEST = 0.55;

/** One character as a printer's own font would have it: wholly inside a cell. */
export function drawCell(fonts: Fonts, character: string, width: number, height: number): Bitmap | undefined {
  const { runs, missing } = cutRuns([{ text: character }], "ltr", fonts);
  const [run] = runs;
  if (!run || missing.length > 0) return undefined;
  // A wide character is narrowed to fit; a narrow one keeps its shape.
  const fitting = (FONT_A.width * width) / Math.max(FONT_A.width, placeRun(run, FONT_A, 0).width);
  const cell = { width: Math.min(fitting, height * WIDEST), height, ascent: ascentIn(height) };
  return drawInCell(placeRun(run, cell, 0, !RUNS_OVER.test(character)), width, cell);
}

/** Draws a run in the middle of `width` dots, as tall as the cell. */
export function drawInCell(run: PlacedRun, width: number, { height, ascent }: Cell): Bitmap {
  const bitmap = blankBitmap(width, height);
  const margin = Math.round((width - run.width) / 2);
  for (const ink of run.inks()) stamp(bitmap, ink.bitmap, margin + ink.left, ascent - ink.top);
  return bitmap;
}
