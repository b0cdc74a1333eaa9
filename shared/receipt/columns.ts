// Shares a line's width among the columns of a row or table. All widths here count columns of normal text.
import type { Column } from "./schema.ts";

export interface Demand {
  width: Column["width"];
  /** The width at which nothing wraps. */
  natural: number;
  alignsRight: boolean;
}

/** A long `auto` cell wraps before it squeezes a filling one below this share of the line. */
const FILL_SHARE = 1 / 3;

const add = (a: number, b: number) => a + b;
const sum = (numbers: number[]) => numbers.reduce(add, 0);
const fills = ({ width }: Demand) => width === undefined || width === "fill";

/** The width below which a column's price would be split. It is costly, and seldom needed. */
type Least = (column: number) => number;

/** Gives nothing when the columns cannot stand side by side. */
export function shareWidth(demands: Demand[], total: number, leastOf: Least): number[] | undefined {
  const widths = wishes(demands, total);
  let fit = sum(widths) <= total;
  for (let index = 0; index < widths.length; index++) fit &&= (demands[index]?.natural ?? 0) <= (widths[index] ?? 0);
  return fit ? widths : squeeze(demands, widths, total, leastOf);
}

function squeeze(demands: Demand[], widths: number[], total: number, leastOf: Least): number[] | undefined {
  const columns = demands.map((demand, index) => {
    const least = leastOf(index);
    return { demand, least, width: Math.max(least, widths[index] ?? 0) };
  });
  if (sum(columns.map(({ least }) => least)) > total) return undefined;

  type Share = (typeof columns)[number];
  const widest = (test: (column: Share) => boolean) =>
    columns.filter(test).reduce<Share | undefined>((a, b) => (a && a.width >= b.width ? a : b), undefined);
  const idle = ({ demand, width }: Share) => fills(demand) && width > demand.natural;

  const fair = Math.floor((total * FILL_SHARE) / demands.filter(fills).length);
  for (const column of columns) {
    if (fills(column.demand)) column.width = Math.max(column.width, Math.min(column.demand.natural, fair));
  }
  for (let excess = sum(columns.map(({ width }) => width)) - total; excess > 0; excess--) {
    const giver =
      widest(idle) ??
      widest(({ demand, width, least }) => fills(demand) && width > Math.max(least, fair)) ??
      widest(({ demand, width, least }) => demand.width === "auto" && width > least) ??
      widest(({ width, least }) => width > least);
    if (giver) giver.width--;
  }

  // Columns with no width of their own lend what they do not use, first to whichever needs the least.
  const lends = (column: Share) => column.demand.width === undefined && idle(column);
  for (const taker of columns.toSorted((a, b) => a.demand.natural - b.demand.natural)) {
    while (taker.demand.width === undefined && taker.width < taker.demand.natural) {
      const giver = widest(lends);
      if (!giver) break;
      giver.width--;
      taker.width++;
    }
  }
  return columns.map(({ width }) => width);
}

function wishes(demands: Demand[], total: number): number[] {
  let shares = 0;
  const widths = demands.map(({ width, natural }) => {
    if (typeof width === "number") return Math.min(width, total);
    if (width === undefined || width === "fill") return 0;
    if (width === "auto") return Math.min(natural, total);
    // Rounding the running sum makes shares of a whole add up to it.
    const before = Math.round(shares);
    shares += (total * Number.parseFloat(width)) / 100;
    return Math.round(shares) - before;
  });

  let rest = Math.max(0, total - sum(widths));
  let filling = 0;
  for (const demand of demands) if (fills(demand)) filling++;
  for (let index = 0; index < demands.length; index++) {
    const demand = demands[index] as Demand;
    const keepsToEdge = index === demands.length - 1 && demand.alignsRight && demand.width === "auto";
    if (!fills(demand) && !keepsToEdge) continue;
    const part = Math.ceil(rest / Math.max(1, filling--));
    widths[index] = (widths[index] ?? 0) + part;
    rest -= part;
  }
  return widths;
}
