import { type Bitmap, blankBitmap } from "../bitmap.ts";
import { stamp } from "./dots.ts";
import { fill, type Ink } from "./fill.ts";
import type { Font } from "./fonts.ts";
import { snapStrokes } from "./hint.ts";
import { readOutline } from "./outline.ts";

/** How large glyphs are: dots to a font unit, and the dots by which bold strikes them again. */
export interface Scale {
  x: number;
  y: number;
  strike: number;
  /** Dots above and below the baseline into which a taller glyph is squeezed. */
  room?: [above: number, below: number];
}

/** Of an em. Two edges further apart than this are not one stroke. */
const THICKEST_STROKE = 0.14;
/** Dots to the em below which stems are one dot wide, as in a printer's font B. */
const SMALL_EM = 19;
const CACHE_BYTES = 4_000_000;
const ENTRY_BYTES = 400;

const cache = new Map<string, Map<number, Ink>>();
let cachedBytes = 0;

/** Gives the dots of a font's glyphs at one scale, drawing each only once. */
export function glyphsAt(font: Font, scale: Scale): (glyph: number) => Ink {
  if (cachedBytes > CACHE_BYTES) {
    cache.clear();
    cachedBytes = 0;
  }
  const key = `${font.path} ${scale.x} ${scale.y} ${scale.strike} ${scale.room}`;
  const drawn = cache.get(key) ?? new Map<number, Ink>();
  cache.set(key, drawn);
  return (glyph) => {
    let ink = drawn.get(glyph);
    if (!ink) {
      ink = drawGlyph(font, glyph, scale);
      drawn.set(glyph, ink);
      cachedBytes += ENTRY_BYTES + ink.bitmap.data.length;
    }
    return ink;
  };
}

function drawGlyph({ face, family }: Font, glyph: number, scale: Scale): Ink {
  // Stretched to a whole number of dots, a letter meets the next without a gap.
  const advance = face.advance(glyph) * scale.x;
  const across = family.joins && advance >= 1 ? (scale.x * Math.round(advance)) / advance : scale.x;
  const contours = readOutline(face.file(), glyph);
  const points = contours.flat();
  let up = scale.y;
  let down = scale.y * (family.descenders ?? 1);
  const [above, below] = scale.room ?? [Infinity, Infinity];
  for (const { y } of points) {
    if (y * up > above) up = above / y;
    if (-y * down > below) down = below / -y;
  }
  for (const point of points) {
    point.x *= across;
    point.y *= point.y > 0 ? up : down;
  }
  const thickest = THICKEST_STROKE * face.unitsPerEm;
  snapStrokes(contours, "x", thickest * scale.x, scale.x * face.unitsPerEm < SMALL_EM ? "thin" : "even");
  snapStrokes(contours, "y", thickest * scale.y, family.dense ? "thin" : "level");
  let ink = fill(contours);
  for (let dot = 0; dot < scale.strike; dot++) ink = { ...ink, bitmap: thicken(ink.bitmap) };
  return ink;
}

/** Bold as a printer makes it, each dot struck again to its right, except where that would close a gap. */
function thicken(plain: Bitmap): Bitmap {
  const [bold, before, after] = [0, 1, -1].map((shift) => {
    const moved = blankBitmap(plain.width + 1, plain.height);
    stamp(moved, plain, shift, 0);
    return moved;
  }) as [Bitmap, Bitmap, Bitmap];
  return { ...bold, data: bold.data.map((dots, i) => dots | ((before.data[i] ?? 0) & ~(after.data[i] ?? 0))) };
}
