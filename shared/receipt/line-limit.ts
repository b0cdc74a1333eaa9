// Paper is counted after each block, but one block can hold a million line ends, whose layout would fill the memory first.
import type { Sheet } from "./strip.ts";

/** More than 10 m holds in 12 columns of the lowest characters. */
const MAX_CELL_LINES = 65_000;
/** More than 10 m holds in one column, in any profile's font. */
export const MAX_PARAGRAPH_LINES = 17_000;

/** Thrown from deep in a block's layout, and turned into a refusal by `layOut`. */
export class TooManyLines extends Error {}

/** Counts the lines that a cell has after its first. */
export function spendLines({ spent }: Sheet, lines: number): void {
  spent.lines += lines;
  if (spent.lines > MAX_CELL_LINES) throw new TooManyLines();
}
