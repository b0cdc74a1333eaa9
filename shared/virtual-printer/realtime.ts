import { CONTROL } from "../escpos/commands.ts";
import type { Pulse } from "./effects.ts";

export type Realtime = { kind: "status" | "recover"; n: number } | { kind: "pulse"; pulse: Pulse };

/** Finds real-time commands as a printer's interface does: in the bare bytes, whatever command they are part of. */
export class RealtimeScanner {
  /** The bytes after a DLE, while they may still become a command. */
  #seen: number[] | undefined;

  /** `end` is the offset just past the command. */
  scan(bytes: Uint8Array, found: (command: Realtime, end: number) => void): void {
    for (let at = 0; at < bytes.length; at++) {
      if (!this.#seen) at = bytes.indexOf(CONTROL.DLE, at);
      if (at < 0) return;
      const code = bytes[at] ?? 0;
      if (code === CONTROL.DLE) this.#seen = [];
      else if (this.#seen) {
        this.#seen.push(code);
        const command = read(this.#seen);
        if (command !== "more") this.#seen = undefined;
        if (command && command !== "more") found(command, at + 1);
      }
    }
  }
}

function read([name, n, pin, t]: number[]): Realtime | "more" | undefined {
  if (name !== CONTROL.EOT && name !== CONTROL.ENQ && name !== CONTROL.DC4) return undefined;
  if (n === undefined) return "more";
  if (name === CONTROL.EOT) return n >= 1 && n <= 4 ? { kind: "status", n } : undefined;
  if (name === CONTROL.ENQ) return n === 1 || n === 2 ? { kind: "recover", n } : undefined;
  if (n !== 1 || (pin ?? 0) > 1) return undefined;
  if (t === undefined) return "more";
  return t >= 1 && t <= 8 ? { kind: "pulse", pulse: { pin: pin ? 5 : 2, onMs: t * 100, offMs: t * 100 } } : undefined;
}
