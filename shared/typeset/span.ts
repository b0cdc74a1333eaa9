/** Text in one style. Each field means what the printer's own command for it means. */
export interface Span {
  text: string;
  font?: "a" | "b";
  /** Multipliers, 1 to 8. */
  width?: number;
  height?: number;
  bold?: boolean;
  /** Dots thick. */
  underline?: number;
  invert?: boolean;
  /** Dots after each character, times `width`. */
  spacing?: number;
  /** Each character is turned a quarter clockwise, after it is enlarged. */
  rotate?: boolean;
}

/** The room of one narrow character, in dots. `ascent` is the part above the baseline. */
export interface Cell {
  width: number;
  height: number;
  ascent: number;
}

/** The cells of a printer's two fonts. */
export type FontSizes = Record<"a" | "b", { width: number; height: number }>;

export const USUAL_SIZES: FontSizes = { a: { width: 12, height: 24 }, b: { width: 9, height: 17 } };
export const FONT_A: Cell = { ...USUAL_SIZES.a, ascent: 19 };

export function ascentIn(height: number): number {
  return Math.floor((FONT_A.ascent * height) / FONT_A.height);
}

export function cellOf({ font = "a", width = 1, height = 1 }: Span, sizes: FontSizes): Cell {
  const size = sizes[font];
  return { width: size.width * width, height: size.height * height, ascent: ascentIn(size.height) * height };
}
