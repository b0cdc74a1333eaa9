import { type Amount, currencyDigits, isPositive, negate, readAmount, scale, sum } from "../orders/money.ts";
import { type Adjustment, type Item, MAX_ITEMS, type Order, type Payment, type Tax } from "../orders/order.ts";
import { currencyCode, type Fields, fields, joined, list, text } from "./payload.ts";

const PAYMENT_STATUS = new Map<unknown, Payment["status"]>([
  ["paid", "paid"],
  ["partially_refunded", "paid"],
  ["partially_paid", "partly_paid"],
  ["pending", "unpaid"],
  ["authorized", "authorized"],
]);

/** The amounts of a Shopify order as it stands after edits and refunds, in the currency that the buyer paid in. */
export class ShopifyAmounts {
  /** The goods: without tips and without lines that were removed. */
  readonly lines: Fields[];
  readonly shippingLines: Fields[];
  readonly #tips: Fields[];
  readonly #order: Fields;
  readonly #currency: string | undefined;
  readonly #discountApplications: Fields[];

  constructor(order: Fields) {
    const lines = list(order.line_items, MAX_ITEMS).filter((line) => isPositive(quantityOf(line)));
    this.lines = lines.filter((line) => !isTip(line));
    this.shippingLines = list(order.shipping_lines).filter((line) => line.is_removed !== true);
    this.#tips = list(order.line_items, MAX_ITEMS).filter(isTip);
    this.#order = order;
    this.#discountApplications = list(order.discount_applications);
    const total = presentment(order, "current_total_price") ?? presentment(order, "total_price");
    this.#currency = currencyCode(total?.currency_code) ?? currencyCode(order.currency);
  }

  ofLine(line: Fields): Pick<Item, "quantity" | "unitPrice" | "discounts"> {
    return {
      quantity: quantityOf(line),
      unitPrice: this.#money(line, "price"),
      discounts: this.#discounts([line], false),
    };
  }

  ofOrder(): Pick<Order, "currency" | "discounts" | "fees" | "tip" | "taxes" | "taxIncluded" | "total" | "payment"> {
    const order = this.#order;
    const status = PAYMENT_STATUS.get(order.financial_status);
    const duties = order.duties_included === true ? undefined : this.#money(order, "current_total_duties");
    const extras = [duties, this.#money(order, "current_total_additional_fees")].filter(isPositive);
    const gateways = Array.isArray(order.payment_gateway_names) ? order.payment_gateway_names : [];
    return {
      currency: this.#currency,
      discounts: this.#orderDiscounts(),
      fees: [...this.shippingLines.flatMap((line) => this.#shipping(line)), ...extras.map((amount) => ({ amount }))],
      tip: this.#tip(),
      taxes: this.#taxes(),
      taxIncluded: order.taxes_included === true,
      total: this.#money(order, "current_total_price", "total_price"),
      payment: {
        status,
        method: joined(gateways.map(gatewayName), ", "),
        due: status === "partly_paid" ? this.#money(order, "total_outstanding") : undefined,
      },
    };
  }

  /** The first of the named amounts that is present. A bare field is in the shop's currency, which may not be the buyer's. */
  #money(owner: Fields, ...names: string[]): Amount | undefined {
    const sameCurrency = this.#currency === currencyCode(this.#order.currency);
    return names
      .map(
        (name) => readAmount(presentment(owner, name)?.amount) ?? (sameCurrency ? readAmount(owner[name]) : undefined),
      )
      .find((amount) => amount !== undefined);
  }

  /** The lines' shares of the discounts on the whole order, or else of those on chosen products, summed by name. */
  #discounts(lines: Fields[], onWholeOrder: boolean): Adjustment[] {
    const byName = new Map<string | undefined, Amount>();
    for (const line of lines) {
      const ordered = readAmount(line.quantity);
      for (const allocation of list(line.discount_allocations)) {
        const discount = this.#discountApplications[Number(text(allocation.discount_application_index))] ?? {};
        const amount = this.#money(allocation, "amount");
        if (!isPositive(amount) || (discount.target_selection === "all") !== onWholeOrder) continue;
        // An allocation still covers units that were removed since.
        const share =
          isPositive(ordered) && ordered !== quantityOf(line)
            ? scale(amount, { times: quantityOf(line), over: ordered, digits: currencyDigits(this.#currency) })
            : amount;
        const name = text(discount.code) ?? text(discount.title);
        byName.set(name, sum([byName.get(name), share]));
      }
    }
    return [...byName].map(([name, amount]) => ({ name, amount }));
  }

  #orderDiscounts(): Adjustment[] {
    const lines = [...list(this.#order.line_items, MAX_ITEMS), ...this.shippingLines];
    if (lines.some((line) => list(line.discount_allocations).length > 0)) return this.#discounts(this.lines, true);
    const amount = this.#money(this.#order, "current_total_discounts", "total_discounts");
    const codes = list(this.#order.discount_codes).map(({ code }) => text(code));
    return isPositive(amount) ? [{ name: joined(codes, ", "), amount }] : [];
  }

  #shipping(line: Fields): Adjustment[] {
    const price = this.#money(line, "price");
    // `discounted_price` leaves out the discounts that apply to the whole cart.
    const discount = sum(list(line.discount_allocations).map((allocation) => this.#money(allocation, "amount")));
    const amount =
      price !== undefined && isPositive(discount)
        ? sum([price, negate(discount)])
        : this.#money(line, "current_discounted_price", "discounted_price", "price");
    return amount === undefined ? [] : [{ name: text(line.title), amount }];
  }

  #tip(): Amount | undefined {
    // `total_tip_received` repeats the tip lines, so it stands in only where there are none.
    if (this.#tips.length === 0) return this.#money(this.#order, "total_tip_received");
    return sum(this.#tips.map((line) => scale(this.#money(line, "price") ?? "0", { times: quantityOf(line) })));
  }

  #taxes(): Tax[] {
    const taxes = list(this.#order.tax_lines).flatMap((line) => {
      const amount = this.#money(line, "price");
      const rate = readAmount(line.rate);
      return amount === undefined
        ? []
        : [{ name: text(line.title), rate: rate && scale(rate, { times: "100" }), amount }];
    });
    // The tax lines keep their first amounts after a refund. Only the total follows it.
    const total = this.#money(this.#order, "current_total_tax", "total_tax");
    if (total === undefined || total === sum(taxes.map(({ amount }) => amount))) return taxes;
    return [{ ...(taxes.length === 1 ? taxes[0] : {}), amount: total }];
  }
}

function presentment(owner: Fields, name: string): Fields | undefined {
  const money = fields(owner[`${name}_set`]).presentment_money;
  return money ? fields(money) : undefined;
}

function quantityOf(line: Fields): Amount {
  return readAmount(line.current_quantity) ?? readAmount(line.quantity) ?? "1";
}

function isTip(line: Fields): boolean {
  return Object.hasOwn(line, "tip_payment_gateway");
}

/** `shopify_payments` reads better as `Shopify Payments`. A name that the merchant wrote stays as it is. */
function gatewayName(value: unknown): string | undefined {
  const name = text(value);
  if (name === undefined || !/^[a-z_]+$/.test(name)) return name;
  return name.replaceAll("_", " ").replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}
