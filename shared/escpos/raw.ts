// Raw jobs come from other libraries and reach the printer unchanged. This reads them first, as the printer will.
import { type Refusal, refuse } from "../refusal.ts";
import { boundedRun, MAX_PAPER_MM, type Run } from "../virtual-printer/bounded-run.ts";
import type { Effect } from "../virtual-printer/effects.ts";
import { RealtimeScanner } from "../virtual-printer/realtime.ts";
import { CONTROL, command, findRealtime, type Mnemonic } from "./commands.ts";
import { type CommandToken, spell, type Token } from "./parser.ts";
import type { Profile } from "./profiles.ts";

interface RawFacts {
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

/** What a job may do that takes time or wears the printer, but uses no paper. */
const LIMITS = { pausesMs: 120_000, cuts: 1000, pulses: 100, flashWrites: 1 };
type Tally = typeof LIMITS & { waitsForButton: boolean; powersOff: boolean };

/** The functions of `DLE DC4` that Epson's printers have besides the pulse. */
const POWER_OFF = 2;
const CLEAR_BUFFERS = 8;

/** A cheap model may ignore a feed, but the limits must hold for one that does not. */
const obedient = (profile: Profile): Profile => ({ ...profile, ignoresDotFeed: false, ignoresFeedAndCut: false });

const is = (token: Token, mnemonic: Mnemonic): token is CommandToken =>
  token.kind === "command" && token.command.mnemonic === mnemonic;
const realtimeFunction = (token: Token) => (is(token, "DLE DC4") ? token.args[0] : undefined);
const isPulse = (token: Token) => realtimeFunction(token) === 1 || is(token, "ESC p");

function pauseOf(effect: Effect): number {
  if (effect.kind === "wait") return effect.ms;
  if (effect.kind === "pulse") return effect.pulse.onMs + effect.pulse.offMs;
  return effect.kind === "beep" ? effect.beep.times * effect.beep.ms : 0;
}

export function inspectRaw(bytes: Uint8Array, profile: Profile): RawFacts | Refusal {
  const facts: RawFacts = { ok: true, warnings: [], paperMm: 0, ownReplies: { queued: 0, realtime: 0 }, pulses: [] };
  const warnings = new Set<string>();
  const tally: Tally = { pausesMs: 0, cuts: 0, pulses: 0, flashWrites: 0, waitsForButton: false, powersOff: false };
  let realtimeAt = findRealtime(bytes);

  const onToken = (token: Token) => {
    const end = token.start + token.bytes.length;
    if (isPulse(token) && facts.pulses.length <= LIMITS.pulses) facts.pulses.push([token.start, end]);
    tally.powersOff ||= realtimeFunction(token) === POWER_OFF;
    tally.waitsForButton ||= is(token, "GS ^") && token.args[2] === 1;
    if (realtimeFunction(token) === CLEAR_BUFFERS) warnings.add("DLE DC4 8 may drop what has not printed yet.");
    if (facts.quietMs) warnings.add("FS q resets the printer, so what follows it is likely to be lost.");
    if (realtimeAt === token.start) realtimeAt = findRealtime(bytes, token.start + 1);
    if (realtimeAt < 0 || realtimeAt >= end) return;
    const name = spell(bytes.subarray(realtimeAt));
    warnings.add(`The data of ${spell(token.bytes)} holds ${name}, which the printer may run as a real-time command.`);
    realtimeAt = findRealtime(bytes, end);
  };
  const onEffect = (effect: Effect) => {
    tally.pausesMs += pauseOf(effect);
    if (effect.kind === "cut") tally.cuts++;
    else if (effect.kind === "pulse") tally.pulses++;
    else if (effect.kind === "status" || (effect.kind === "identity" && effect.bytes.length === 1)) {
      facts.ownReplies.queued++;
    } else if (effect.kind === "flash") {
      tally.flashWrites++;
      // The manual gives no time for a flash write. This allows 10 kB a second, and 3 s for the reset.
      facts.quietMs = 3000 + Math.ceil(effect.bytes / 10);
    }
  };
  const run = boundedRun(bytes, obedient(profile), { onToken, onEffect });
  new RealtimeScanner().scan(bytes, ({ kind }) => {
    if (kind === "status") facts.ownReplies.realtime++;
    else if (kind === "pulse") tally.pulses++;
  });
  tally.pulses = Math.max(tally.pulses, facts.pulses.length);

  const reason = brokenOff(run, bytes.length) ?? excess(run, tally);
  if (reason) return refuse("raw", reason);
  facts.paperMm = Math.max(Math.ceil(run.paperMm), tally.cuts > 0 ? 1 : 0);
  facts.warnings = [...warnings, ...leftOver(run, profile)];
  return facts;
}

function brokenOff({ overran, unfinished, machine }: Run, length: number): string | undefined {
  if (overran === "paper") return `The job is longer than the limit of ${MAX_PAPER_MM / 1000} m of paper.`;
  if (overran === "work")
    return "The job repeats its macros, pages, symbols or resets more often than the limit allows.";
  if (unfinished.length > 0) {
    const where = `${spell(unfinished)}, which starts at byte ${length - unfinished.length}`;
    return `The job is truncated: it ends inside ${where}. The printer would take the next job as the rest of it.`;
  }
  return machine.macro.defining ? "The job ends inside a macro definition: close it with a second GS :." : undefined;
}

function excess({ machine }: Run, tally: Tally): string | undefined {
  if (tally.powersOff) return "The job would turn the printer off (DLE DC4 2).";
  if (tally.waitsForButton) return "GS ^ with m = 1 would hold up the queue until someone presses the feed button.";
  if (machine.unseen.macroPasses > 1)
    return "GS ^ repeats a macro that the job does not define, so its length is unknown.";
  if (tally.flashWrites > LIMITS.flashWrites) return "FS q wears the printer's flash, so a job may use it only once.";
  if (tally.cuts > LIMITS.cuts) return `The job cuts more often than the limit of ${LIMITS.cuts} times.`;
  if (tally.pulses > LIMITS.pulses)
    return `The job opens the drawer more often than the limit of ${LIMITS.pulses} times.`;
  if (tally.pausesMs > LIMITS.pausesMs) {
    return `The job waits, beeps or pulses for over the limit of ${LIMITS.pausesMs / 1000} s.`;
  }
  return undefined;
}

/** The warning for commands that a stream uses and a printer does not have. */
export function lacks(profile: Profile, commands: Iterable<string>): string {
  return `The profile ${profile.id} does not have ${[...commands].join(", ")}.`;
}

function* leftOver({ notes, machine }: Run, profile: Profile): Generator<string> {
  for (const note of notes.ignored) yield `The printer will ignore ${note}.`;
  if (notes.foreign.size > 0) yield lacks(profile, notes.foreign);
  if (machine.unseen.macroPasses > 0) yield "GS ^ runs a macro that the job does not define.";
  if (machine.disabled) yield "The job leaves the printer disabled (ESC =).";
  if (!machine.modes.feedButton) yield "The job leaves the feed button disabled (ESC c 5).";
  if (machine.modes.sensors.stop & 0x03)
    yield "The job leaves the printer set to stop when its paper is low (ESC c 4).";
  if (machine.buffer.inPageMode) yield "The job ends in page mode: end it with FF.";
  else if (machine.buffer.hasData) yield "The last line has no line feed, so it will not print.";
}

/** The job with no way left to open a drawer, for a reprint, a fallback printer or a late delivery. */
export function withoutDrawer(bytes: Uint8Array, profile: Profile): Uint8Array {
  const pulses: Token[] = [];
  let runsMacro = false;
  const onToken = (token: Token) => {
    if (isPulse(token)) pulses.push(token);
    runsMacro ||= is(token, "GS ^");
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
