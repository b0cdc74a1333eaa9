// Layout turns blocks into strips: bands of paper, each one below the last, which the writer turns into bytes.
import type { Bitmap } from "../bitmap.ts";
import type { Mnemonic } from "../escpos/commands.ts";
import type { Profile } from "../escpos/profiles.ts";
import type { Refusal } from "../refusal.ts";
import type { Typesetter } from "../typeset/typesetter.ts";
import type { CharacterSet } from "./character-set.ts";
import type { Look } from "./look.ts";
import type { Align } from "./schema.ts";

/** Blank dots below each line of text. */
export const LEADING = 6;
/** Blank dots between the last line and the blade. */
export const CUT_MARGIN = 24;

export interface Run {
  text: string;
  look: Look;
}

/** One cell's share of a line. */
export interface Piece {
  x: number;
  runs: Run[];
  rtl: boolean;
}

/** Text in the printer's own characters. */
export interface Line {
  kind: "line";
  height: number;
  pieces: Piece[];
  /** The printer can centre it, which is exact even where positions are ignored. */
  centered?: boolean;
}

/** Dots, drawn only once the whole receipt is known to be within its limits. */
export interface Raster {
  kind: "raster";
  height: number;
  align: Align;
  draw(): Bitmap | Refusal;
}

export interface PageArea {
  x: number;
  y: number;
  width: number;
  height: number;
  rotate: 0 | 90 | 180 | 270;
  strips: Strip[];
}

export type Strip =
  | Line
  | Raster
  | { kind: "gap"; height: number }
  /** A barcode, QR code or stored image that the printer draws. */
  | { kind: "symbol"; height: number; align: Align; bytes: ArrayLike<number> }
  | { kind: "page"; height: number; areas: PageArea[] }
  | { kind: "cut"; height: number; full: boolean }
  | { kind: "pulse" | "beep"; height: 0; bytes: number[] }
  | { kind: "command"; height: 0; mnemonic: Mnemonic; bytes: Uint8Array };

export interface Logo {
  /** The PNG or JPEG as uploaded. */
  image: Uint8Array;
  /** It is in the printer's NV memory. */
  stored: boolean;
}

/** What blocks are laid out on: the paper, or one area of a page. */
export interface Sheet {
  profile: Profile;
  characters: CharacterSet;
  /** In dots. */
  width: number;
  /** Everything becomes a raster, so that it can be placed and turned. */
  drawsAll: boolean;
  logo: Logo | undefined;
  /** Absent on the first pass, which lists in `unset` the texts that need it. */
  typesetter: Typesetter | undefined;
  unset: string[];
  warnings: Set<string>;
  /** What the receipt has used of its limits so far. */
  spent: { dots: number; lines: number; pixels: number };
}

export function heightOfAll(strips: Strip[]): number {
  let height = 0;
  for (const strip of strips) height += strip.height;
  return height;
}

/** Where something starts, given the dots left over beside it. */
export function offsetFor(align: Align, spare: number): number {
  if (align === "left" || spare < 0) return 0;
  return align === "right" ? spare : spare >> 1;
}

/** A length given in dots, or as a share of `whole`. */
export function dotsOf(length: number | `${number}%`, whole: number): number {
  return typeof length === "number" ? length : Math.round((whole * Number.parseFloat(length)) / 100);
}
