// A drawing as it looks on the roll: with margins, and parted wherever it was cut.
import { rowBytes } from "../../bitmap.ts";
import type { Profile } from "../../escpos/profiles.ts";
import { bladeDistance } from "../modes.ts";
import type { Drawing } from "./draw.ts";
import type { FourColours } from "./png.ts";

const [PAPER, INK, EDGE, BEYOND] = [0, 1, 2, 3];
const PALETTE = [
  [255, 255, 255, 255],
  [24, 24, 28, 255],
  [190, 190, 194, 255],
  [228, 228, 231, 0],
];

/** In dots: the depth of the teeth at a slip's ends, and the space between two slips. */
const TOOTH = 6;
const GAP = 12;
/** Blank paper shown past the last line when nothing cuts it. */
const TAIL = 40;

/** Rows of the drawing. The teeth are added outside them, so that they hide no ink. */
type Piece = { from: number; to: number };

function pieces({ bitmap, cuts }: Drawing, profile: Profile): Piece[] {
  const found: Piece[] = [];
  let from = -bladeDistance(profile);
  for (const to of cuts) {
    // A sliver is left with the next slip.
    if (to - from < GAP + 2 * TOOTH) continue;
    found.push({ from, to });
    from = to;
  }
  const inkLeft = bitmap.data.subarray(Math.max(0, from) * rowBytes(bitmap.width)).some(Boolean);
  return inkLeft || found.length === 0 ? [...found, { from, to: bitmap.height + TAIL }] : found;
}

export function onRoll(drawing: Drawing, profile: Profile): FourColours {
  const { bitmap } = drawing;
  const margin = Math.max(16, Math.round(((profile.paperMm * profile.dpi) / 25.4 - bitmap.width) / 2));
  const width = bitmap.width + 2 * margin;
  let height = -GAP;
  const slips = pieces(drawing, profile).map((piece) => {
    const top = height + GAP;
    height = top + piece.to - piece.from + 2 * TOOTH;
    return { ...piece, top, bottom: height };
  });

  function paperRow(y: number, colours: Uint8Array): void {
    colours.fill(PAPER);
    colours[0] = colours[width - 1] = EDGE;
    if (y < 0 || y >= bitmap.height) return;
    const start = y * rowBytes(bitmap.width);
    for (let x = 0; x < bitmap.width; x++) {
      if ((bitmap.data[start + (x >> 3)] ?? 0) & (0x80 >> (x & 7))) colours[margin + x] = INK;
    }
  }

  function toothRow(depth: number, colours: Uint8Array): void {
    for (let x = 0; x < width; x++) {
      const edge = Math.abs((x % (2 * TOOTH - 2)) - (TOOTH - 1));
      colours[x] = depth < edge ? BEYOND : depth === edge ? EDGE : PAPER;
    }
  }

  let index = 0;
  function row(wanted: number, colours: Uint8Array): void {
    // A printer on a wall is read with its paper turned over.
    const y = profile.upsideDown ? height - 1 - wanted : wanted;
    while (y >= (slips[index + 1]?.top ?? Infinity)) index++;
    while (y < (slips[index]?.top ?? 0)) index--;
    const { from = 0, top = 0, bottom = 0 } = slips[index] ?? {};
    const depth = Math.min(y - top, bottom - 1 - y);
    if (depth < TOOTH) toothRow(depth, colours);
    else paperRow(from + y - top - TOOTH, colours);
    if (profile.upsideDown) colours.reverse();
  }

  return { width, height, dpi: profile.dpi, palette: PALETTE, row };
}
