import { expect, test } from "vitest";
import { LABELS, LANGUAGES } from "../../../worker/orders/labels.ts";
import { Order } from "../../../worker/orders/order.ts";
import { sampleOrder } from "../../../worker/orders/sample-order.ts";
import { changeSettings, DEFAULT_SETTINGS, TemplateChanges } from "../../../worker/orders/template-settings.ts";
import { HouseStyle } from "../../../worker/orders/templates/house-style.ts";
import { renderTicket } from "../../../worker/orders/templates/render.ts";
import { withTotal } from "../../../worker/orders/totals.ts";
import { print } from "../../shared/receipt/paper.ts";
import { ticketText } from "../../support/ticket-text.ts";

const NOW = "2026-12-21T17:00:00Z";
const sample = sampleOrder(Date.parse(NOW));

function render(template, more = {}, { locale = "en-GB", timezone = "Europe/Berlin", ...changes } = {}) {
  const order = withTotal(Order.parse({ ...sample, ...more }));
  const settings = changeSettings(DEFAULT_SETTINGS, TemplateChanges.parse(changes));
  return renderTicket(
    order,
    { template, items: order.items },
    new HouseStyle({ name: "Luigi's", locale, timezone }, settings),
    NOW,
  );
}
const text = (...args: Parameters<typeof render>) => ticketText(render(...args));

test("the sample order adds up", () => {
  expect(withTotal({ ...sample, total: undefined }).total).toBe(sample.total);
});

test("a receipt accounts for every amount", () => {
  expect(text("receipt")).toContain(
    "Subtotal €39.10\nDiscount (WELCOME10) -€3.91\nDelivery €2.50\nTip €3.00\nTOTAL €40.69\nincl. Tax 10% €3.43\nPaid · Visa",
  );
});

test.each([
  ["JPY", "1200", "ja-JP", "￥1,200"],
  ["KWD", "1.5", "en-GB", "KWD 1.500"],
  ["EUR", "1234.5", "de-DE", "1.234,50 €"],
  ["JPY", "10.5", "en-US", "¥10.50"],
  ["USD", "999999999999999.99", "en-US", "$999,999,999,999,999.99"],
  [null, "5", "en-US", "5.00"],
])("%s %s in %s is %s", (currency, total, locale, shown) => {
  expect(text("receipt", { currency, total }, { locale, language: "en" })).toContain(`TOTAL ${shown}\n`);
});

test.each([
  ["2026-12-21T17:30:00Z", "Due 18:30\nAlex"],
  ["2026-12-21T17:30:00", "Due 17:30\nAlex"],
  ["2026-12-21T23:30:00Z", "Due 00:30\nTue 22 Dec\n"],
  ["2026-12-24", "Due Thu 24 Dec\n"],
])("an order for %s reads in Berlin as %j", (at, shown) => {
  expect(text("kitchen", { fulfillment: { at } })).toContain(shown);
});

test.each(["kitchen", "packing"])("a %s ticket has every item, option and note, and no price", (template) => {
  const ticket = text(template);
  for (const part of ["#1042", "2 x Pizza Margherita", "No basil", "Nut allergy", "Ring twice"])
    expect(ticket).toContain(part);
  expect(ticket).not.toMatch(/€|\d\.\d\d/);
});

test("an order with only an id and a name shows no amounts and claims no payment", () => {
  const bare = Object.fromEntries(Object.keys(sample).map((field) => [field, null]));
  expect(text("receipt", { ...bare, id: "A7", items: [{ name: "Tea" }] })).toBe(
    "Luigi's\nOrder A7\n1 x Tea\nThank you!",
  );
});

test.each(LANGUAGES)("labels in %s follow the locale, unless a language is chosen", (language) => {
  expect(text("receipt", {}, { locale: `${language}-CH` })).toContain(LABELS[language].subtotal);
  expect(text("receipt", {}, { locale: "ja", language })).toContain(LABELS[language].thanks);
});

test("a label can be replaced and restored without touching the others", () => {
  const changed = changeSettings(DEFAULT_SETTINGS, { labels: { tip: "Gratuity", total: "Sum" } });
  expect(changeSettings(changed, { labels: { total: null } }).labels).toEqual({ tip: "Gratuity" });
  expect(changeSettings(changed, { labels: null }).labels).toEqual({});
  expect(text("receipt", {}, { labels: changed.labels })).toContain("Gratuity €3.00\nSUM €40.69");
});

test("the QR link carries the order's number, escaped", () => {
  const blocks = render("receipt", { number: "#7 $&" }, { qrLink: "https://example.com/?n={number}&i={id}" });
  expect(blocks).toContainEqual(
    expect.objectContaining({ type: "qr", data: "https://example.com/?n=%237%20%24%26&i=1042" }),
  );
});

test("a QR link that has grown too long for the paper is left out, and the receipt stands", () => {
  const blocks = render("receipt", { id: "寿".repeat(100) }, { qrLink: "https://example.com/{id}/{id}" });
  expect(blocks.map(({ type }) => type)).not.toContain("qr");
});

test("a pickup does not show the buyer's own address", () => {
  const customer = { name: "Alex", address: "9 Home Road" };
  expect(text("packing", { customer, fulfillment: "pickup" })).not.toContain("Home Road");
  expect(text("packing", { customer, fulfillment: "delivery" })).toContain("Home Road");
});

test("quantities keep digits of one column in an Arabic locale", () => {
  expect(text("kitchen", {}, { locale: "ar-KW" })).toContain("2 x Pizza");
});

test("on 58 mm, a long name takes the whole line and its price the next", async () => {
  const items = [{ name: "Wiener Schnitzel mit Bratkartoffeln und Salat", quantity: 12, unitPrice: "21.90" }];
  const { lines } = await print(render("receipt", { items }), { id: "code-soft-58" });
  expect(lines.join("\n")).toMatch(
    /12 x Wiener Schnitzel mit *\n +Bratkartoffeln und Salat *\n +12 x €21\.90 +€262\.80/,
  );
});
