// Most of a receipt is rows with a name on the left and a price on the right. Where both fit, there are no columns to
// work out. A property test holds this to the result of the general layout.
import { isPlainLine } from "../clean-text.ts";
import { textWidth } from "../lines.ts";
import { advanceOf, heightOf, type Look, PLAIN, restyle } from "../look.ts";
import type { BlockOf, Cell } from "../schema.ts";
import { LEADING, type Line, type Run, type Sheet } from "../strip.ts";

/** Gives nothing for any other row. */
export function layOutItemRow(block: BlockOf<"row">, sheet: Sheet): Line | undefined {
  const [name, price] = block.cells;
  if (block.cells.length !== 2 || block.bar || sheet.drawsAll || name === undefined) return undefined;
  if (typeof price !== "object" || price.align !== "right" || !shareAll(name, price.width)) return undefined;
  const look = restyle(PLAIN, block);
  const left = runOf(name, look, sheet);
  const right = left && runOf(price, look, sheet);
  if (!left || !right) return undefined;

  const { profile } = sheet;
  const unit = profile.fonts.a.width;
  const leftDots = left.text.length * advanceOf(left.look, profile);
  const rightDots = right.text.length * advanceOf(right.look, profile);
  const columns = Math.ceil(leftDots / unit) + (block.gap ?? 1) + Math.ceil(rightDots / unit);
  if (columns * unit > sheet.width) return undefined;

  const height = Math.max(heightOf(left.look, profile), heightOf(right.look, profile)) + LEADING;
  const pieces = [
    { x: 0, runs: [left], rtl: false },
    { x: textWidth(sheet) - rightDots, runs: [right], rtl: false },
  ];
  return { kind: "line", height, pieces, centered: false };
}

/** Whether the name starts at the left edge, and each cell may have all the room that the other leaves. */
function shareAll(name: Cell, priceWidth: unknown): boolean {
  if (typeof name !== "string" && (name.align ?? "left") !== "left") return false;
  const width = typeof name === "string" ? undefined : name.width;
  return priceWidth === "auto" ? width === undefined || width === "fill" : (width ?? priceWidth) === undefined;
}

/** A cell that is one run of the printer's single-byte characters. */
function runOf(cell: Cell, base: Look, { characters }: Sheet): Run | undefined {
  const text = typeof cell === "string" ? cell : cell.text;
  if (typeof text !== "string" || text === "" || !isPlainLine(text) || characters.countKanji(text) !== 0)
    return undefined;
  if (typeof cell === "string") return base.rotate ? undefined : { text, look: base };
  const look = restyle(base, cell);
  return look.rotate || cell.indent || cell.hang ? undefined : { text, look };
}
