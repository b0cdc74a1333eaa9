// The one order model: the body of `POST orders`, and what each shop's adapter produces.
// Unknown fields are dropped, so that a backend can post its own order record as it is.
import * as z from "zod";
import { choice, flag, optional, readText, text, tidied } from "../../shared/input/fields.ts";
import { Amount, isPositive, magnitude } from "./money.ts";

export const MAX_ITEMS = 500;
/** Of options, discounts, fees or taxes in one list. */
export const MAX_ENTRIES = 100;
export const MAX_TEXT = 5000;
export const MAX_ID = 100;

const isBlank = (value: unknown) => value === null || (typeof value === "string" && value.trim() === "");
const trim = (value: unknown) => (typeof value === "string" ? value.trim() : value);

/** Forms and spreadsheets send "" for what is absent. */
function maybe<T extends z.ZodType>(schema: T) {
  return tidied((value) => (isBlank(value) ? undefined : value), schema.optional()).optional();
}

function filled(maxLength: number) {
  return tidied(trim, text(maxLength)).refine((value) => value !== "", "This must not be empty");
}

/** The count is checked before the entries are, so that a huge list is refused at once. */
function listOf<T extends z.ZodType>(entry: T, max: number, things: string) {
  const limit = `The limit is ${max} ${things}`;
  const cut = (value: unknown) => (Array.isArray(value) ? value.slice(0, max + 1) : value);
  return tidied(cut, z.array(entry).max(max, limit));
}

/** Takes plain text for an object's main field, as in `"customer": "Alex"`. */
function orJust<T extends z.ZodType>(field: string, schema: T) {
  return maybe(tidied((value) => (typeof value === "string" ? { [field]: value } : value), schema));
}

const Words = maybe(tidied(trim, text(MAX_TEXT)));

const Id = z
  .preprocess((value, context) => {
    if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
      context.addIssue({ code: "custom", message: "JSON rounds a number this long: put it in quotes" });
      return z.NEVER;
    }
    return value;
  }, filled(MAX_ID))
  .refine((id) => !/\p{Cc}|\p{Cs}/u.test(id), "This must not hold control characters") as z.ZodType<string, string>;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:(Z)|([+-]\d\d):?(\d\d)?)?)?$/i;

function readTime(value: unknown): unknown {
  const [, date, time, utc, hours, minutes = "00"] = (typeof value === "string" && ISO_TIME.exec(value.trim())) || [];
  if (!time) return date ?? value;
  return `${date}T${time.length === 5 ? `${time}:00` : time}${utc ? "Z" : hours ? `${hours}:${minutes}` : ""}`;
}

const Time = tidied(
  readTime,
  z.union(
    [z.iso.datetime({ offset: true, local: true }), z.iso.date()],
    'Expected an ISO 8601 time, as in "2026-12-21T17:30:00Z"',
  ),
).describe("ISO 8601. A time with no zone, or a date alone, is printed as it stands");

const Currency = tidied(
  (value) => (typeof value === "string" ? value.trim().toUpperCase() : value),
  z.string().regex(/^[A-Z]{3}$/, 'Expected a three-letter currency code, as in "EUR"'),
);

const Adjustment = z.object({ name: Words, amount: Amount });
export type Adjustment = z.infer<typeof Adjustment>;
const Discounts = maybe(listOf(Adjustment.extend({ amount: Amount.transform(magnitude) }), MAX_ENTRIES, "discounts"));

const Tax = Adjustment.extend({ rate: maybe(Amount).describe("In percent") });
export type Tax = z.infer<typeof Tax>;

/** `{ name, value }` and the entries of an object become lines such as `Size: Large`. */
function readOptions(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return [value];
  const entries = Array.isArray(value) ? value : Object.entries(value).map(([name, value]) => ({ name, value }));
  return entries.flatMap((entry) => {
    if (typeof entry !== "object" || entry === null) return isBlank(entry) ? [] : [entry];
    if (typeof entry.name !== "string") return [entry];
    if (entry.name.startsWith("_") || isBlank(entry.value)) return [];
    const values = [entry.value ?? []].flat();
    if (values.some((inner) => typeof inner === "object")) return [entry];
    return values.length > 0 ? `${entry.name}: ${values.join(", ")}` : entry.name;
  });
}

const Option = tidied(readText, z.string("Expected text, or { name, value }").max(MAX_TEXT));
const Options = maybe(tidied(readOptions, listOf(Option, MAX_ENTRIES, "options")));

export const Item = z.object({
  name: filled(MAX_TEXT),
  quantity: tidied(
    (value) => (isBlank(value) ? "1" : value),
    Amount.refine(isPositive, "Expected a quantity above 0"),
  ).default("1"),
  unitPrice: maybe(Amount),
  total: maybe(Amount).describe("The line before its discounts; by default `unitPrice` times `quantity`"),
  discounts: Discounts,
  options: Options,
  note: Words,
  sku: Words,
  category: Words,
  productId: Words,
  vendor: Words,
});
export type Item = z.infer<typeof Item>;

const Address = z.object({
  name: Words,
  company: Words,
  line1: Words,
  line2: Words,
  postalCode: Words,
  city: Words,
  region: Words,
  country: Words.describe("A two-letter code or a name"),
});
export type Address = z.infer<typeof Address>;

const isLines = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((line) => typeof line === "string" || line === null);
const AddressOrText = tidied(
  (value) => (isLines(value) ? value.join("\n") : value),
  orJust("line1", Address),
).optional();

export const FulfillmentType = choice(["pickup", "delivery", "shipping", "dine_in"]);

const Fulfillment = z.object({
  type: maybe(FulfillmentType),
  method: Words.describe("The carrier or pickup point, as the buyer chose it"),
  at: maybe(Time),
  table: Words,
  address: AddressOrText,
});

const Payment = z.object({
  status: maybe(choice(["paid", "unpaid", "partly_paid", "authorized"])),
  method: Words,
  due: maybe(Amount).describe("Still to pay; by default the total of an `unpaid` order"),
  refunded: maybe(Amount.transform(magnitude)),
});
export type Payment = z.infer<typeof Payment>;

export const Order = z
  .object({
    id: Id.describe("An id prints once"),
    number: maybe(Id).describe("What staff and buyer call the order; by default `id`"),
    createdAt: maybe(Time),
    currency: maybe(Currency),
    items: listOf(Item, MAX_ITEMS, "items").refine((items) => items.length > 0, "An order needs at least one item"),
    subtotal: maybe(Amount),
    discounts: Discounts,
    fees: maybe(listOf(Adjustment, MAX_ENTRIES, "fees")).describe("Delivery and other charges"),
    tip: maybe(Amount),
    taxes: maybe(listOf(Tax, MAX_ENTRIES, "taxes")),
    taxIncluded: optional(flag).describe("The prices already hold the taxes"),
    total: maybe(Amount).describe("Printed as given; by default added up, if every item has a price"),
    payment: orJust("status", Payment),
    customer: orJust("name", z.object({ name: Words, phone: Words, address: AddressOrText })),
    fulfillment: orJust("type", Fulfillment),
    options: Options.describe("Answers that concern the whole order, such as a pickup time"),
    note: Words,
    test: optional(flag).describe("Prints under a TEST banner"),
  })
  .meta({ id: "Order" });
export type Order = z.infer<typeof Order>;

export function numberOf(order: Pick<Order, "id" | "number">): string {
  return order.number ?? order.id;
}

export function awaitsPayment({ payment }: Order): boolean {
  return payment?.status !== undefined && payment.status !== "paid";
}
