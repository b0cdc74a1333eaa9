import type { LoadAsset } from "../../assets.ts";
import { type Bitmap, blankBitmap } from "../../bitmap.ts";
import type { Profile } from "../../escpos/profiles.ts";
import { qrMatrix } from "../../symbols/qr.ts";
import type { Effect, Ink, Mark, Picture, TextStyle } from "../effects.ts";
import { bladeDistance } from "../modes.ts";
import { type Face, loadFace } from "./face.ts";
import { eachRun, Pen } from "./pen.ts";

export interface Drawing {
  /** The printable width of the paper, from the row under the head at the start. */
  bitmap: Bitmap;
  /** The rows at which the blade cut. It lies beyond the head, so a cut with no feed falls above the last lines. */
  cuts: number[];
  skipped: string[];
}

/** Drawing stops once it has covered the paper twice and this many dots more. */
const SPARE_DOTS = 20_000_000;

/** Draws what `play` prints. It is played twice, so that no strip need be kept: to find the fonts, and to draw. */
export async function draw(
  play: (onEffect: (effect: Effect) => void) => void,
  profile: Profile,
  loadAsset: LoadAsset,
): Promise<Drawing> {
  const characters = new Set<string>();
  const cuts: number[] = [];
  let height = 0;
  play((effect) => {
    const cut = height - bladeDistance(profile);
    if (effect.kind === "cut" && cuts.at(-1) !== cut) cuts.push(cut);
    if (effect.kind !== "strip") return;
    height += effect.strip.height;
    for (const { ink } of effect.strip.marks) {
      for (const glyph of ink.kind === "text" ? ink.glyphs : []) if (typeof glyph === "string") characters.add(glyph);
    }
  });

  const missing = new Set<string>();
  const face = await loadFace(characters, loadAsset, (character) => missing.add(character));
  const bitmap = blankBitmap(profile.width, height);
  const mostDots = 2 * profile.width * height + SPARE_DOTS;
  let [top, dots] = [0, 0];
  play((effect) => {
    if (effect.kind !== "strip") return;
    for (const mark of effect.strip.marks) {
      dots += mark.width * mark.height;
      if (dots <= mostDots) drawMark(new Pen(bitmap, top, effect.strip.height, mark), mark, face);
    }
    top += effect.strip.height;
  });

  const skipped = missing.size > 0 ? [`characters that no font has: ${[...missing].slice(0, 40).join(" ")}`] : [];
  if (dots > mostDots) skipped.push("the rest, which prints over the same paper too often to draw");
  return { bitmap, cuts, skipped };
}

function drawMark(pen: Pen, { ink, width, height }: Mark, face: Face): void {
  if (ink.kind === "image") pen.picture(ink.picture, ink.scale);
  else if (ink.kind === "erase") pen.fill(0, 0, width, height, "white");
  else if (ink.kind === "qr") pen.picture(matrixOf(ink), { x: ink.moduleSize, y: ink.moduleSize });
  else if (ink.kind === "barcode") {
    let x = 0;
    for (const [index, dots] of ink.bars.entries()) {
      if (index % 2 === 0) pen.fill(x, 0, dots, height);
      x += dots;
    }
  } else {
    const { style, glyphs } = ink;
    if (style.invert) pen.fill(0, 0, width, height);
    if (style.underline) pen.fill(0, height - style.underline, width, style.underline);
    for (const [index, glyph] of glyphs.entries()) {
      const picture = typeof glyph === "string" ? face(glyph, style.cell) : glyph;
      drawGlyph(pen, picture, index * style.pitch + style.before, style);
    }
  }
}

function drawGlyph(pen: Pen, glyph: Picture, left: number, { cell, scale, bold, invert, turned }: TextStyle): void {
  const colour = invert ? "white" : "black";
  eachRun(glyph, cell, (x, y, length) => {
    // Emphasis prints each dot again, one to the right.
    const across = Math.min(length + (bold ? 1 : 0), cell.width - x) * scale.x;
    if (turned) pen.fill(left + (cell.height - 1 - y) * scale.y, x * scale.x, scale.y, across, colour);
    else pen.fill(left + x * scale.x, y * scale.y, across, scale.y, colour);
  });
}

/** A stored code may be printed many times, and finding its mask is slow. */
const matrices = new WeakMap<Uint8Array, Record<string, Bitmap>>();

function matrixOf({ data, level }: Extract<Ink, { kind: "qr" }>): Bitmap {
  const levels = matrices.get(data) ?? {};
  matrices.set(data, levels);
  levels[level] ??= qrMatrix(data, level) ?? blankBitmap(0, 0);
  return levels[level];
}
