import {
  type Amount,
  currencyDigits,
  decimalsOf,
  isPositive,
  magnitude,
  readAmount,
  scale,
  sum,
} from "../orders/money.ts";
import type { Adjustment, Item, Order, Payment, Tax } from "../orders/order.ts";
import { htmlText } from "./html-text.ts";
import { currencyCode, type Fields, joined, list, text } from "./payload.ts";

/** The amounts of a WooCommerce order as its buyer saw them: with tax in each where the shop's prices include it. */
export class WooCommerceAmounts {
  readonly #order: Fields;
  readonly #taxIncluded: boolean;
  readonly #digits: number;

  constructor(order: Fields) {
    this.#order = order;
    this.#taxIncluded = order.prices_include_tax === true;
    // The total shows how many decimals the shop is set to. Lines may come with more.
    const shopDigits = typeof order.total === "string" ? Math.min(decimalsOf(order.total), 4) : 0;
    this.#digits = shopDigits || currencyDigits(currencyCode(order.currency));
  }

  ofLine(line: Fields, quantity: Amount): Pick<Item, "unitPrice" | "total"> {
    const total = this.#shown(line.subtotal, line.subtotal_tax) ?? this.#shown(line.total, line.total_tax);
    if (total === undefined) return {};
    // The line's own `price` is a float, after discounts and before tax. One that does not multiply back is left out.
    const unitPrice = scale(total, { over: quantity, digits: this.#digits });
    return scale(unitPrice, { times: quantity, digits: this.#digits }) === total ? { unitPrice, total } : { total };
  }

  ofOrder(): Pick<Order, "currency" | "discounts" | "fees" | "taxes" | "taxIncluded" | "total" | "payment"> {
    const order = this.#order;
    const discount = this.#shown(order.discount_total, order.discount_tax);
    const codes = list(order.coupon_lines).map(({ code }) => htmlText(code));
    return {
      currency: currencyCode(order.currency),
      discounts: isPositive(discount) ? [{ name: joined(codes, ", "), amount: discount }] : [],
      fees: [...this.#fees(order.shipping_lines, "method_title"), ...this.#fees(order.fee_lines, "name")],
      taxes: this.#taxes(),
      taxIncluded: this.#taxIncluded,
      total: readAmount(order.total),
      payment: this.#payment(),
    };
  }

  #shown(net: unknown, tax: unknown): Amount | undefined {
    return readAmount(net) && this.#added(net, this.#taxIncluded ? tax : undefined);
  }

  #added(...amounts: unknown[]): Amount {
    return scale(sum(amounts.map(readAmount)), { digits: this.#digits });
  }

  #fees(lines: unknown, nameField: string): Adjustment[] {
    return list(lines).flatMap((line) => {
      const amount = this.#shown(line.total, line.total_tax);
      return amount === undefined ? [] : [{ name: htmlText(line[nameField]), amount }];
    });
  }

  #taxes(): Tax[] {
    const taxes = list(this.#order.tax_lines)
      .filter((line) => readAmount(line.tax_total) ?? readAmount(line.shipping_tax_total))
      .map((line) => ({
        name: htmlText(line.label),
        rate: readAmount(line.rate_percent),
        amount: this.#added(line.tax_total, line.shipping_tax_total),
      }));
    return taxes.length > 0 ? taxes : [{ amount: this.#added(this.#order.total_tax) }];
  }

  #payment(): Payment {
    const order = this.#order;
    const paid = (text(order.date_paid_gmt) ?? text(order.date_paid)) !== undefined;
    // Older shops complete a bank transfer without a date of payment. That says nothing either way.
    const unknown = order.status === "completed" && order.payment_method !== "cod";
    return {
      status: paid ? "paid" : unknown ? undefined : "unpaid",
      method: htmlText(order.payment_method_title),
      refunded: magnitude(this.#added(...list(order.refunds).map(({ total }) => total))),
    };
  }
}
