import type { Order } from "../orders/order.ts";
import type { OptionRules } from "./options.ts";
import type { Fields } from "./payload.ts";

/** What a platform says about an order, in our words. */
export interface ShopOrder {
  order: Order;
  /** `unconfirmed` is a draft or a checkout that has not gone through; `sample` is the platform's own test message. */
  standing: "confirmed" | "on_hold" | "unconfirmed" | "refunded" | "canceled" | "sample";
  /** The platform's own word for the order's state. */
  status: string | undefined;
  /** The later of creation and payment, in milliseconds. */
  activeAt: number | undefined;
  /** When the order last changed, on a platform where a canceled order can be reopened. */
  revision?: number | undefined;
  /** Set when the order had more lines than an order may hold. */
  incomplete: boolean;
}

export interface Adapter {
  signatureHeader: string;
  topicHeader: string;
  /** The topics whose body is an order. */
  orderTopics: RegExp;
  /** The text that the platform signs with, given the secret as the merchant sees it. */
  signingKey(secret: string): string;
  /** Whether an unsigned body is the platform's check that the URL answers. */
  isPing(body: string): boolean;
  /** Gives nothing if the payload is not an order. */
  read(payload: Fields, rules: OptionRules, topic: string | undefined): ShopOrder | undefined;
}
