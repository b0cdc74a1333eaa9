// Raw jobs come from other libraries and reach the printer unchanged. This reads them first, as the printer will.
import { type Refusal, refuse } from "../refusal.ts";
import { boundedRun, MAX_PAPER_MM, type Run } from "../virtual-printer/bounded-run.ts";
import type { Effect } from "../virtual-printer/effects.ts";
import { RealtimeScanner } from "../virtual-printer/realtime.ts";
import { CONTROL, command, findRealtime } from "./commands.ts";
import { spell, type Token } from "./parser.ts";
import type { Profile } from "./profiles.ts";

export interface RawFacts {
  ok: true;
  warnings: string[];
  /** 0 only when nothing prints. */
  paperMm: number;
  /** Replies that look like those to `GS r`, and replies to `DLE EOT`. */
  ownReplies: { queued: number; realtime: number };
  /** Start and end offsets of each `ESC p` and `DLE DC4` pulse. */
  pulses: [number, number][];
  /** Set when the job writes to flash. */
  quietMs?: number;
}

const MAX_PAUSES_MS = 120_000;

/** A cheap model may ignore a feed, but the limits must hold for one that does not. */
const obedient = (profile: Profile): Profile => ({ ...profile, ignoresDotFeed: false, ignoresFeedAndCut: false });

function isPulse(token: Token): boolean {
  if (token.kind !== "command") return false;
  return token.command.mnemonic === "ESC p" || (token.command.mnemonic === "DLE DC4" && token.args[0] === 1);
}

function pauseOf(effect: Effect): number {
  if (effect.kind === "wait") return effect.ms;
  if (effect.kind === "pulse") return effect.pulse.onMs + effect.pulse.offMs;
  return effect.kind === "beep" ? effect.beep.times * effect.beep.ms : 0;
}

export function inspectRaw(bytes: Uint8Array, profile: Profile): RawFacts | Refusal {
  const facts: RawFacts = { ok: true, warnings: [], paperMm: 0, ownReplies: { queued: 0, realtime: 0 }, pulses: [] };
  const warnings = new Set<string>();
  let pausesMs = 0;
  let realtimeAt = findRealtime(bytes);

  const onToken = (token: Token) => {
    const end = token.start + token.bytes.length;
    if (isPulse(token)) facts.pulses.push([token.start, end]);
    if (facts.quietMs) warnings.add("FS q resets the printer, so what follows it is likely to be lost.");
    if (realtimeAt === token.start) realtimeAt = findRealtime(bytes, token.start + 1);
    if (realtimeAt < 0 || realtimeAt >= end) return;
    const name = spell(bytes.subarray(realtimeAt));
    warnings.add(`The data of ${spell(token.bytes)} holds ${name}, which the printer may run as a real-time command.`);
    realtimeAt = findRealtime(bytes, end);
  };
  const onEffect = (effect: Effect) => {
    pausesMs += pauseOf(effect);
    if (effect.kind === "status" || (effect.kind === "identity" && effect.bytes.length === 1))
      facts.ownReplies.queued++;
    // The manual gives no time for a flash write. This allows 10 kB a second, and 3 s for the reset.
    else if (effect.kind === "flash") facts.quietMs = 3000 + Math.ceil(effect.bytes / 10);
    else if (effect.kind === "cut") facts.paperMm = 1;
    else if (effect.kind === "wait" && effect.forButton)
      warnings.add("GS ^ waits for someone to press the feed button.");
  };
  const run = boundedRun(bytes, obedient(profile), { onToken, onEffect });

  const reason = reasonToRefuse(run, bytes.length, pausesMs);
  if (reason) return refuse("raw", reason);
  new RealtimeScanner().scan(bytes, ({ kind }) => {
    if (kind === "status") facts.ownReplies.realtime++;
  });
  // What the printer holds from earlier jobs may print, though its length is not known.
  const printsUnknown = [...run.notes.undrawn].some((note) => /^(FS p|GS \^|GS \( [LkA])/.test(note));
  facts.paperMm = Math.max(facts.paperMm, Math.ceil(run.paperMm), printsUnknown ? 1 : 0);
  facts.warnings = [...warnings, ...leftOver(run, profile)];
  return facts;
}

function reasonToRefuse({ overran, unfinished, machine }: Run, length: number, pausesMs: number): string | undefined {
  if (overran === "paper") return `The job is longer than the limit of ${MAX_PAPER_MM / 1000} m of paper.`;
  if (overran === "work") return "The job repeats its macros, pages or symbols more often than the limit allows.";
  if (unfinished.length > 0) {
    const where = `${spell(unfinished)}, which starts at byte ${length - unfinished.length}`;
    return `The job is truncated: it ends inside ${where}. The printer would take the next job as the rest of it.`;
  }
  if (machine.macro.defining) return "The job ends inside a macro definition: close it with a second GS :.";
  if (pausesMs > MAX_PAUSES_MS)
    return `The job waits, beeps or pulses for over the limit of ${MAX_PAUSES_MS / 1000} s.`;
  return undefined;
}

function* leftOver({ notes, machine }: Run, profile: Profile): Generator<string> {
  for (const note of notes.ignored) yield `The printer will ignore ${note}.`;
  if (notes.foreign.size > 0) yield `The profile ${profile.id} does not have ${[...notes.foreign].join(", ")}.`;
  if (machine.disabled) yield "The job leaves the printer disabled (ESC =).";
  if (machine.buffer.inPageMode) yield "The job ends in page mode: end it with FF.";
  else if (machine.buffer.hasData) yield "The last line has no line feed, so it will not print.";
}

/** The job with no way left to open a drawer, for a reprint, a fallback printer or a late delivery. */
export function withoutDrawer(bytes: Uint8Array, profile: Profile): Uint8Array {
  const pulses: Token[] = [];
  let runsMacro = false;
  const onToken = (token: Token) => {
    if (isPulse(token)) pulses.push(token);
    runsMacro ||= token.kind === "command" && token.command.mnemonic === "GS ^";
  };
  boundedRun(bytes, obedient(profile), { onToken });

  // An empty definition clears any macro that an earlier job left, which may hold a pulse.
  const opening = runsMacro ? [...command("GS :"), ...command("GS :")] : [];
  const safe = new Uint8Array(opening.length + bytes.length + 1);
  safe.set(opening);
  let [from, length] = [0, opening.length];
  for (const pulse of [...pulses, { start: bytes.length, bytes: [] }]) {
    safe.set(bytes.subarray(from, pulse.start), length);
    length += pulse.start - from;
    from = pulse.start + pulse.bytes.length;
  }
  // A NUL keeps the last bytes from joining the next copy's first.
  if (safe[length - 1] === CONTROL.DLE || safe[length - 2] === CONTROL.DLE) length++;
  return defuse(safe.subarray(0, length));
}

/**
 * Changes one bit of each pulse that hides in pixels or parameters. `ESC p` counts too, because a printer that does not
 * know an image command reads its pixels as commands.
 */
function defuse(bytes: Uint8Array): Uint8Array {
  for (let at = 0; at < bytes.length - 2; at++) {
    const first = bytes[at];
    if (first !== CONTROL.DLE && first !== CONTROL.ESC) continue;
    const [second, third = 0] = [bytes[at + 1], bytes[at + 2]];
    const realtime = first === CONTROL.DLE && second === CONTROL.DC4 && third === 1;
    const queued = first === CONTROL.ESC && second === 0x70 && [0, 1, 48, 49].includes(third);
    if (realtime || queued) bytes[at] = first ^ 1;
  }
  return bytes;
}
