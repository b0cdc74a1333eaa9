import type { StorePlan } from "./store.ts";

const WIDE = "code-soft-80";
const NARROW = "code-soft-58";

/** The store of the terminal's keys and `curl` line. */
export const MAIN_STREET: StorePlan = {
  id: "main-street",
  name: "Main Street",
  printers: [{ name: "Counter", profile: WIDE }],
  menu: [
    ["Pizza Margherita", "11.50"],
    ["Green salad", "7.00"],
    ["Crème brûlée", "6.50"],
    ["Lemonade", "3.20"],
  ],
};

export const OTHER_STORES: StorePlan[] = [
  {
    id: "old-town",
    name: "Old Town Bakery",
    printers: [{ name: "Counter", profile: NARROW }],
    menu: [
      ["Sourdough loaf", "5.40"],
      ["Croissant", "2.10"],
      ["Cinnamon bun", "3.30"],
    ],
  },
  {
    id: "riverside",
    name: "Riverside Café",
    printers: [
      { name: "Counter", profile: WIDE },
      { name: "Kitchen", profile: WIDE },
    ],
    routes: [
      { template: "receipt", printer: "counter" },
      { template: "kitchen", printer: "kitchen" },
    ],
    menu: [
      ["Eggs Benedict", "12.00"],
      ["Flat white", "3.80"],
      ["Banana bread", "4.20"],
      ["Orange juice", "4.50"],
    ],
  },
  {
    id: "station",
    name: "Station Ramen",
    printers: [
      { name: "Kitchen", profile: WIDE },
      { name: "Pickup", profile: NARROW },
    ],
    routes: [
      { template: "kitchen", printer: "kitchen" },
      { template: "receipt", printer: "pickup" },
    ],
    menu: [
      ["Ramen ラーメン", "13.50"],
      ["Gyoza 餃子", "6.00"],
      ["Edamame 枝豆", "4.50"],
    ],
  },
];

/** Far from the numbers that people try with the `curl` line, since an id prints only once. */
let lastNumber = 5200;

export function nextOrder(menu: StorePlan["menu"]): object {
  const number = ++lastNumber;
  const items = menu
    .filter((_, index) => index !== number % menu.length)
    .map(([name, unitPrice], index) => ({ name, unitPrice, quantity: 1 + ((number + index) % 2) }));
  return { id: String(number), currency: "EUR", items, fulfillment: { type: "pickup" }, payment: { status: "paid" } };
}
