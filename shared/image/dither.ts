import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";
import type { GreyRows } from "./scale.ts";

/** Greys this near white or black count as pure, or JPEG's noise would sprinkle a logo's background with dots. */
const MARGIN = 8;
const LEVELS = Uint8ClampedArray.from({ length: 256 }, (_, grey) => ((grey - MARGIN) * 255) / (255 - 2 * MARGIN));

/** Floyd-Steinberg dithering. Black and white leave no error to spread, so line art comes out exact. */
export function dither({ width, height, row }: GreyRows): Bitmap {
  const bitmap = blankBitmap(width, height);
  const errors = new Int32Array(width + 1);
  for (let y = 0; y < height; y++) ditherRow(row(y), errors, bitmap.data, y * rowBytes(width));
  return bitmap;
}

/** `errors[x + 1]` comes in as what the row above left for column x, in 16ths, and goes out for the row below. */
function ditherRow(greys: Uint8Array, errors: Int32Array, packed: Uint8Array, start: number): void {
  const width = greys.length;
  let error = 0;
  let below = 0;
  let bits = 0;
  for (let x = 0; x < width; x++) {
    const wanted = (((LEVELS[greys[x] as number] as number) << 4) + (errors[x + 1] as number) + 8 + error * 7) >> 4;
    // All ones for white. A branch here would be guessed wrong half the time.
    const white = (127 - wanted) >> 31;
    const own = wanted - (white & 255);
    errors[x] = below + own * 3;
    below = error + own * 5;
    error = own;
    bits = (bits << 1) | (white + 1);
    if ((x & 7) === 7) packed[start + (x >> 3)] = bits;
  }
  errors[width] = below;
  if (width & 7) packed[start + (width >> 3)] = bits << (8 - (width & 7));
}

/** Black wherever the image is darker than middle grey. */
export function threshold({ width, height, row }: GreyRows): Bitmap {
  const bitmap = blankBitmap(width, height);
  for (let y = 0; y < height; y++) {
    const greys = row(y);
    for (let x = 0; x < width; x++) {
      const at = y * rowBytes(width) + (x >> 3);
      bitmap.data[at] = (bitmap.data[at] ?? 0) | ((~(greys[x] ?? 0) & 128) >> (x & 7));
    }
  }
  return bitmap;
}
