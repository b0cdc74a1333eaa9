import { HOUR } from "../../shared/time.ts";
import { awaitsPayment } from "../orders/order.ts";
import type { ShopOrder } from "./adapter.ts";
import type { ShopSettings } from "./shop.ts";

type SkipReason = "unconfirmed" | "on_hold" | "refunded" | "not_paid" | "too_old" | "no_items";

/** Why an order, as it now stands, is not to be printed. Nothing is remembered, so a later state may still print. */
export function reasonToSkip(
  { order, standing, activeAt }: ShopOrder,
  settings: ShopSettings,
  now: number,
): SkipReason | undefined {
  if (standing === "unconfirmed" || standing === "refunded") return standing;
  if (standing === "on_hold" && !settings.printOnHold) return standing;
  const { maxAgeHours } = settings;
  if (maxAgeHours !== null && activeAt !== undefined && now - activeAt > maxAgeHours * HOUR) return "too_old";
  if (settings.paidOnly && awaitsPayment(order)) return "not_paid";
  return order.items.length === 0 ? "no_items" : undefined;
}
