import * as z from "zod";
import { choice, decimal, flag, optional, text, tidied } from "../../shared/input/fields.ts";

export const Platform = choice(["shopify", "woocommerce"]);
export type Platform = z.infer<typeof Platform>;

const OptionKeys = z.array(tidied((key) => (typeof key === "string" ? key.trim() : key), text(200))).max(100);

/** Pasted, so it often brings a space or line break along. */
const Secret = tidied(
  (secret) => (typeof secret === "string" ? secret.trim() || undefined : secret),
  optional(text(256)),
);

const SETTINGS = {
  name: text(100).describe("Your own name for the connection"),
  maxAgeHours: decimal(0.1, 100_000)
    .nullable()
    .describe("Skips an order created and paid longer ago than this. 72 by default; `null` for no limit"),
  paidOnly: flag.describe("Waits for payment, and so never prints cash on delivery"),
  printOnHold: flag.describe("WooCommerce: prints `on-hold` orders too"),
  showOptions: OptionKeys.describe("Keys that start with `_` and are to be printed all the same"),
  hideOptions: OptionKeys.describe("Other keys to keep off the paper"),
};
const ShopSettings = z.object(SETTINGS);
export type ShopSettings = z.infer<typeof ShopSettings>;

export const DEFAULT_SHOP_SETTINGS: ShopSettings = {
  name: "",
  maxAgeHours: 72,
  paidOnly: false,
  printOnHold: false,
  showOptions: [],
  hideOptions: [],
};

export const ShopChanges = z.strictObject({
  secret: Secret.optional().describe("What the shop signs with. Shopify shows its own once the webhook is saved"),
  name: optional(SETTINGS.name),
  maxAgeHours: SETTINGS.maxAgeHours.optional(),
  paidOnly: optional(SETTINGS.paidOnly),
  printOnHold: optional(SETTINGS.printOnHold),
  showOptions: optional(SETTINGS.showOptions),
  hideOptions: optional(SETTINGS.hideOptions),
});
export type ShopChanges = z.infer<typeof ShopChanges>;

export const NewShop = ShopChanges.extend({ platform: Platform });
export type NewShop = z.infer<typeof NewShop>;

export const DELIVERY_CODES = [
  "accepted",
  "test",
  "waiting",
  "canceled",
  "duplicate",
  "already_canceled",
  "outdated",
  "too_old",
  "unconfirmed",
  "on_hold",
  "refunded",
  "not_paid",
  "no_items",
  "ping",
  "other_topic",
  "not_an_order",
  "not_json",
  "no_secret",
  "bad_signature",
] as const;

export const Delivery = z
  .object({
    at: z.iso.datetime(),
    topic: z.string().nullable(),
    order: z.string().nullable().describe("The order's number"),
    code: z.enum(DELIVERY_CODES),
    level: z.enum(["ok", "ignored", "warning"]).describe("A `warning` needs the merchant to act"),
    message: z.string().describe("Why it did or did not print"),
    jobs: z.array(z.string()),
  })
  .meta({ id: "Delivery" });
export type Delivery = z.infer<typeof Delivery>;

export const Shop = z
  .object({
    id: z.string(),
    platform: Platform,
    url: z.string().describe("Where the shop posts its orders"),
    hasSecret: z.boolean(),
    ...SETTINGS,
    createdAt: z.iso.datetime(),
    lastDelivery: Delivery.nullable(),
  })
  .meta({ id: "Shop" });
export type Shop = z.infer<typeof Shop>;

export const CreatedShop = Shop.extend({
  secret: z.string().nullable().describe("Shown only here. `null` for Shopify until you supply it"),
});
