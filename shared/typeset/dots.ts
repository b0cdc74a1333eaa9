import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";

/** Adds the black dots of `source` to `target`, leaving out those that fall outside it. */
export function stamp(target: Bitmap, source: Bitmap, left: number, top: number): void {
  const sourceBytes = rowBytes(source.width);
  const targetBytes = rowBytes(target.width);
  const shift = left & 7;
  const first = left >> 3;
  const lastMask = 0xff << (-target.width & 7);
  const from = source.data;
  const to = target.data;
  for (let y = Math.max(0, -top), end = Math.min(source.height, target.height - top); y < end; y++) {
    const row = (top + y) * targetBytes;
    let window = 0;
    for (let i = 0; i <= sourceBytes && first + i < targetBytes; i++) {
      window = ((window & 0xff) << 8) | (i < sourceBytes ? (from[y * sourceBytes + i] ?? 0) : 0);
      const column = first + i;
      if (column < 0) continue;
      const mask = column === targetBytes - 1 ? lastMask : 0xff;
      to[row + column] = (to[row + column] ?? 0) | ((window >> shift) & mask);
    }
  }
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Makes every dot in a box black, or the opposite of what it was. The box lies inside the bitmap. */
export function paint(target: Bitmap, box: Box, how: "black" | "opposite"): void {
  const bytes = rowBytes(target.width);
  for (let x = box.left, right = box.left + box.width; x < right; x = (x | 7) + 1) {
    const mask = (0xff >> (x & 7)) & (0xff << Math.max(0, (x | 7) + 1 - right));
    for (let y = box.top; y < box.top + box.height; y++) {
      const at = y * bytes + (x >> 3);
      const old = target.data[at] ?? 0;
      target.data[at] = how === "black" ? old | mask : old ^ mask;
    }
  }
}

export function turnClockwise(source: Bitmap): Bitmap {
  const turned = blankBitmap(source.height, source.width);
  const sourceBytes = rowBytes(source.width);
  for (let y = 0; y < source.height; y++) {
    for (let x = 0; x < source.width; x++) {
      if (!((source.data[y * sourceBytes + (x >> 3)] ?? 0) & (128 >> (x & 7)))) continue;
      const column = source.height - 1 - y;
      const at = x * rowBytes(turned.width) + (column >> 3);
      turned.data[at] = (turned.data[at] ?? 0) | (128 >> (column & 7));
    }
  }
  return turned;
}
