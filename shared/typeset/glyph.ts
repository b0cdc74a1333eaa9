import { blankBitmap } from "../bitmap.ts";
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
}

/** Of an em. Two edges further apart than this are not one stroke. */
const THICKEST_STROKE = 0.14;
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
  const key = `${font.path} ${scale.x} ${scale.y} ${scale.strike}`;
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
  for (const contour of contours) {
    for (const point of contour) {
      point.x *= across;
      point.y *= scale.y;
    }
  }
  const thickest = THICKEST_STROKE * face.unitsPerEm;
  snapStrokes(contours, "x", thickest * scale.x, 0.5);
  snapStrokes(contours, "y", thickest * scale.y, family.dense ? 0.95 : 0.5);
  return strikeAgain(fill(contours), scale.strike);
}

/** Bold as a printer makes it: the same dots once more, a little to the right. */
function strikeAgain(ink: Ink, dots: number): Ink {
  if (dots === 0) return ink;
  const bitmap = blankBitmap(ink.bitmap.width + dots, ink.bitmap.height);
  for (let shift = 0; shift <= dots; shift++) stamp(bitmap, ink.bitmap, shift, 0);
  return { ...ink, bitmap };
}
