import type { Bits, HuffmanTable } from "./bits.ts";

/** One component's progress through a scan, which codes frequencies `first` to `last` of each block from bit `shift` up. */
export interface Band {
  dc: HuffmanTable;
  ac: HuffmanTable;
  first: number;
  last: number;
  shift: number;
  /** An earlier scan gave the higher bits. */
  refines: boolean;
  /** A block's mean is coded as the difference from the one before. */
  mean: number;
  /** Coming blocks with no new frequency. */
  emptyBlocks: number;
}

/** Reads a block's share of a scan into `values[at]` and on, in the file's zigzag order. */
export function readBlock(bits: Bits, band: Band, values: Int16Array, at: number): void {
  if (band.first === 0 && band.refines) values[at] = (values[at] ?? 0) | (bits.bit() << band.shift);
  else if (band.first === 0) {
    band.mean += bits.signed(bits.symbol(band.dc) & 15);
    values[at] = band.mean << band.shift;
  }
  if (band.last === 0) return;
  if (band.refines) refineFrequencies(bits, band, values, at);
  else if (band.emptyBlocks > 0) band.emptyBlocks--;
  else readFrequencies(bits, band, values, at);
}

function readFrequencies(bits: Bits, band: Band, values: Int16Array, at: number): void {
  for (let k = Math.max(1, band.first); k <= band.last; k++) {
    const symbol = bits.symbol(band.ac);
    const zeros = symbol >> 4;
    const size = symbol & 15;
    if (size === 0 && zeros < 15) {
      band.emptyBlocks = (1 << zeros) - 1 + bits.unsigned(zeros);
      return;
    }
    k += zeros;
    const value = bits.signed(size) << band.shift;
    if (k < 64) values[at + k] = value;
  }
}

/** Gives one more bit to each frequency that is known, and places those that start at this bit. */
function refineFrequencies(bits: Bits, band: Band, values: Int16Array, at: number): void {
  const one = 1 << band.shift;
  for (let k = band.first; k <= band.last; k++) {
    let zeros = 64;
    let value = 0;
    if (band.emptyBlocks === 0) {
      const symbol = bits.symbol(band.ac);
      const run = symbol >> 4;
      if (symbol & 15) value = bits.bit() ? one : -one;
      if (value || run === 15) zeros = run;
      else band.emptyBlocks = (1 << run) + bits.unsigned(run);
    }
    for (; k <= band.last; k++) {
      const known = values[at + k] ?? 0;
      if (known === 0 && zeros-- === 0) {
        values[at + k] = value;
        break;
      }
      if (known !== 0 && bits.bit()) values[at + k] = known + (known > 0 ? one : -one);
    }
  }
  if (band.emptyBlocks > 0) band.emptyBlocks--;
}
