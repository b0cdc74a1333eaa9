// The virtual printer's picture of the very bytes that a printer would be sent.
import type { LoadAsset } from "../assets.ts";
import { spell } from "../escpos/parser.ts";
import { millimetres, type Profile } from "../escpos/profiles.ts";
import { boundedRun, MAX_PAPER_MM, type Run } from "./bounded-run.ts";
import type { Effect } from "./effects.ts";
import type { Slip } from "./paper.ts";
import { type Drawing, draw } from "./picture/draw.ts";
import { encodePng } from "./picture/png.ts";
import { onRoll } from "./picture/roll.ts";

interface PreviewOptions {
  profile: Profile;
  loadAsset: LoadAsset;
  /** `FS q` bytes that fill the printer's flash first. */
  storedImages?: Uint8Array | undefined;
}

export interface Preview {
  png: Uint8Array;
  /** What is in the bytes but not in the picture, such as "ESC e: reverse feed". */
  skipped: string[];
  /** What is in the picture although the profile's printer lacks it, such as "GS ( k". */
  foreign: string[];
}

export async function previewBytes(bytes: Uint8Array, options: PreviewOptions): Promise<Preview> {
  const drawing = await drawBytes(bytes, options);
  const { skipped, foreign } = drawing;
  return { png: await encodePng(onRoll(drawing, options.profile)), skipped, foreign };
}

/** The bare dots of a preview. */
export async function drawBytes(bytes: Uint8Array, options: PreviewOptions): Promise<Drawing & { foreign: string[] }> {
  const { profile, loadAsset, storedImages } = options;
  let skipped: string[] = [];
  let foreign: string[] = [];
  const play = (onEffect: (effect: Effect) => void) => {
    const run = boundedRun(bytes, profile, { storedImages, onEffect });
    skipped = [...new Set(leftOut(run, bytes.length))];
    foreign = [...run.notes.foreign];
  };
  const drawing = await draw(play, profile, loadAsset);
  return { ...drawing, skipped: [...skipped, ...drawing.skipped], foreign };
}

/** A PNG of one slip from a running virtual printer. */
export async function previewSlip(slip: Slip, { profile, loadAsset }: PreviewOptions): Promise<Uint8Array> {
  // The slip may grow while the fonts load.
  const [strips, cut] = [[...slip.strips], slip.cut];
  const play = (onEffect: (effect: Effect) => void) => {
    let paperMm = 0;
    for (const strip of strips) {
      paperMm += millimetres(strip.height, profile);
      if (paperMm <= MAX_PAPER_MM) onEffect({ kind: "strip", strip });
    }
    if (cut) onEffect({ kind: "cut" });
  };
  return encodePng(onRoll(await draw(play, profile, loadAsset), profile));
}

function* leftOut({ notes, overran, unfinished, machine }: Run, length: number): Generator<string> {
  yield* notes.undrawn;
  yield* notes.ignored;
  if (overran === "paper") yield `all after ${MAX_PAPER_MM / 1000} m of paper`;
  else if (overran === "work") yield "the rest, which repeats its macros, pages, symbols or resets too often";
  else if (unfinished.length > 0) {
    yield `${spell(unfinished)} at byte ${length - unfinished.length}: the stream ends inside it`;
  } else if (machine.buffer.hasData || machine.buffer.pageMarks > 0)
    yield "the last line or page, which nothing prints";
}
