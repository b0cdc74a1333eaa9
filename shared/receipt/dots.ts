import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";
import { turnClockwise } from "../typeset/dots.ts";

export function isBlack({ width, data }: Bitmap, x: number, y: number): boolean {
  return ((data[y * rowBytes(width) + (x >> 3)] ?? 0) & (0x80 >> (x & 7))) !== 0;
}

export function plot(width: number, height: number, black: (x: number, y: number) => boolean): Bitmap {
  const bitmap = blankBitmap(width, height);
  const stride = rowBytes(width);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * stride + (x >> 3);
      if (black(x, y)) bitmap.data[at] = (bitmap.data[at] ?? 0) | (0x80 >> (x & 7));
    }
  }
  return bitmap;
}

/** Clockwise, by a multiple of 90 degrees. */
export function turn(bitmap: Bitmap, degrees: number): Bitmap {
  return degrees > 0 ? turn(turnClockwise(bitmap), degrees - 90) : bitmap;
}
