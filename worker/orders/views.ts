// What the API answers about orders, templates and routes. The dashboard takes its types from here.
import * as z from "zod";
import { JobView, Time } from "../api/schemas.ts";
import { LABEL_NAMES } from "./labels.ts";
import { ORDER_STATES } from "./order-table.ts";
import { Routes } from "./routing.ts";
import { TemplateSettings } from "./template-settings.ts";

export const OrderView = z
  .object({
    id: z.string(),
    number: z.string(),
    state: z.enum(ORDER_STATES).describe("A `waiting` order has no jobs yet, since no printer can take it"),
    jobs: z.array(JobView),
    slips: z.array(JobView).describe("The jobs that print its CANCELLED slips"),
    warnings: z.array(z.string()),
    receivedAt: Time,
  })
  .meta({ id: "OrderReceived" });
export type OrderView = z.infer<typeof OrderView>;

export const TemplatesView = TemplateSettings.extend({
  defaultLabels: z.record(z.enum(LABEL_NAMES), z.string()).describe("Every label in the language in force"),
}).meta({ id: "Templates" });
export type TemplatesView = z.infer<typeof TemplatesView>;

export const RoutesView = z.object({ routes: Routes, warnings: z.array(z.string()) }).meta({ id: "Routes" });
export type RoutesView = z.infer<typeof RoutesView>;
