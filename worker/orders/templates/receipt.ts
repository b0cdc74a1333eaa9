import type { Block } from "../../../shared/receipt/schema.ts";
import { type Amount, isPositive, negate } from "../money.ts";
import { type Adjustment, type Item, numberOf, type Order, type Tax } from "../order.ts";
import { lineTotal, subtotal } from "../totals.ts";
import type { HouseStyle } from "./house-style.ts";
import {
  addressLines,
  addressOf,
  banner,
  columnsOf,
  DOUBLE_RULE,
  elsewhere,
  footer,
  GAP,
  join,
  large,
  letterhead,
  lines,
  NARROW_COLUMNS,
  noteLines,
  orderLines,
  pair,
  quantities,
  RULE,
  SMALL_GAP,
  testBanner,
  under,
  unpaidLabel,
} from "./parts.ts";

const MAX_QR_BYTES = 900;

/** The customer's receipt. */
export function receipt(order: Order, items: readonly Item[], style: HouseStyle): Block[] {
  const address = addressOf(order);
  const recipient = [address?.name ?? order.customer?.name, ...addressLines(address, style), order.customer?.phone];
  return [
    ...testBanner(order, style),
    ...letterhead(style),
    RULE,
    ...orderLines(order, style),
    ...under([SMALL_GAP], lines(recipient)),
    RULE,
    ...purchases(order, items, style),
    ...elsewhere(order, items, style),
    ...under([RULE], breakdown(order, style)),
    ...total(order, style),
    ...under([SMALL_GAP], payment(order, style)),
    ...under([RULE], noteLines(order, style)),
    ...qrCode(order, style),
    ...footer(style),
  ];
}

function purchases(order: Order, items: readonly Item[], style: HouseStyle): Block[] {
  const money = (amount: Amount) => style.money(amount, order.currency);
  const quantity = quantities(items, style);
  const indent = quantity.width + 1;
  const detail = { indent, font: "b" } as const;
  return items.flatMap((item): Block[] => {
    const amount = lineTotal(item, order.currency);
    const price = amount && money(amount);
    const each = item.quantity !== "1" && item.unitPrice && `${quantity.of(item)} ${money(item.unitPrice)}`;
    const named = [
      { text: quantity.of(item), width: quantity.width, align: "right" },
      { text: item.name, width: "fill", align: "left" },
    ] as const;
    const priced = price ? [{ text: price, width: "auto", align: "right" } as const] : [];
    const row = { type: "row", cells: [...named, ...priced] } satisfies Block;
    // Beside its price on 58 mm paper, a long name would get a word to a line.
    const cramped = price && columnsOf(item.name) > 1.5 * (NARROW_COLUMNS - indent - price.length - 1);
    const head: Block[] = cramped
      ? [
          { ...row, only: "wide" },
          ...lines(each, { ...detail, only: "wide" }),
          { type: "row", cells: [...named], only: "narrow" },
          {
            type: "row",
            cells: [{ text: each || "", width: "fill", align: "left", ...detail }, ...priced],
            only: "narrow",
          },
        ]
      : [row, ...lines(each, detail)];
    return [
      ...head,
      ...lines([...(item.options ?? []), item.note], detail),
      ...discounts(item.discounts, style).map(([name, amount]) => pair(name, money(amount), { indent })),
    ];
  });
}

type Line = [name: string, amount: Amount];

function discounts(given: Adjustment[] | undefined, style: HouseStyle): Line[] {
  const label = style.labels.discount;
  // A name is often a bare coupon code.
  const described = (name = label) => (name.toLowerCase().includes(label.toLowerCase()) ? name : `${label} (${name})`);
  return (given ?? [])
    .filter(({ amount }) => isPositive(amount))
    .map(({ name, amount }) => [described(name), negate(amount)]);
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
  const [label, sum] = [style.loud("total"), order.total && money(order.total)];
  const refunded = order.payment?.refunded;
  return under(
    [DOUBLE_RULE],
    [
      ...(sum ? large(columnsOf(`${label} ${sum}`), (look) => pair(label, sum, look)) : []),
      ...included.map(([name, amount]) => pair(`${style.labels.taxIncluded} ${name}`, money(amount))),
      ...(isPositive(refunded) ? [pair(style.labels.refunded, money(negate(refunded)))] : []),
    ],
  );
}

function payment(order: Order, style: HouseStyle): Block[] {
  const { status, method, due = status === "unpaid" ? order.total : undefined } = order.payment ?? {};
  const unpaid = unpaidLabel(order, style);
  const owed = isPositive(due) ? [pair(style.labels.amountDue, style.money(due, order.currency), { bold: true })] : [];
  if (unpaid) return [...banner(unpaid), ...under([SMALL_GAP], [...owed, ...lines(method)])];
  return [...lines(join([status === "paid" && style.labels.paid, method], " · ")), ...owed];
}

function qrCode(order: Order, style: HouseStyle): Block[] {
  const { qrLink, qrCaption } = style.settings;
  if (qrLink === null) return [];
  const data = qrLink.replace(/\{(id|number)\}/g, (_, name) =>
    // `encodeURIComponent` throws on half a surrogate pair.
    encodeURIComponent((name === "id" ? order.id : numberOf(order)).replace(/\p{Cs}/gu, "\ufffd")),
  );
  // A code that the paper has no room for would take the whole receipt with it.
  if (new TextEncoder().encode(data).length > MAX_QR_BYTES) return [];
  return [GAP, { type: "qr", data, module: 5 }, ...lines(qrCaption, { align: "center" })];
}
