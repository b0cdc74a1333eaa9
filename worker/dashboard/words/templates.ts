import type { TemplateName } from "../../orders/routing.ts";

export const TEMPLATES: Record<TemplateName, string> = {
  receipt: "Receipt",
  kitchen: "Kitchen ticket",
  packing: "Packing slip",
};
