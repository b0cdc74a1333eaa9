import type { Ink } from "./fill.ts";
import { glyphsAt, type Scale } from "./glyph.ts";
import type { ShapedGlyph } from "./harfbuzz.ts";
import type { Run } from "./runs.ts";
import { type Cell, FONT_A } from "./span.ts";

const LETTER = /[\p{L}\p{M}]/u;

/** A shaped run. Fixed-pitch glyphs are drawn only when `inks` is called, so measuring them is cheap. */
export interface PlacedRun {
  width: number;
  inks(): Ink[];
}

/**
 * Shapes a run and puts its glyphs on whole dots, with `spacing` dots after each character. `squeezed` glyphs are kept
 * within the height of the cell.
 */
export function placeRun(run: Run, cell: Cell, spacing: number, squeezed = false): PlacedRun {
  const { family, face } = run.font;
  const across = cell.width / FONT_A.width;
  const down = cell.height / FONT_A.height;
  const drop = Math.round((family.drop ?? 0) * down);
  const scale: Scale = {
    x: (family.em[0] * across) / face.unitsPerEm,
    y: (family.em[1] * down) / face.unitsPerEm,
    strike: run.span.bold ? Math.max(1, Math.round(across * 0.8)) : 0,
    room: squeezed ? [cell.ascent + drop, cell.height - cell.ascent - drop] : undefined,
  };
  const pitch = (family.pitch ?? 0) * across;
  const glyphs = face.shape(run.text, run.start, run.end, run.level % 2 === 1);

  const places: { glyph: ShapedGlyph; x: number }[] = [];
  let pen = 0;
  let characterStart = 0;
  for (const [i, glyph] of glyphs.entries()) {
    const natural = glyph.advance * scale.x;
    const advance = pitch && natural ? Math.max(1, Math.round(natural / pitch)) * pitch : Math.round(natural);
    const centring = pitch ? (advance - natural) / 2 : 0;
    places.push({ glyph, x: pen + Math.round(centring + glyph.x * scale.x) });
    pen += advance;
    if (glyphs[i + 1]?.cluster === glyph.cluster || pen === characterStart) continue;
    if (!family.joins) pen += spacing;
    characterStart = pen;
  }

  const inks = () => {
    const inkOf = glyphsAt(run.font, scale);
    return places.map(({ glyph, x }) => {
      const { bitmap, left, top } = inkOf(glyph.id);
      return { bitmap, left: left + x, top: top + Math.round(glyph.y * scale.y) - drop };
    });
  };
  return pitch && pen > 0 ? { width: pen, inks } : withOverhang(run, pen, inks());
}

/** Widens a run to hold the tails and marks that hang over its ends, except where it joins the next letter. */
function withOverhang({ text, start, end, level, font }: Run, width: number, inks: Ink[]): PlacedRun {
  let [before, after] = [0, 0];
  for (const { bitmap, left } of inks) {
    if (bitmap.width === 0) continue;
    before = Math.max(before, -left);
    after = Math.max(after, left + bitmap.width - width);
  }
  const [onLeft, onRight] = level % 2 ? [text[end], text[start - 1]] : [text[start - 1], text[end]];
  if (font.family.joins && LETTER.test(onLeft ?? "")) before = 0;
  if (font.family.joins && LETTER.test(onRight ?? "")) after = 0;
  return { width: before + width + after, inks: () => inks.map((ink) => ({ ...ink, left: ink.left + before })) };
}
