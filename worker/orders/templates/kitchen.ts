import type { Block } from "../../../shared/receipt/schema.ts";
import { type Item, numberOf, type Order } from "../order.ts";
import type { HouseStyle } from "./house-style.ts";
import {
  banner,
  DOUBLE_RULE,
  elsewhere,
  GAP,
  handover,
  join,
  largeNumber,
  lines,
  pair,
  pieces,
  quantities,
  SMALL_GAP,
  TALL,
  testBanner,
  under,
  unpaidLabel,
} from "./parts.ts";

/** The kitchen's ticket: read from a rail at arm's length, so it is large and has no prices. */
export function kitchen(order: Order, items: readonly Item[], style: HouseStyle, now: string): Block[] {
  const { headline, detail } = handover(order, style);
  const notes = lines([...(order.options ?? []), order.note], { bold: true, size: TALL });
  return [
    ...testBanner(order, style),
    ...largeNumber(numberOf(order)),
    ...under([SMALL_GAP], banner(headline === order.fulfillment?.method ? headline : style.upper(headline))),
    ...under([SMALL_GAP], lines(due(order, style, now), { align: "center", bold: true, size: 2, fit: true })),
    ...under([SMALL_GAP], lines([detail, order.customer?.name], { align: "center" })),
    ...lines(unpaidLabel(order, style), { align: "center", bold: true }),
    DOUBLE_RULE,
    ...dishes(items, style),
    ...under([GAP, ...banner(style.loud("note"), 1), SMALL_GAP], notes),
    DOUBLE_RULE,
    pair(style.labels.items, pieces(items)),
    ...elsewhere(order, items, style),
    ...(order.createdAt ? [pair(style.labels.orderedAt, style.moment(order.createdAt))] : []),
  ];
}

/** The day is named unless it is today, so that tomorrow's order is not cooked tonight. */
function due(order: Order, style: HouseStyle, now: string): string | undefined {
  const at = order.fulfillment?.at;
  if (at === undefined) return undefined;
  const [day, clock] = [style.day(at), style.clock(at)];
  return join([`${style.labels.dueAt} ${clock ?? day}`, clock && day !== style.day(now) && day], "\n");
}

function dishes(items: readonly Item[], style: HouseStyle): Block[] {
  const quantity = quantities(items, style);
  // Double width leaves a name too few columns on 58 mm paper.
  const papers = [
    { only: "wide", size: 2, columns: quantity.width * 2, gap: 2 },
    { only: "narrow", size: TALL, columns: quantity.width, gap: 1 },
  ] as const;
  return papers.flatMap(({ only, size, columns, gap }) =>
    items.flatMap((item, index): Block[] => {
      const detail = { only, size: TALL, indent: columns + gap } as const;
      const cells = [
        { text: quantity.of(item), width: columns, align: "right" },
        { text: item.name, width: "fill", align: "left" },
      ] as const;
      return [
        ...(index > 0 ? [{ type: "rule", style: "dotted", only } as const] : []),
        { type: "row", cells: [...cells], bold: true, size, gap, only },
        ...lines(
          item.options?.map((option) => `> ${option}`),
          { ...detail, hang: 2, bold: only === "wide" },
        ),
        ...lines(item.note, { ...detail, bold: true, bar: true }),
      ];
    }),
  );
}
