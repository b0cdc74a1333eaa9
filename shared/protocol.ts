// What a relay and an agent say to each other. Agents stay installed for years, so this changes only by adding:
// both sides ignore fields and message types that they do not know. `zod/mini` keeps the agent's one file small.
import * as z from "zod/mini";

export const PROTOCOL_VERSION = 1;

/** `POST` a `PairRequest`, with no key, to get a `Pairing`. */
export const PAIR_PATH = "/v1/pair";

/** The WebSocket's path. The agent sends `Authorization: Bearer <token>`; 401 means that it was revoked. */
export function connectPath(location: string): string {
  return `/v1/locations/${location}/connect`;
}

/** The agent sends `ping` as a text message. The platform answers `pong` without waking the relay. */
export const HEARTBEAT = { ping: "ping", pong: "pong", everyMs: 20_000, silentAfterMs: 75_000 } as const;

/** Close codes. The close reason is a sentence for the agent's log. */
export const CLOSE = { revoked: 4001, replaced: 4002, unsupported: 4003, silent: 4004, misbehaving: 4005 } as const;

export const SLUG: RegExp = /^[a-z0-9][a-z0-9_-]{0,62}$/;
export const MAX_PRINTERS = 50;
/** The relay closes the socket of an agent that sends a longer message. */
export const MAX_AGENT_MESSAGE_LENGTH: number = 256 * 1024;

/** Every printer state but `agent_offline`, which only the relay can know. */
export const REPORTED_STATES = [
  "ready",
  "paper_low",
  "paper_out",
  "cover_open",
  "cutter_jam",
  "error",
  "unreachable",
  "no_status",
] as const;
export type ReportedState = (typeof REPORTED_STATES)[number];
export type PrinterState = ReportedState | "agent_offline";

export function canPrint(state: PrinterState): boolean {
  return state === "ready" || state === "paper_low" || state === "no_status";
}

const text = (length: number) => z.string().check(z.maxLength(length));
const list = <T extends z.ZodMiniType>(item: T, length: number) => z.array(item).check(z.maxLength(length));
const count = z.int().check(z.gte(0));
/** Far above what any job needs. The agent waits and allocates by these. */
const bounded = count.check(z.lte(10_000_000));
/** Milliseconds since 1970, by the sender's clock. */
const time = z.number().check(z.gte(0), z.lte(8e15));
const printerId = z.string().check(z.regex(SLUG));
/** Names one try at printing one job. The agent never prints the same delivery twice. */
const deliveryId = text(100);

export const PairRequest = z.object({ code: text(100), name: z.optional(text(100)) });
export const Pairing = z.object({
  location: z.object({ id: z.string(), name: z.string() }),
  agent: z.string(),
  token: z.string(),
});
export type Pairing = z.infer<typeof Pairing>;

export const Status = z.object({
  printer: printerId,
  state: z.enum(REPORTED_STATES),
  /** A sentence on the cause, such as a refused connection or a full disk. */
  detail: z.optional(text(300)),
  /** Whether the printer answers the request that follows a job. */
  confirms: z.boolean(),
  /** Rises with each change, across restarts too, so that a repeat is known as one. */
  seq: count,
  at: time,
});
export type Status = z.infer<typeof Status>;

export const Result = z.object({
  delivery: deliveryId,
  /** `returned`: no byte of it was written, and none will be. The job goes back to its queue. */
  outcome: z.enum(["printed", "sent", "uncertain", "returned"]),
  detail: z.optional(text(300)),
  /** The job's drawer pulse was left out because its time had passed. */
  drawerSkipped: z.optional(z.boolean()),
  /** The pulse went out in time, but behind paper that was not done until its time had passed. */
  drawerLate: z.optional(z.boolean()),
  at: time,
});
export type Result = z.infer<typeof Result>;

/** A printer as set up on the agent's machine. */
export const Claim = z.object({
  id: printerId,
  name: z.optional(text(100)),
  /** Taken by the relay when the printer is first seen or added anew; after that the relay's setting wins. */
  profile: z.optional(text(100)),
  /** For people to read. The relay never sends an address back. */
  address: text(300),
  /** Differs each time the printer is added, so that one deleted in the relay returns only when added again. */
  addedAt: time,
  status: Status,
});
export type Claim = z.infer<typeof Claim>;

/** The first message on each socket: all that the relay may have missed. */
export const Hello = z.object({
  type: z.literal("hello"),
  protocol: count,
  version: text(50),
  platform: text(100),
  now: time,
  /** A random id for this process. */
  run: text(50),
  /**
   * The earlier runs that the journal covers with no gap; none after it was lost or damaged. A delivery made to
   * one of them or to `run`, and named in neither `active` nor `results`, was never begun.
   */
  earlierRuns: list(text(50), 100),
  printers: list(Claim, MAX_PRINTERS),
  /** Deliveries in hand. */
  active: list(deliveryId, 500),
  /** Results and status changes not yet acknowledged, oldest first. `welcome` acknowledges them all. */
  results: list(Result, 500),
  missed: list(Status, 500),
});
export type Hello = z.infer<typeof Hello>;

