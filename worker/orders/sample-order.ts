import { MINUTE } from "../../shared/time.ts";
import type { Order } from "./order.ts";

const HALF_AN_HOUR = 30 * MINUTE;

/** The order that template previews show, unless given another. It has a little of everything. */
export function sampleOrder(now: number): Order {
  return {
    id: "1042",
    createdAt: new Date(now).toISOString(),
    currency: "EUR",
    items: [
      {
        name: "Pizza Margherita",
        quantity: "2",
        unitPrice: "11.5",
        options: ["Extra mozzarella", "No basil"],
        sku: "PZ-01",
      },
      { name: "Crème brûlée", quantity: "1", unitPrice: "6.5", note: "Nut allergy", sku: "DS-12" },
      { name: "Lemonade", quantity: "3", unitPrice: "3.2", sku: "DR-07" },
    ],
    discounts: [{ name: "WELCOME10", amount: "3.91" }],
    fees: [{ name: "Delivery", amount: "2.5" }],
    tip: "3",
    taxes: [{ rate: "10", amount: "3.43" }],
    taxIncluded: true,
    total: "40.69",
    payment: { status: "paid", method: "Visa" },
    customer: { name: "Alex Example", phone: "+1 202 555 0100" },
    fulfillment: {
      type: "delivery",
      at: new Date(now + HALF_AN_HOUR).toISOString(),
      address: { line1: "12 Example Street", postalCode: "12345", city: "Exampleville" },
    },
    note: "Ring twice, second floor",
  };
}
