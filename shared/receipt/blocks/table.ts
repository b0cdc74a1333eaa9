import { type Box, type BoxStyle, boxOf, leastWidth, naturalWidth, placeBox } from "../box.ts";
import { type Demand, shareWidth } from "../columns.ts";
import { joinLines, textWidth } from "../lines.ts";
import { type Look, PLAIN, restyle } from "../look.ts";
import { type Ruler, rulerFor } from "../ruler.ts";
import type { BlockOf, Cell, Column } from "../schema.ts";
import { LEADING, type Sheet, type Strip } from "../strip.ts";
import { layOutItemRow } from "./item-row.ts";
import { layOutRule } from "./text.ts";

interface Row {
  boxes: Box[];
  ruler: Ruler;
}

const NO_STYLE: Column = {};

export function layOutRow(block: BlockOf<"row">, sheet: Sheet): Strip[] {
  const item = layOutItemRow(block, sheet);
  if (item) return [item];
  const { cells, gap = 1, bar = false } = block;
  const row = rowOf(cells, [], restyle(PLAIN, block), sheet, bar);
  const columns = cells.map((cell) => (typeof cell === "string" ? NO_STYLE : cell));
  const strips = layOutCells(row, widthsOf(columns, [row], gap, sheet), gap, sheet, bar);
  return bar ? [...strips, { kind: "gap", height: LEADING }] : strips;
}

export function layOutTable(block: BlockOf<"table">, sheet: Sheet): Strip[] {
  const { columns: given = [], gap = 1 } = block;
  const look = restyle(PLAIN, block);
  const count = Math.max(given.length, ...block.rows.map((cells) => cells.length));
  const columns = Array.from({ length: count }, (_, index) => given[index] ?? NO_STYLE);

  const rows = block.rows.map((cells) => rowOf(cells, columns, look, sheet, false));
  const titled = columns.some(({ title }) => title !== undefined);
  if (titled) {
    const titles = columns.map(({ title = "" }) => ({ text: title, bold: true }));
    rows.unshift(rowOf(titles, columns, look, sheet, false));
  }
  const widths = widthsOf(columns, rows, gap, sheet);
  return rows.flatMap((row, index) => {
    const strips = layOutCells(row, widths, gap, sheet, false);
    return titled && index === 0 ? [...strips, ...layOutRule({}, sheet)] : strips;
  });
}

function rowOf(cells: Cell[], columns: Column[], look: Look, sheet: Sheet, bar: boolean): Row {
  const boxes = cells.map((cell, index) => {
    const column = columns[index] ?? NO_STYLE;
    const own: BoxStyle = typeof cell === "string" ? NO_STYLE : cell;
    const box = boxOf(typeof cell === "string" ? cell : cell.text, inherit(own, column), look, sheet);
    // Whatever its script, a cell keeps to its column's edge.
    box.align ??= "left";
    return box;
  });
  return { boxes, ruler: rulerFor(boxes, sheet, bar) };
}

function inherit(own: BoxStyle, column: BoxStyle): BoxStyle {
  if (column === NO_STYLE) return own;
  return { ...column, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
}

function widthsOf(columns: Column[], rows: Row[], gap: number, sheet: Sheet): number[] | undefined {
  const unit = sheet.profile.fonts.a.width;
  const demands = columns.map(({ width, align }, index): Demand => {
    return { width, natural: Math.ceil(widest(rows, index, naturalWidth) / unit), alignsRight: align === "right" };
  });
  const total = Math.floor(sheet.width / unit) - gap * (columns.length - 1);
  return shareWidth(demands, total, (index) => {
    const legible = typeof columns[index]?.width !== "number";
    return Math.ceil(widest(rows, index, (box, ruler) => leastWidth(box, ruler, sheet, legible)) / unit);
  });
}

function widest(rows: Row[], column: number, measure: (box: Box, ruler: Ruler) => number): number {
  let dots = 0;
  for (const { boxes, ruler } of rows) if (boxes[column]) dots = Math.max(dots, measure(boxes[column], ruler));
  return dots;
}

/** Cells that cannot stand side by side, and so have no `widths`, go one below the other. */
function layOutCells(
  { boxes, ruler }: Row,
  widths: number[] | undefined,
  gap: number,
  sheet: Sheet,
  bar: boolean,
): Strip[] {
  const unit = sheet.profile.fonts.a.width;
  const grid = ruler.drawn ? 1 : unit;
  if (!widths) {
    const filled = boxes.filter(({ paragraphs }) => paragraphs.some((runs) => runs.some(({ text }) => text)));
    return joinLines(
      [filled.flatMap((box) => placeBox(box, ruler, sheet, 0, textWidth(sheet), grid))],
      ruler,
      sheet,
      bar,
    );
  }
  let left = 0;
  const cells = boxes.map((box, index) => {
    const width = (widths[index] ?? 0) * unit;
    const lines = placeBox(box, ruler, sheet, left, width, grid);
    left += width + gap * unit;
    return lines;
  });
  return joinLines(cells, ruler, sheet, bar);
}
