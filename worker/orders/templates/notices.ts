import type { Block } from "../../../shared/receipt/schema.ts";
import type { HouseStyle } from "./house-style.ts";
import { banner, DOUBLE_RULE, GAP, largeNumber, lines, SMALL_GAP } from "./parts.ts";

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

/** Heads the ticket of an order so old that the relay would no longer know of an earlier one. */
export function repeatNotice(style: HouseStyle): Block[] {
  return [...banner("REPRINT"), ...lines(style.labels.mayRepeat, { align: "center" }), GAP];
}

function headline(number: string): Block[] {
  return [...largeNumber(number), SMALL_GAP];
}
