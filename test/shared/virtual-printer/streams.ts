// Streams are written as the manual prints them, so that no test takes its bytes from the command table.
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { isBlack } from "../../../shared/receipt/dots.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { bench, printOut } from "../../support/print-out.ts";
import { dotsIn, inkBox } from "../receipt/paper.ts";

export const MODEL = "code-soft-80";
/** Every stream made so far, for checking that a test sends the command that it is named for. */
export const made: Uint8Array[] = [];

/** Hex bytes and quoted text. `FF*72` repeats a byte. */
export function bytes(source: string): Uint8Array {
  const codes = [...source.matchAll(/'([^']*)'|([0-9A-F]{2})(?:\*(\d+))?(?!\S)|\S+/g)].flatMap(
    ([word, text, code, times = 1]) => {
      if (text !== undefined) return [...Buffer.from(text, "latin1")];
      if (code === undefined) throw new Error(`"${word}" is neither a byte nor text`);
      return Array(Number(times)).fill(Number.parseInt(code, 16));
    },
  );
  made.push(Uint8Array.from(codes));
  return Uint8Array.from(codes);
}

/** Makes a motion unit one dot. */
export const DOTS = "1D 50 CB CB";
/** PC437's full block, which inks its whole cell whatever the font. */
export const BLOCK = "DB";
/** A line at the default spacing of 1/6 inch, in dots. */
export const LINE = 33;

export const print = (source: string, model = MODEL) => printOut(bytes(source), resolveProfile(model));
export const lines = (source: string, model = MODEL) => print(source, model).slips.flatMap((slip) => slip.lines);

export const picture = async (source: string, model = MODEL) =>
  (await drawBytes(bytes(source), { profile: resolveProfile(model), loadAsset })).bitmap;

/** The box around all ink, as x, y, width and height. */
export async function box(source: string, model = MODEL) {
  const ink = inkBox(await picture(source, model));
  return ink && [ink.left, ink.top, ink.right - ink.left, ink.bottom - ink.top];
}

/** All ink, as rows of # and . */
export const rows = async (source: string, model = MODEL) => dotsIn(await picture(source, model)).split("\n");
export const fed = async (source: string, model = MODEL) => (await picture(source, model)).height;

/** The start and end of each black run in one row. */
export async function runs(source: string, y = 10, model = MODEL) {
  const bitmap = await picture(source, model);
  const row = Array.from({ length: bitmap.width }, (_, x) => Number(isBlack(bitmap, x, y))).join("");
  return [...row.matchAll(/1+/g)].map((run) => [run.index, run.index + run[0].length]);
}

/** A running printer. `send` takes a stream, and gives the replies since its last call. */
export function device(options = {}) {
  const running = bench(options);
  const paper = () => running.printer.slips.flatMap((slip) => slip.lines);
  return { ...running, paper, send: (source = "") => running.send(bytes(source)) };
}
