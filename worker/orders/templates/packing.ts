import type { Block } from "../../../shared/receipt/schema.ts";
import { type Item, numberOf, type Order } from "../order.ts";
import type { HouseStyle } from "./house-style.ts";
import {
  addressLines,
  addressOf,
  banner,
  elsewhere,
  footer,
  GAP,
  heading,
  letterhead,
  lines,
  noteLines,
  orderLines,
  pair,
  pieces,
  quantities,
  RULE,
  SMALL_GAP,
  testBanner,
  under,
  unpaidLabel,
} from "./parts.ts";

/** The most characters whose CODE128 fits the narrowest paper of each kind, with its quiet zones. */
const BARCODE_FITS = [
  { only: "narrow", length: 12 },
  { only: "wide", length: 18 },
] as const;

/** The slip that goes into the parcel. It has no prices, since the parcel may be a gift. */
export function packing(order: Order, items: readonly Item[], style: HouseStyle): Block[] {
  return [
    ...testBanner(order, style),
    ...letterhead(style),
    GAP,
    ...banner(style.loud("packingSlip"), 1),
    GAP,
    ...orderLines(order, style),
    ...under([RULE], recipient(order, style)),
    RULE,
    ...contents(items, style),
    RULE,
    pair(style.labels.items, pieces(items), { bold: true }),
    ...elsewhere(order, items, style),
    ...under([SMALL_GAP], banner(unpaidLabel(order, style) ?? "", 1)),
    ...under([RULE], noteLines(order, style)),
    GAP,
    ...scannable(numberOf(order)),
    ...footer(style),
  ];
}

function recipient(order: Order, style: HouseStyle): Block[] {
  const address = addressOf(order);
  return [
    ...lines(address && style.loud("shipTo"), { font: "b" }),
    ...heading(address?.name ?? order.customer?.name),
    ...lines([...addressLines(address, style), order.customer?.phone]),
  ];
}

function contents(items: readonly Item[], style: HouseStyle): Block[] {
  const quantity = quantities(items, style);
  return items.flatMap((item, index): Block[] => [
    ...(index > 0 ? [SMALL_GAP] : []),
    {
      type: "row",
      cells: [
        { text: quantity.of(item), width: quantity.width, align: "right", bold: true },
        { text: item.name, width: "fill", align: "left", bold: true },
        { text: "[ ]", width: "auto", align: "right" },
      ],
    },
    ...lines([item.sku && `${style.labels.sku} ${item.sku}`, ...(item.options ?? []), item.note], {
      indent: quantity.width + 1,
    }),
  ]);
}

/** A barcode of the number, or a QR code where the number is too long for the paper or is not ASCII. */
function scannable(data: string): Block[] {
  return BARCODE_FITS.map(({ only, length }) =>
    data.length <= length && /^[ -~]+$/.test(data)
      ? { type: "barcode", data, only }
      : { type: "qr", data, module: 5, only },
  );
}
