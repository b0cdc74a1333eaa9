// Webhooks on the wire: what the API shows of an endpoint, and what an endpoint is sent.
import * as z from "zod";
import { EventView, PrinterState, Time } from "../api/schemas.ts";
import type { EventType } from "../queue/event-log.ts";
import { JOB_STATES } from "../queue/job.ts";

const EVENT_TYPES: EventType[] = [
  ...JOB_STATES.map((state) => `job.${state}` as const),
  ...PrinterState.options.map((state) => `printer.${state}` as const),
  "agent.online",
  "agent.offline",
];

export const EVENT_PATTERNS = ["*", "job.*", "printer.*", "agent.*", ...EVENT_TYPES] as const;
export type EventPattern = (typeof EVENT_PATTERNS)[number];

export const FORMATS = ["standard", "slack", "discord"] as const;
export type Format = (typeof FORMATS)[number];

export const WebhookView = z
  .object({
    id: z.string(),
    url: z.string(),
    format: z.enum(FORMATS),
    events: z.array(z.enum(EVENT_PATTERNS)),
    locations: z.array(z.string()).nullable().describe("`null` for every location, later ones too"),
    state: z
      .enum(["ok", "failing", "disabled"])
      .describe("`disabled` once it has answered 410 or its key is revoked, until a test succeeds"),
    failingSince: Time.nullable(),
    lastError: z.string().nullable().describe("A sentence on the cause, unless the state is `ok`"),
    failingLocations: z.array(z.string()).describe("The locations whose events are not getting through"),
    dropped: z.int().describe("Events given up after three days"),
    keyId: z.string().nullable().describe("Revoking this key switches it off; `null` for the admin token"),
    createdAt: Time,
  })
  .meta({ id: "Webhook" });
export type WebhookView = z.infer<typeof WebhookView>;

export const WebhookTestView = z
  .object({
    delivered: z.boolean(),
    status: z.int().nullable().describe("What the endpoint answered with, if it answered"),
    error: z.string().nullable(),
  })
  .meta({ id: "WebhookTest" });
export type WebhookTestView = z.infer<typeof WebhookTestView>;

export const EventPayload = z
  .object({
    type: z.enum(EVENT_TYPES),
    timestamp: Time.describe("When it happened, which may be long before it is delivered"),
    data: z.object({
      ...EventView.omit({ type: true, at: true }).shape,
      location: z.string(),
      reference: z.string().nullable().optional().describe("Of a job: the reference that it was given"),
      order: z.string().nullable().optional().describe("Of a job: the order that it belongs to"),
      possibleDuplicate: z.boolean().optional().describe("Of a job: as it stands at the time of delivery"),
    }),
  })
  .meta({ id: "EventPayload" });
export type EventPayload = z.infer<typeof EventPayload>;

export const TestPayload = z
  .object({ type: z.literal("webhook.test"), timestamp: Time, data: z.object({ webhook: z.string() }) })
  .meta({ id: "TestPayload" });
export type TestPayload = z.infer<typeof TestPayload>;
