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

export const FONT_A: Cell = { width: 12, height: 24, ascent: 19 };
const FONT_B: Cell = { width: 9, height: 17, ascent: 13 };

export function cellOf({ font, width = 1, height = 1 }: Span): Cell {
  const cell = font === "b" ? FONT_B : FONT_A;
  return { width: cell.width * width, height: cell.height * height, ascent: cell.ascent * height };
}
