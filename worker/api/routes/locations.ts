import * as z from "zod";
import { choice, optional, text, tidied } from "../../../shared/input/fields.ts";
import { refuse } from "../../../shared/refusal.ts";
import { type DirectoryRoute, directoryRoute } from "../../directory/registry.ts";
import { locationOf } from "../../env.ts";
import { type LocationRoute, locationRoute } from "../../location/site.ts";
import { locationView } from "../../location/views.ts";
import { DETAILS } from "../../queue/ledger.ts";
import { json, noContent } from "../answer.ts";
import { invalid, notFound, problem } from "../problem.ts";
import { ListOf, LocationView, Name, PAGE_FIELDS, Slug } from "../schemas.ts";

/** Text that `Intl` must accept, in the spelling that it gives back. */
function known(spell: (value: string) => string | undefined, message: string): z.ZodType<string, string> {
  const attempt = (value: unknown): string | undefined => {
    try {
      return typeof value === "string" ? spell(value.trim()) : undefined;
    } catch {
      return undefined;
    }
  };
  return tidied(
    (value) => attempt(value) ?? value,
    text(64).refine((value) => attempt(value) !== undefined, message),
  );
}

const Timezone = known((timeZone) => {
  const resolved = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  // Intl would turn Asia/Kolkata into its old name, so only the case is taken from it.
  return resolved.toLowerCase() === timeZone.toLowerCase() ? resolved : timeZone;
}, "Expected a time zone such as Europe/Berlin");
const Locale = known(
  (tag) => Intl.DateTimeFormat.supportedLocalesOf(tag.replaceAll("_", "-"))[0],
  "Expected a locale such as de-DE",
);

const REGIONS = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"] as const;

export const LOCATION_LIST_ROUTES: DirectoryRoute[] = [
  directoryRoute({
    method: "POST",
    path: "/v1/locations",
    access: "owner",
    summary: "Create a location",
    body: z.strictObject({
      id: Slug,
      name: Name,
      timezone: optional(Timezone).describe("UTC by default"),
      locale: optional(Locale).describe("`en` by default"),
      region: optional(choice(REGIONS)).describe("Where on Cloudflare its data should live; it cannot move later"),
    }),
    answers: { 201: LocationView },
    async handle({ env, locations, webhooks }, { body: { id, name, timezone = "UTC", locale = "en", region } }) {
      const taken = problem("already_exists", `There is already a location "${id}".`);
      if (locations.has(id)) return taken;
      const details = { id, name, timezone, locale, defaultPrinter: null, createdAt: Date.now() };
      const view = await env.LOCATION.getByName(id, { locationHint: region }).create(details);
      if (locations.has(id)) return taken;
      locations.add(view);
      await webhooks.addLocation(id);
      return json(201, view);
    },
  }),

  directoryRoute({
    method: "GET",
    path: "/v1/locations",
    access: "key",
    summary: "List locations with their health, by id",
    query: z.object({
      limit: PAGE_FIELDS.limit.describe("How many to give; 500 by default"),
      cursor: optional(text(63)),
    }),
    answers: { 200: ListOf(LocationView) },
    handle({ locations }, { caller, query: { limit = 500, cursor = "" } }) {
      const found = locations.list(caller?.locations ?? null, cursor, limit + 1);
      return json(200, { data: found.slice(0, limit), next: found.length > limit ? found[limit - 1]?.id : null });
    },
  }),

  directoryRoute({
    method: "DELETE",
    path: "/v1/locations/:location",
    access: "owner",
    summary: "Delete a location and all its data",
    answers: { 204: null },
    async handle(registry, { params: { location = "" } }) {
      if (!registry.locations.has(location)) return notFound("location", location);
      // The data goes first: if this breaks off, the location is still listed and can be deleted again.
      await locationOf(registry.env, location).erase();
      registry.forgetLocation(location);
      return noContent();
    },
  }),
];

export const LOCATION_DETAIL_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "GET",
    path: "",
    access: "key",
    summary: "Read a location and its health",
    answers: { 200: LocationView },
    handle: ({ queue }) => json(200, locationView(queue)),
  }),

  locationRoute({
    method: "PATCH",
    path: "",
    access: "admin",
    summary: "Change a location",
    body: z.strictObject({
      name: optional(Name),
      timezone: optional(Timezone),
      locale: optional(Locale),
      defaultPrinter: Slug.nullish().describe("`null` for the first one added"),
    }),
    answers: { 200: LocationView },
    async handle({ queue, health }, { body }) {
      const { details } = queue;
      const { name = details.name, timezone = details.timezone, locale = details.locale } = body;
      if (body.defaultPrinter && !queue.printers.get(body.defaultPrinter)) {
        return invalid(
          refuse("defaultPrinter", `This location has no printer "${body.defaultPrinter}".`),
          "unknown_printer",
        );
      }
      const { defaultPrinter = details.defaultPrinter } = body;
      queue.change(() => queue.settings.set(DETAILS, { ...details, name, timezone, locale, defaultPrinter }));
      await health.run();
      return json(200, locationView(queue));
    },
  }),
];
