import { Parser, type Reading, type Token } from "../escpos/parser.ts";
import type { Effect } from "./effects.ts";

export const MAX_MACRO_BYTES = 2048;

/** The printer's one macro. A macro cannot run another, because `GS ^` ends a definition. */
export class Macro {
  #bytes: Uint8Array = new Uint8Array(0);
  #draft: number[] | undefined;
  #run: { passes: number; wait: Effect; parser?: Parser } | undefined;

  get defining(): boolean {
    return this.#draft !== undefined;
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  toggleDefinition(): void {
    this.#bytes = Uint8Array.from(this.#draft ?? []);
    this.#draft = this.#draft ? undefined : [];
  }

  /** False when some of the bytes did not fit. */
  record(bytes: Uint8Array): boolean {
    if (!this.#draft) return true;
    const room = MAX_MACRO_BYTES - this.#draft.length;
    this.#draft.push(...bytes.subarray(0, room));
    return bytes.length <= room;
  }

  clear(): void {
    this.#bytes = new Uint8Array(0);
    this.#draft = this.#run = undefined;
  }

  stop(): void {
    this.#run = undefined;
  }

  /** False when there is no macro. */
  start(passes: number, ms: number, forButton: boolean): boolean {
    if (this.#bytes.length === 0) return false;
    this.#run ??= { passes, wait: { kind: "wait", ms, forButton } };
    return true;
  }

  /** The next token of the running macro, or the wait that comes before each pass. */
  next(reading: Reading): Token | Effect | undefined {
    const run = this.#run;
    const token = run?.parser?.next(reading);
    if (!run || token) return token;
    if (run.passes-- === 0) {
      this.#run = undefined;
      return undefined;
    }
    run.parser = new Parser();
    run.parser.push(this.#bytes);
    return { ...run.wait };
  }
}
