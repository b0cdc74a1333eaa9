import type { Block } from "../../../shared/receipt/schema.ts";
import type { HouseStyle } from "./house-style.ts";
import { banner, DOUBLE_RULE, GAP, lines, SMALL_GAP, shownNumber } from "./parts.ts";

/** Follows a ticket that has already gone out. */
export function cancellationSlip(number: string, style: HouseStyle, now: string): Block[] {
  return [
    ...banner(style.loud("canceled"), 3),
    GAP,
    ...headline(number),
    ...lines(style.labels.doNotPrepare, { align: "center", bold: true }),
    ...lines(style.moment(now), { align: "center" }),
  ];
}

/** Ends a ticket that lacks some of its order's lines, or stands in for one that cannot be printed at all. */
export function incompleteNotice(number: string, style: HouseStyle): Block[] {
  return [
    DOUBLE_RULE,
    ...headline(number),
    ...lines(style.labels.incomplete, { align: "center", bold: true }),
    DOUBLE_RULE,
  ];
}

function headline(number: string): Block[] {
  return [...lines(shownNumber(number), { align: "center", bold: true, size: 4, fit: true }), SMALL_GAP];
}
