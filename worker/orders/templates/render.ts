import type { Block } from "../../../shared/receipt/schema.ts";
import type { Order } from "../order.ts";
import type { Ticket } from "../routing.ts";
import type { HouseStyle } from "./house-style.ts";
import { kitchen } from "./kitchen.ts";
import { packing } from "./packing.ts";
import { receipt } from "./receipt.ts";

export function renderTicket(
  order: Order,
  { template, items }: Pick<Ticket, "template" | "items">,
  style: HouseStyle,
  now: string,
): Block[] {
  if (template === "kitchen") return kitchen(order, items, style, now);
  return template === "packing" ? packing(order, items, style) : receipt(order, items, style);
}
