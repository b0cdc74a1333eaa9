import * as z from "zod";
import { ProfileId, ProfileOverrides } from "../../../shared/escpos/profiles.ts";
import { flag, integer, optional } from "../../../shared/input/fields.ts";
import { refuse } from "../../../shared/refusal.ts";
import { type LocationRoute, locationRoute, type Site } from "../../location/site.ts";
import { submit, WaitQuery } from "../../location/submit.ts";
import { printerView } from "../../location/views.ts";
import { clearQueue, deletePrinter } from "../../queue/decisions.ts";
import { DETAILS } from "../../queue/ledger.ts";
import { printersInOrder } from "../../queue/printers.ts";
import type { Printer } from "../../queue/records.ts";
import { type Answer, json, listed, noContent } from "../answer.ts";
import { invalid, notFound, problem } from "../problem.ts";
import { JobView, ListOf, Name, PrinterView, Slug } from "../schemas.ts";

function withPrinter<T>({ queue }: Site, id: string | undefined, work: (printer: Printer) => T): T | Answer {
  const printer = queue.printers.get(id?.toLowerCase());
  return printer ? work(printer) : notFound("printer", id);
}

const PrinterChanges = z.strictObject({
  name: optional(Name),
  profile: optional(ProfileId),
  overrides: ProfileOverrides.nullish().describe("Replaces the fields of the profile that differ for this printer"),
  fallback: Slug.nullish().describe("The printer that takes its jobs while it is out of order; `null` for none"),
  fallbackAfter: optional(integer(0, 86_400)).describe("Seconds; 60 at first"),
  default: optional(flag).describe("Whether jobs that name no printer go here"),
  storeLogo: optional(flag).describe("Keep the location's logo in the printer's own memory"),
});

function change({ queue }: Site, printer: Printer, changes: z.output<typeof PrinterChanges>): Answer {
  const { id } = printer;
  const { fallback = printer.fallback, overrides = printer.overrides, storeLogo = printer.storeLogo } = changes;
  if (fallback === id) return invalid(refuse("fallback", "A printer cannot be its own fallback."));
  if (fallback && !queue.printers.get(fallback)) {
    return invalid(refuse("fallback", `This location has no printer "${fallback}".`), "unknown_printer");
  }
  queue.change(() => {
    queue.printers.update(id, {
      name: changes.name ?? printer.name,
      profile: changes.profile ?? printer.profile,
      overrides: overrides ?? {},
      fallback,
      fallbackAfterSeconds: changes.fallbackAfter ?? printer.fallbackAfterSeconds,
      storeLogo,
      storedLogo: storeLogo ? printer.storedLogo : null,
      edited: true,
    });
    if (changes.default || (changes.default === false && queue.details.defaultPrinter === id)) {
      queue.settings.set(DETAILS, { ...queue.details, defaultPrinter: changes.default ? id : null });
    }
  });
  return json(200, printerView(queue, queue.printers.get(id) ?? printer));
}

export const PRINTER_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "GET",
    path: "/printers",
    access: "key",
    summary: "List printers",
    answers: { 200: ListOf(PrinterView) },
    handle: ({ queue }) => listed(printersInOrder(queue).map((printer) => printerView(queue, printer))),
  }),

  locationRoute({
    method: "GET",
    path: "/printers/:printer",
    access: "key",
    summary: "Read a printer",
    answers: { 200: PrinterView },
    handle: (site, { params }) =>
      withPrinter(site, params.printer, (printer) => json(200, printerView(site.queue, printer))),
  }),

  locationRoute({
    method: "PATCH",
    path: "/printers/:printer",
    access: "admin",
    summary: "Change a printer's settings",
    body: PrinterChanges,
    answers: { 200: PrinterView },
    handle: (site, { params, body }) => withPrinter(site, params.printer, (printer) => change(site, printer, body)),
  }),

  locationRoute({
    method: "DELETE",
    path: "/printers/:printer",
    access: "admin",
    summary: "Delete a printer and cancel its queued jobs",
    answers: { 204: null },
    handle: (site, { params }) =>
      withPrinter(site, params.printer, (printer) => {
        site.queue.change(() => deletePrinter(site.queue, printer));
        return noContent();
      }),
  }),

  locationRoute({
    method: "POST",
    path: "/printers/:printer/test",
    access: "print",
    summary: "Print the test page",
    query: WaitQuery,
    answers: { 201: JobView, 200: JobView },
    repeatable: true,
    handle: (site, input) =>
      submit(site, input, () =>
        withPrinter(site, input.params.printer, (printer) => ({
          printer,
          request: site.queue.testPageRequest(printer, input.nonce),
        })),
      ),
  }),

  locationRoute({
    method: "POST",
    path: "/printers/:printer/clear",
    access: "admin",
    summary: "Cancel every job queued for a printer",
    answers: { 200: z.object({ canceled: z.int() }) },
    handle: (site, { params }) =>
      withPrinter(site, params.printer, ({ id }) =>
        json(200, {
          canceled: site.queue.change(() => clearQueue(site.queue, id, "Its printer's queue was cleared.")),
        }),
      ),
  }),

  locationRoute({
    method: "POST",
    path: "/printers/:printer/recover",
    access: "print",
    summary: "Make a printer go on after its cutter jam was cleared",
    answers: { 202: PrinterView },
    repeatable: true,
    handle: (site, { params }) =>
      withPrinter(site, params.printer, (printer) => {
        if (!printer.agent || (printer.state !== "cutter_jam" && printer.state !== "error")) {
          return problem("wrong_state", `There is no jam to recover from: the printer's state is ${printer.state}.`);
        }
        site.queue.tell(printer.agent, { type: "recover", printer: printer.id });
        return json(202, printerView(site.queue, printer));
      }),
  }),
];
