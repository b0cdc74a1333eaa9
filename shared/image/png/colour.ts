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

/** Gives the grey of a row's `x`th pixel as it looks on white paper. */
export type ReadPixel = (row: Uint8Array, x: number) => number;

export function pixelReader(colours: Colours): ReadPixel {
  const { channels, depth, transparency } = colours;
  if (channels === 1 && depth <= 8) {
    const greys = colours.type === PALETTE ? paletteGreys(colours) : levelGreys(colours);
    const mask = (1 << depth) - 1;
    return (row, x) => greys[((row[(x * depth) >> 3] ?? 0) >> (8 - depth - ((x * depth) & 7))) & mask] ?? 0;
  }

  // Of a 16-bit sample only the high byte shows, but both tell whether it is the transparent colour.
  const sample = depth / 8;
  const pixel = sample * channels;
  const hasAlpha = channels % 2 === 0;
  const clear =
    !hasAlpha && transparency?.length === channels * 2
      ? transparency.filter((_, i) => sample === 2 || i % 2 === 1)
      : undefined;
  return (row, x) => {
    const at = x * pixel;
    if (clear && startsWith(row, at, clear)) return 255;
    const first = row[at] ?? 0;
    const grey = channels < 3 ? first : luma(first, row[at + sample] ?? 0, row[at + 2 * sample] ?? 0);
    return hasAlpha ? onWhite(grey, row[at + pixel - sample] ?? 0) : grey;
  };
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
