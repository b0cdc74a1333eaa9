import type { Block } from "../../../shared/receipt/schema.ts";
import { type Amount, isPositive, negate } from "../money.ts";
import { type Adjustment, numberOf, type Order, type Tax } from "../order.ts";
import { lineTotal, subtotal } from "../totals.ts";
import type { HouseStyle } from "./house-style.ts";
import {
  addressLines,
  addressOf,
  banner,
  footer,
  GAP,
  handoverLines,
  join,
  letterhead,
  lines,
  noteLines,
  pair,
  quantities,
  RULE,
  SMALL_GAP,
  shownNumber,
  TALL,
  testBanner,
  under,
  unpaidLabel,
} from "./parts.ts";

/** The customer's receipt. */
export function receipt(order: Order, style: HouseStyle): Block[] {
  const address = addressOf(order);
  const recipient = [address?.name ?? order.customer?.name, ...addressLines(address, style), order.customer?.phone];
  return [
    ...testBanner(order, style),
    ...letterhead(style),
    ...lines(`${style.labels.order} ${shownNumber(numberOf(order))}`, { bold: true, size: TALL }),
    ...lines(order.createdAt && style.moment(order.createdAt)),
    ...under([SMALL_GAP], handoverLines(order, style)),
    ...under([SMALL_GAP], lines(recipient)),
    RULE,
    ...items(order, style),
    ...under([RULE], breakdown(order, style)),
    ...total(order, style),
    ...under([SMALL_GAP], payment(order, style)),
    ...under([RULE], noteLines(order, style)),
    ...qrCode(order, style),
    ...footer(style),
  ];
}

function items(order: Order, style: HouseStyle): Block[] {
  const money = (amount: Amount) => style.money(amount, order.currency);
  const quantity = quantities(order.items, style);
  const indent = quantity.width + 1;
  return order.items.flatMap((item) => {
    const price = lineTotal(item, order.currency);
    const each = item.quantity !== "1" && item.unitPrice !== undefined && `@ ${money(item.unitPrice)}`;
    const row: Block = {
      type: "row",
      cells: [
        { text: quantity.of(item), width: quantity.width, align: "right" },
        { text: item.name, width: "fill", align: "left" },
        ...(price === undefined ? [] : [{ text: money(price), width: "auto", align: "right" } as const]),
      ],
    };
    return [
      row,
      ...lines([each, ...(item.options ?? []), item.note], { indent, font: "b", align: "left" }),
      ...discounts(item.discounts, style).map(([name, amount]) => pair(name, money(amount), { indent })),
    ];
  });
}

type Line = [name: string, amount: Amount];

function discounts(given: Adjustment[] | undefined, style: HouseStyle): Line[] {
  return (given ?? [])
    .filter(({ amount }) => isPositive(amount))
    .map(({ name, amount }) => [name ?? style.labels.discount, negate(amount)]);
}

function taxes(order: Order, style: HouseStyle): Line[] {
  const nameOf = ({ name = style.labels.tax, rate }: Tax) =>
    join([name, rate !== undefined && !name.includes("%") && style.percent(rate)], " ");
  return (order.taxes ?? []).filter((tax) => tax.amount !== "0" || tax.name).map((tax) => [nameOf(tax), tax.amount]);
}

/** What lies between the items and the total. With nothing there, a subtotal would only repeat the total. */
function breakdown(order: Order, style: HouseStyle): Block[] {
  const { labels } = style;
  const changes: Line[] = [
    ...discounts(order.discounts, style),
    ...(order.fees ?? []).map(({ name = labels.fee, amount }): Line => [name, amount]),
    ...(order.taxIncluded ? [] : taxes(order, style)),
  ];
  if (order.tip !== undefined && order.tip !== "0") changes.push([labels.tip, order.tip]);
  const sum = subtotal(order);
  if (sum !== undefined && (changes.length > 0 || sum !== order.total)) changes.unshift([labels.subtotal, sum]);
  return changes.map(([name, amount]) => pair(name, style.money(amount, order.currency)));
}

function total(order: Order, style: HouseStyle): Block[] {
  const money = (amount: Amount) => style.money(amount, order.currency);
  const included = order.taxIncluded ? taxes(order, style) : [];
  const refunded = order.payment?.refunded;
  return under(
    [{ type: "rule", style: "thick" }],
    [
      ...(order.total === undefined ? [] : [pair(style.loud("total"), money(order.total), { bold: true, size: TALL })]),
      ...included.map(([name, amount]) => pair(`${style.labels.taxIncluded} ${name}`, money(amount))),
      ...(isPositive(refunded) ? [pair(style.labels.refunded, money(negate(refunded)))] : []),
    ],
  );
}

function payment(order: Order, style: HouseStyle): Block[] {
  const { status, method, due = status === "unpaid" ? order.total : undefined } = order.payment ?? {};
  const unpaid = unpaidLabel(order, style);
  const owed = isPositive(due) ? [pair(style.labels.amountDue, style.money(due, order.currency), { bold: true })] : [];
  if (unpaid) return [...banner(unpaid, TALL), ...under([SMALL_GAP], [...owed, ...lines(method)])];
  return [...lines(join([status === "paid" && style.labels.paid, method], " · ")), ...owed];
}

function qrCode(order: Order, style: HouseStyle): Block[] {
  const { qrLink, qrCaption } = style.settings;
  if (qrLink === null) return [];
  const data = qrLink.replace(/\{(id|number)\}/g, (_, name) =>
    // `encodeURIComponent` throws on half a surrogate pair.
    encodeURIComponent((name === "id" ? order.id : numberOf(order)).replace(/\p{Cs}/gu, "\ufffd")),
  );
  return [GAP, { type: "qr", data, module: 5 }, ...lines(qrCaption, { align: "center" })];
}
