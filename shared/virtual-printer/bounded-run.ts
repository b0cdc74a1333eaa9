import type { Token } from "../escpos/parser.ts";
import { millimetres, type Profile } from "../escpos/profiles.ts";
import type { Effect, NoteKind } from "./effects.ts";
import { Interpreter } from "./interpreter.ts";
import type { Machine } from "./machine.ts";

export const MAX_PAPER_MM = 10_000;
/** See `Machine.work`. The longest macro run the most times is about half of this. */
const MAX_WORK = 1_000_000;
/** What an image or symbol of unknown size is taken to need. */
const UNSEEN_MM = 25;
const MAX_NOTES = 20;

export interface Run {
  /** Why it stopped before the end of the stream. */
  overran?: "paper" | "work";
  paperMm: number;
  /** The start of a command that the stream ends inside. */
  unfinished: Uint8Array;
  notes: Record<NoteKind, Set<string>>;
  machine: Machine;
}

interface RunOptions {
  /** `FS q` bytes that fill the printer's flash first. */
  storedImages?: Uint8Array | undefined;
  onEffect?(effect: Effect): void;
  onToken?(token: Token): void;
}

/** Runs a whole stream on a printer that never stops, up to the limits on paper and on work. */
export function boundedRun(bytes: Uint8Array, profile: Profile, options: RunOptions): Run {
  const notes: Run["notes"] = { ignored: new Set(), undrawn: new Set(), foreign: new Set() };
  let paperMm = 0;
  const emit = (effect: Effect) => {
    if (effect.kind === "strip") paperMm += millimetres(effect.strip.height, profile);
    if (effect.kind === "note") {
      const kept = notes[effect.note];
      kept.add(kept.size < MAX_NOTES || kept.has(effect.text) ? effect.text : "more than can be listed here");
    }
    if (paperMm <= MAX_PAPER_MM) options.onEffect?.(effect);
  };
  const interpreter = new Interpreter(profile, emit, options.onToken);
  const { machine, parser } = interpreter;
  if (options.storedImages) machine.storedImages = boundedRun(options.storedImages, profile, {}).machine.storedImages;

  parser.push(bytes);
  const usedMm = () => paperMm + machine.unseen.prints * UNSEEN_MM;
  let overran: Run["overran"];
  while (!overran && interpreter.step()) {
    if (usedMm() > MAX_PAPER_MM) overran = "paper";
    else if (machine.work > MAX_WORK) overran = "work";
  }
  return { overran, paperMm: usedMm(), unfinished: overran ? new Uint8Array(0) : parser.pending, notes, machine };
}
