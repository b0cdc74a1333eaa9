import * as z from "zod";
import { integer, optional } from "../../../shared/input/fields.ts";
import { type LocationRoute, locationRoute } from "../../location/site.ts";
import { timeline } from "../../location/timeline.ts";
import { eventView } from "../../location/views.ts";
import { KEEP_RECORDS } from "../../queue/limits.ts";
import { json } from "../answer.ts";
import { EventView, ListOf, PAGE_FIELDS, TimelineView } from "../schemas.ts";

export const EVENT_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "GET",
    path: "/events",
    access: "view",
    summary: "List events, newest first",
    query: z.object(PAGE_FIELDS),
    answers: { 200: ListOf(EventView) },
    handle({ queue }, { query: { limit = 50, cursor = Number.MAX_SAFE_INTEGER } }) {
      const kept = queue.host.now() - KEEP_RECORDS;
      const events = queue.events.before(cursor, limit + 1).filter(({ at }) => at > kept);
      const next = events.length > limit ? String(events[limit - 1]?.id) : null;
      return json(200, { data: events.slice(0, limit).map(eventView), next });
    },
  }),

  locationRoute({
    method: "GET",
    path: "/timeline",
    access: "view",
    summary: "Each printer's states over time, and jobs by the hour",
    query: z.object({ hours: optional(integer(1, 168)).describe("How far back; 24 by default") }),
    answers: { 200: TimelineView },
    handle: ({ queue }, { query }) => json(200, timeline(queue, query.hours ?? 24)),
  }),
];