export const AgentMessage = z.discriminatedUnion("type", [
  Hello,
  /** The whole list again, after a printer was added or removed. */
  z.object({ type: z.literal("printers"), printers: list(Claim, MAX_PRINTERS) }),
  // These two are sent again until they are acknowledged. A `returned` result follows the status that explains it.
  z.object({ type: z.literal("status"), status: Status }),
  z.object({ type: z.literal("result"), result: Result }),
  /** Asks for a test page on one of the agent's own printers. Its fate comes back as `tested`. */
  z.object({ type: z.literal("test"), printer: printerId }),
  /** The agent is stopping. It finishes what it has begun, and wants no more deliveries on this socket. */
  z.object({ type: z.literal("leaving") }),
  /** Asks for an `overview`. */
  z.object({ type: z.literal("overview") }),
]);
export type AgentMessage = z.infer<typeof AgentMessage>;

/** What the relay holds for each printer that the agent claims. */
const Standing = z.object({
  id: z.string(),
  queued: count,
  /** Why no jobs come for this printer: another agent has it, or it was deleted in the relay. */
  refused: z.optional(z.string()),
});
export type Standing = z.infer<typeof Standing>;

export const RelayMessage = z.discriminatedUnion("type", [
  z.object({ type: z.literal("welcome"), protocol: count, now: time, location: z.object({ name: z.string() }) }),
  /** Follows `welcome`, `printers` and the agent's own `overview`, and any change in who has a printer. */
  z.object({ type: z.literal("overview"), printers: z.array(Standing) }),
  z.object({ type: z.literal("ack"), delivery: z.optional(deliveryId), statusSeq: z.optional(count) }),
  /**
   * The relay has heard nothing of a delivery for a while. The agent repeats its result, stays silent if the job is
   * in hand, or else journals it as `returned`, so that it cannot print later, and reports that.
   */
  z.object({ type: z.literal("ask"), delivery: deliveryId }),
  /** Send `DLE ENQ 1`, so that a printer with a jammed cutter goes on from where it stopped. */
  z.object({ type: z.literal("recover"), printer: printerId }),
  /** `error` says why no test page was queued. Without it, the page is `job`, whose delivery may come first. */
  z.object({
    type: z.literal("tested"),
    printer: printerId,
    job: z.optional(z.string()),
    error: z.optional(z.string()),
  }),
]);
export type RelayMessage = z.infer<typeof RelayMessage>;

/** What the agent must know about a job's bytes, since it reads no ESC/POS itself. Offsets are within one copy. */
export const DeliveryHeader = z.object({
  /** The job's id, a dot, and a number. */
  id: deliveryId,
  printer: printerId,
  copies: z.int().check(z.gte(1), z.lte(1000)),
  /** Paper for one copy in millimetres, to judge how long a healthy printer may take. */
  paperMm: count,
  /**
   * Rising offsets between commands, where the agent may put its own; one follows each `ESC @`, which turns automatic
   * status off. Raw jobs have none: they go out in one piece.
   */
  breaks: z.array(count),
  /** How many `GS r` and `DLE EOT` replies one copy provokes by itself. They must not pass for the agent's. */
  ownReplies: z.object({ queued: bounded, realtime: bounded }),
  drawer: z.optional(
    z.object({
      /** Start and end offsets of each pulse. Pulses are left out of every copy but the first. */
      pulses: z.array(z.tuple([count, count])),
      /** By the relay's clock. After this the pulses are left out. */
      until: time,
      /** Send the pulses ahead of the rest, where running out of paper cannot delay them. */
      first: z.boolean(),
    }),
  ),
  /** The printer echoes an id for `GS ( H`, which is a surer proof than `GS r 1`. */
  echoesId: z.boolean(),
  /** The bytes write to flash and reset the printer: send nothing for this long, then connect anew and confirm. */
  quietMs: z.optional(bounded),
});
export type DeliveryHeader = z.infer<typeof DeliveryHeader>;

export interface Delivery extends DeliveryHeader {
  bytes: Uint8Array;
}

/** A delivery is the only binary message: the header's length in four bytes, the header as JSON, then the job. */
export function packDelivery({ bytes, ...header }: Delivery): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const frame = new Uint8Array(4 + json.length + bytes.length);
  new DataView(frame.buffer).setUint32(0, json.length);
  frame.set(json, 4);
  frame.set(bytes, 4 + json.length);
  return frame;
}

export function unpackDelivery(frame: Uint8Array): Delivery | undefined {
  if (frame.length < 4) return undefined;
  const end = 4 + new DataView(frame.buffer, frame.byteOffset).getUint32(0);
  if (end > frame.length) return undefined;
  const header = readMessage(DeliveryHeader, new TextDecoder().decode(frame.subarray(4, end)));
  return header && { ...header, bytes: frame.subarray(end) };
}

/** Gives nothing for a message that is malformed or of an unknown type. */
export function readMessage<T extends z.ZodMiniType>(schema: T, json: string): z.infer<T> | undefined {
  try {
    return schema.safeParse(JSON.parse(json)).data;
  } catch {
    return undefined;
  }
}
