// The printers and tickets that a seed can draw.
import { SECOND } from "../../shared/time.ts";
import type { Random } from "./random.ts";
import type { Hardware, Order } from "./store.ts";
import type { Ticket } from "./tickets.ts";

const MODELS: Hardware[] = [
  {},
  { quirks: { repeatAsbMs: 1000, xonXoff: true } },
  { quirks: { asb: false } },
  { quirks: { asb: false, gsR: false } },
  { quirks: { silent: true } },
  { quirks: { answersWhenOut: true } },
  { quirks: { holdsRealtime: true } },
  { quirks: { echoesId: true } },
  { quirks: { idleResetMs: 90 * SECOND } },
  { kind: "serial" },
  { kind: "serial", quirks: { asb: false } },
  { kind: "one-way" },
];

export function drawHardware(random: Random): Hardware {
  const model = random.pick(MODELS);
  const oneClient = random.pick([true, "wait"] as const);
  const [speed, bufferBytes] = [random.pick([20, 100, 250]), random.pick([4_096, 131_072])];
  return {
    ...model,
    speed,
    bufferBytes,
    keep: 1000,
    latency: () => random.between(1, 4),
    quirks: { oneClient, ...model.quirks },
  };
}

export function drawTicket(random: Random, number: number, { kind }: Hardware): Ticket {
  const ticket = { number, lines: random.between(2, 8), drawer: random.chance(0.2) };
  if (random.chance(0.7)) return random.chance(0.04) ? { ...ticket, lines: 250 } : ticket;
  // A known limit: a serial line hides a power cycle in the middle of a raw job that is larger than the buffer.
  const imageRows = random.chance(0.3) ? random.spread(1, kind === "serial" ? 20 : 400) : 0;
  return { ...ticket, raw: { imageRows, statusRequests: random.chance(0.5) } };
}

export function drawOptions(random: Random): Omit<Order, "document"> {
  return {
    copies: random.chance(0.15) ? 2 : 1,
    expiresIn: random.chance(0.1) ? random.spread(1, 120) : undefined,
    onUncertain: random.pick([undefined, undefined, "reprint", "hold"] as const),
  };
}
