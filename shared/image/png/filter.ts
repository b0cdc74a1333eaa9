import { brokenPng } from "./chunks.ts";

/** Undoes the filter of a row in place. `step` is the bytes from one pixel to the next. */
export function unfilter(filter: number, row: Uint8Array, above: Uint8Array, length: number, step: number): void {
  switch (filter) {
    case 0:
      return;
    case 1:
      for (let i = step; i < length; i++) row[i] = (row[i] ?? 0) + (row[i - step] ?? 0);
      return;
    case 2:
      for (let i = 0; i < length; i++) row[i] = (row[i] ?? 0) + (above[i] ?? 0);
      return;
    case 3:
      for (let i = 0; i < length; i++) {
        row[i] = (row[i] ?? 0) + (((i < step ? 0 : (row[i - step] ?? 0)) + (above[i] ?? 0)) >> 1);
      }
      return;
    case 4:
      for (let i = 0; i < length; i++) {
        const up = above[i] ?? 0;
        row[i] = (row[i] ?? 0) + (i < step ? up : paeth(row[i - step] ?? 0, up, above[i - step] ?? 0));
      }
      return;
    default:
      throw brokenPng(`a row has the unknown filter ${filter}`);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}
