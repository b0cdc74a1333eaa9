import type { Grey } from "./grey.ts";

/** A grey image that is made a row at a time. A row is good until the next is asked for. */
export interface GreyRows {
  width: number;
  height: number;
  row(y: number): Uint8Array;
}

/** Shrinks by averaging all that a dot covers, and enlarges by blending neighbours or, if `crisp`, repeating them. */
export function scale(source: Grey, width: number, height: number, crisp = false): GreyRows {
  const sourceRow = (y: number) => source.pixels.subarray(y * source.width, (y + 1) * source.width);
  if (width === source.width && height === source.height) return { width, height, row: sourceRow };

  const columns = Array.from({ length: width }, (_, x) => footprint(x, width, source.width, crisp));
  const blended = new Float32Array(source.width);
  const scaled = new Uint8Array(width);
  const row = (y: number) => {
    blended.fill(0);
    const rows = footprint(y, height, source.height, crisp);
    for (const [i, share] of rows.shares.entries()) {
      const pixels = sourceRow(rows.first + i);
      for (let x = 0; x < pixels.length; x++) blended[x] = (blended[x] ?? 0) + share * (pixels[x] ?? 0);
    }
    let x = 0;
    for (const { first, shares } of columns) {
      let sum = 0.5;
      for (let i = 0; i < shares.length; i++) sum += (shares[i] ?? 0) * (blended[first + i] ?? 0);
      scaled[x++] = Math.min(255, sum);
    }
    return scaled;
  };
  return { width, height, row };
}

/** The pixels under one of `dots` dots, and each one's share of it. */
function footprint(dot: number, dots: number, pixels: number, crisp: boolean): { first: number; shares: number[] } {
  const middle = ((dot + 0.5) * pixels) / dots;
  const reach = Math.max(crisp ? 0 : 1, pixels / dots) / 2;
  const [from, to] = [Math.max(0, middle - reach), Math.min(pixels, middle + reach)];
  const shares: number[] = [];
  for (let pixel = Math.floor(from); pixel < to; pixel++) {
    shares.push((Math.min(to, pixel + 1) - Math.max(from, pixel)) / (to - from));
  }
  return { first: Math.floor(from), shares };
}
