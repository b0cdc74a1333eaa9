import { luma } from "../grey.ts";
import { brokenPng } from "./chunks.ts";

/** PNG's colour types by their numbers. */
export const COLOUR_TYPES: Record<number, { channels: number; depths: number[] }> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
const PALETTE = 3;

export interface Colours {
  type: number;
  channels: number;
  depth: number;
  palette?: Uint8Array;
  transparency?: Uint8Array;
}

/** Fills `greys` with a row's pixels as they look on white paper. */
type ReadRow = (row: Uint8Array, greys: Uint8Array) => void;

export function rowReader(colours: Colours): ReadRow {
  const { channels, depth, transparency } = colours;
  if (channels === 1 && depth <= 8) {
    const table = colours.type === PALETTE ? paletteGreys(colours) : levelGreys(colours);
    return (row, greys) => readIndexed(row, greys, depth, table);
  }

  // Of a 16-bit sample only the high byte shows, but both tell whether it is the transparent colour.
  const sample = depth / 8;
  const clear =
    channels % 2 === 1 && transparency?.length === channels * 2
      ? transparency.filter((_, i) => sample === 2 || i % 2 === 1)
      : undefined;
  if (depth === 8 && channels === 3 && !clear) return readRgb;
  return (row, greys) => {
    readSamples(row, greys, channels, sample);
    if (!clear) return;
    for (let x = 0; x < greys.length; x++) if (startsWith(row, x * clear.length, clear)) greys[x] = 255;
  };
}

/** A photograph's usual kind. Fixed steps make it twice as fast as `readSamples`. */
function readRgb(row: Uint8Array, greys: Uint8Array): void {
  for (let x = 0, at = 0; x < greys.length; x++, at += 3) {
    greys[x] = luma(row[at] as number, row[at + 1] as number, row[at + 2] as number);
  }
}

function readIndexed(row: Uint8Array, greys: Uint8Array, depth: number, table: Uint8Array): void {
  const mask = (1 << depth) - 1;
  for (let x = 0, bit = 0; x < greys.length; x++, bit += depth) {
    greys[x] = table[((row[bit >> 3] as number) >> (8 - depth - (bit & 7))) & mask] as number;
  }
}

function readSamples(row: Uint8Array, greys: Uint8Array, channels: number, sample: number): void {
  const pixel = sample * channels;
  const next = channels < 3 ? 0 : sample;
  const alphaAt = channels % 2 === 0 ? pixel - sample : 0;
  for (let x = 0, at = 0; x < greys.length; x++, at += pixel) {
    const grey = luma(row[at] as number, row[at + next] as number, row[at + 2 * next] as number);
    const alpha = alphaAt ? (row[at + alphaAt] as number) : 255;
    greys[x] = alpha === 255 ? grey : onWhite(grey, alpha);
  }
}

function startsWith(row: Uint8Array, at: number, bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (row[at + i] !== bytes[i]) return false;
  return true;
}

function onWhite(grey: number, alpha: number): number {
  return 255 - ((((255 - grey) * alpha + 127) / 255) | 0);
}

function paletteGreys({ palette, transparency }: Colours): Uint8Array {
  if (!palette) throw brokenPng("it has no palette");
  return Uint8Array.from({ length: 256 }, (_, i) =>
    onWhite(luma(palette[i * 3] ?? 0, palette[i * 3 + 1] ?? 0, palette[i * 3 + 2] ?? 0), transparency?.[i] ?? 255),
  );
}

function levelGreys({ depth, transparency }: Colours): Uint8Array {
  const white = (1 << depth) - 1;
  return Uint8Array.from({ length: white + 1 }, (_, level) =>
    level === transparency?.[1] ? 255 : (level * 255) / white,
  );
}
