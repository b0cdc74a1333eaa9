// What the API answers with. The dashboard takes its types from here.
import * as z from "zod";
import { ProfileOverrides } from "../../shared/escpos/profiles.ts";
import { integer, optional, readDigits, text, tidied } from "../../shared/input/fields.ts";
import { REPORTED_STATES, SLUG } from "../../shared/protocol.ts";
import { JOB_STATES } from "../queue/job.ts";
import { ROLES } from "./access.ts";

export const Time = z.iso.datetime();

export const Slug = tidied(
  (value) => (typeof value === "string" ? value.trim().toLowerCase() : readDigits(value)),
  z.string().regex(SLUG, "Use up to 63 letters, digits, - and _, starting with a letter or digit, as in main-street"),
);

export const Name = tidied(
  (value) => (typeof value === "string" ? value.trim() : value),
  text(100).refine((name) => name !== "", "A name cannot be empty"),
);

export const PAGE_FIELDS = {
  limit: optional(integer(1, 500)).describe("How many to give; 50 by default"),
  cursor: optional(integer(0, Number.MAX_SAFE_INTEGER)).describe("The `next` of the page before"),
};

export function ListOf<T extends z.ZodType>(
  item: T,
): z.ZodObject<{ data: z.ZodArray<T>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(item), next: z.string().nullable() });
}

export const PrinterState = z.enum([...REPORTED_STATES, "agent_offline"]).meta({ id: "PrinterState" });
const JobState = z.enum(JOB_STATES).meta({ id: "JobState" });

export const JobView = z
  .object({
    id: z.string(),
    printer: z.string(),
    state: JobState,
    waitingFor: PrinterState.nullable().describe("The printer state that holds it up"),
    attempts: z.int(),
    possibleDuplicate: z.boolean(),
    warnings: z.array(z.string()),
    error: z.object({ code: z.string(), message: z.string() }).nullable(),
    reference: z.string().nullable(),
    kind: z.enum(["receipt", "raw", "logo"]),
    copies: z.int(),
    onUncertain: z.enum(["reprint", "hold"]),
    order: z.string().nullable(),
    meantFor: z.string().nullable().describe("The printer it was sent to, when a fallback took it over"),
    reprintOf: z.string().nullable(),
    reprintedAs: z.string().nullable(),
    history: z.array(z.object({ state: JobState, at: Time, printer: z.string() })),
    createdAt: Time,
    expiresAt: Time,
    finishedAt: Time.nullable(),
  })
  .meta({ id: "Job" });
export type JobView = z.infer<typeof JobView>;

const PRINTER_HEALTH = {
  id: z.string(),
  name: z.string(),
  state: PrinterState,
  detail: z.string().nullable().describe("A sentence on the cause"),
  since: Time,
};

export const PrinterView = z
  .object({
    ...PRINTER_HEALTH,
    profile: z.string(),
    overrides: ProfileOverrides,
    confirms: z.boolean().describe("Whether its jobs end as `printed`, rather than `sent`"),
    queued: z.int().describe("Jobs that wait for it, without the one that is printing"),
    printing: z.string().nullable().describe("The job that it has in hand"),
    fallback: z.string().nullable(),
    fallbackAfter: z.int().describe("Seconds out of order before the fallback takes its jobs"),
    default: z.boolean(),
    storeLogo: z.boolean(),
    logoStored: z.boolean(),
    agent: z.string().nullable(),
    address: z.string(),
  })
  .meta({ id: "Printer" });
export type PrinterView = z.infer<typeof PrinterView>;

export const LocationView = z
  .object({
    id: z.string(),
    name: z.string(),
    timezone: z.string(),
    locale: z.string(),
    health: z.enum(["ok", "warning", "down"]),
    defaultPrinter: z.string().nullable(),
    printers: z.array(
      z.object({ ...PRINTER_HEALTH, waiting: z.int().describe("Unfinished jobs while it cannot print; otherwise 0") }),
    ),
    agentsOnline: z.int(),
    uncertain: z.int().describe("Jobs that wait for a person to decide"),
    createdAt: Time,
  })
  .meta({ id: "Location" });
export type LocationView = z.infer<typeof LocationView>;

export const AgentView = z
  .object({
    id: z.string(),
    name: z.string(),
    online: z.boolean(),
    since: Time,
    lastContactAt: Time.nullable(),
    version: z.string().nullable(),
    platform: z.string().nullable(),
    printers: z.array(z.string()),
    refused: z
      .array(z.object({ printer: z.string(), reason: z.string() }))
      .describe("Printers that it gets no jobs for"),
    pairedAt: Time,
  })
  .meta({ id: "Agent" });
export type AgentView = z.infer<typeof AgentView>;

export const EventView = z
  .object({
    id: z.string(),
    type: z.string().describe("`job.<state>`, `printer.<state>`, `agent.online` or `agent.offline`"),
    at: Time,
    printer: z.string().optional(),
    job: z.string().optional(),
    agent: z.string().optional(),
    previous: PrinterState.optional().describe("The state that the printer left"),
    detail: z.string().optional(),
  })
  .meta({ id: "Event" });
export type EventView = z.infer<typeof EventView>;

export const TimelineView = z
  .object({
    from: Time,
    to: Time,
    printers: z.array(
      z.object({ id: z.string(), spans: z.array(z.object({ state: PrinterState, from: Time, to: Time })) }),
    ),
    jobs: z.array(z.object({ hour: Time, count: z.int() })).describe("Jobs printed or sent in each hour"),
  })
  .meta({ id: "Timeline" });
export type TimelineView = z.infer<typeof TimelineView>;

export const PairingCodeView = z
  .object({
    code: z.string(),
    expiresAt: Time,
    install: z.object({ unix: z.string(), windows: z.string() }).describe("The line for staff to paste"),
  })
  .meta({ id: "PairingCode" });
export type PairingCodeView = z.infer<typeof PairingCodeView>;

const GRANT = { name: z.string(), role: z.enum(ROLES), locations: z.array(z.string()).nullable() };

export const KeyView = z
  .object({
    id: z.string(),
    ...GRANT,
    createdBy: z.string().nullable().describe("The id of the key that made it; `null` for the admin token"),
    createdAt: Time,
  })
  .meta({ id: "Key" });
export type KeyView = z.infer<typeof KeyView>;

export const SessionView = z.object({ key: z.string().nullable(), ...GRANT }).meta({ id: "Session" });
export type SessionView = z.infer<typeof SessionView>;

export const LogoView = z.object({ format: z.string(), width: z.int(), height: z.int() }).meta({ id: "Logo" });

/** What `/v1/live` sends: first every location that the caller sees, then each change. It answers `ping` with `pong`. */
export type LiveMessage =
  | { type: "snapshot"; locations: LocationView[]; now: string }
  | { type: "location"; location: LocationView }
  | { type: "deleted"; id: string };

/** Closes a live socket whose key or session has ended. */
export const SIGNED_OUT = 4001;
