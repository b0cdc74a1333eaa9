import * as z from "zod";
import { DEFAULT_PROFILE_ID, ProfileId } from "../../../shared/escpos/profiles.ts";
import { optional, tidied } from "../../../shared/input/fields.ts";
import { picture } from "../../location/picture.ts";
import { type LocationRoute, locationRoute, type Site } from "../../location/site.ts";
import { LABELS } from "../../orders/labels.ts";
import { Order } from "../../orders/order.ts";
import { Routes, TemplateName } from "../../orders/routing.ts";
import { sampleOrder } from "../../orders/sample-order.ts";
import { changeSettings, TemplateChanges } from "../../orders/template-settings.ts";
import { renderTicket } from "../../orders/templates/render.ts";
import { houseStyle, missingPrinterWarning, ROUTES, TEMPLATES } from "../../orders/tickets.ts";
import { withTotal } from "../../orders/totals.ts";
import { RoutesView, TemplatesView } from "../../orders/views.ts";
import { logoImage } from "../../queue/logo.ts";
import { defaultPrinter, profileOf } from "../../queue/printers.ts";
import { type Answer, iso, json } from "../answer.ts";

function showTemplates({ queue }: Site): Answer {
  const { settings, language } = houseStyle(queue);
  return json(200, { ...settings, defaultLabels: LABELS[language] } satisfies TemplatesView);
}

function showRoutes({ queue }: Site): Answer {
  const routes = queue.settings.get(ROUTES);
  const missing = routes.flatMap(({ printer }) => (printer && !queue.printers.get(printer) ? printer : []));
  return json(200, { routes, warnings: [...new Set(missing)].map(missingPrinterWarning) } satisfies RoutesView);
}

/** What a GET adds is let through, so that its answer can be edited and sent back. */
const readOnly = z.unknown().optional().describe("Ignored");

export const TEMPLATE_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "GET",
    path: "/templates",
    access: "view",
    summary: "Read the settings of the order templates",
    answers: { 200: TemplatesView },
    handle: showTemplates,
  }),

  locationRoute({
    method: "PATCH",
    path: "/templates",
    access: "admin",
    summary: "Change the templates' header, footer, QR link, language or labels",
    body: TemplateChanges.extend({ defaultLabels: readOnly }),
    answers: { 200: TemplatesView },
    handle(site, { body: { defaultLabels: _, ...changes } }) {
      const { settings } = site.queue;
      settings.set(TEMPLATES, changeSettings(settings.get(TEMPLATES), changes));
      return showTemplates(site);
    },
  }),

  locationRoute({
    method: "POST",
    path: "/templates/preview",
    access: "key",
    summary: "Draw a template with a sample or given order. Nothing is printed or saved",
    body: z.strictObject({
      template: optional(TemplateName).describe("`receipt` by default"),
      profile: optional(ProfileId).describe("By default that of the default printer"),
      order: optional(Order),
      settings: optional(TemplateChanges).describe("Tried on top of the saved settings"),
    }),
    answers: { 200: "image/png" },
    repeatable: true,
    handle(site, { body: { template = "receipt", profile, order: given, settings = {} } }) {
      const { queue, loadAsset } = site;
      const now = iso(site.now());
      const order = given ? withTotal({ ...given, createdAt: given.createdAt ?? now }) : sampleOrder(site.now());
      const style = houseStyle(queue, changeSettings(queue.settings.get(TEMPLATES), settings));
      const receipt = renderTicket(order, { template, items: order.items }, style, now);
      const printer = (!profile && defaultPrinter(queue)) || { profile: profile ?? DEFAULT_PROFILE_ID, overrides: {} };
      const image = logoImage(queue);
      const logo = image && { image, stored: false };
      const target = { profile: profileOf(printer), loadAsset, notices: [], mayOpenDrawer: false, logo };
      return picture({ kind: "receipt", receipt }, target);
    },
  }),

  locationRoute({
    method: "GET",
    path: "/routes",
    access: "view",
    summary: "Read which template goes to which printer",
    answers: { 200: RoutesView },
    handle: showRoutes,
  }),

  locationRoute({
    method: "PUT",
    path: "/routes",
    access: "admin",
    summary: "Replace the routes. With none, the default printer gets a receipt",
    body: tidied(
      (body) => (Array.isArray(body) ? { routes: body } : body),
      z.strictObject({ routes: Routes, warnings: readOnly }),
    ),
    answers: { 200: RoutesView },
    handle(site, { body }) {
      site.queue.settings.set(ROUTES, body.routes);
      return showRoutes(site);
    },
  }),
];
