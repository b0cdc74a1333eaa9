import type { Profile } from "../escpos/profiles.ts";
import type { Style } from "./schema.ts";

/** A style with nothing left open. */
export interface Look {
  font: "a" | "b";
  width: number;
  height: number;
  bold: boolean;
  underline: 0 | 1 | 2;
  invert: boolean;
  spacing: number;
  rotate: boolean;
}

export const PLAIN: Look = {
  font: "a",
  width: 1,
  height: 1,
  bold: false,
  underline: 0,
  invert: false,
  spacing: 0,
  rotate: false,
};

export function restyle(base: Look, style: Style): Look {
  const { font, size, bold, underline, invert, spacing, rotate } = style;
  if ((font ?? size ?? bold ?? underline ?? invert ?? spacing ?? rotate) === undefined) return base;
  return {
    font: font ?? base.font,
    width: (typeof size === "object" ? size.width : size) ?? base.width,
    height: (typeof size === "object" ? size.height : size) ?? base.height,
    bold: bold ?? base.bold,
    underline: underline === undefined ? base.underline : (Number(underline) as Look["underline"]),
    invert: invert ?? base.invert,
    spacing: spacing ?? base.spacing,
    rotate: rotate ?? base.rotate,
  };
}

/** Dots from the start of one single-byte character to the next. */
export function advanceOf(look: Look, { fonts }: Profile): number {
  const cell = fonts[look.font];
  return (look.rotate ? cell.height * look.height : cell.width * look.width) + look.spacing * look.width;
}

export function heightOf(look: Look, { fonts }: Profile): number {
  const cell = fonts[look.font];
  return look.rotate ? cell.width * look.width : cell.height * look.height;
}

/** One step smaller, or the same look when it is as small as it gets. */
export function smaller(look: Look): Look {
  if (look.width === 1 && !(look.rotate && look.height > 1)) return look.spacing ? { ...look, spacing: 0 } : look;
  const height = look.rotate || look.width === look.height ? look.height - 1 : look.height;
  return { ...look, width: Math.max(1, look.width - 1), height: Math.max(1, height) };
}
