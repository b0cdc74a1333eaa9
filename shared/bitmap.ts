/** Dots as a printer takes them: rows from the top, each padded to whole bytes, the high bit leftmost, 1 for black. */
export interface Bitmap {
  width: number;
  height: number;
  data: Uint8Array;
}

export function rowBytes(width: number): number {
  return (width + 7) >> 3;
}

export function blankBitmap(width: number, height: number): Bitmap {
  return { width, height, data: new Uint8Array(rowBytes(width) * height) };
}
