import * as z from "zod";
import { choice, optional } from "../../../shared/input/fields.ts";
import { type DirectoryRoute, directoryRoute } from "../../directory/registry.ts";
import { covers, ROLES } from "../access.ts";
import { json, listed, noContent } from "../answer.ts";
import { notFound, problem, refuseUnknownLocation } from "../problem.ts";
import { KeyView, ListOf, Name, Slug } from "../schemas.ts";

export const KEY_ROUTES: DirectoryRoute[] = [
  directoryRoute({
    method: "POST",
    path: "/v1/keys",
    access: "admin",
    summary: "Create an API key; it is shown only this once",
    body: z.strictObject({
      name: Name,
      role: choice(ROLES),
      locations: optional(z.array(Slug).min(1, "Name at least one location, or leave the field out for all").max(1000)),
    }),
    answers: { 201: KeyView.extend({ key: z.string() }) },
    async handle({ keys, locations: known }, { caller, body: { name, role, locations: named } }) {
      const locations = named ? [...new Set(named)] : null;
      if (!caller || !covers(caller, locations)) {
        return problem(
          "forbidden",
          `A key cannot make a stronger one. Name locations among: ${caller?.locations?.join(", ")}.`,
        );
      }
      const unknown = refuseUnknownLocation(known, named);
      if (unknown) return unknown;
      return json(201, await keys.create({ name, role, locations, createdBy: caller.key }));
    },
  }),

  directoryRoute({
    method: "GET",
    path: "/v1/keys",
    access: "admin",
    summary: "List API keys",
    answers: { 200: ListOf(KeyView) },
    handle: ({ keys }, { caller }) => listed(keys.all().filter((key) => caller && covers(caller, key.locations))),
  }),

  directoryRoute({
    method: "DELETE",
    path: "/v1/keys/:key",
    access: "admin",
    summary: "Revoke an API key, and switch off its webhooks",
    answers: { 204: null },
    async handle({ keys, live, webhooks }, { caller, params }) {
      const key = keys.get(params.key ?? "");
      if (!key || !caller || !covers(caller, key.locations)) return notFound("key", params.key);
      keys.delete(key.id);
      live.recheck();
      await webhooks.forgetKey(key.id);
      return noContent();
    },
  }),
];
