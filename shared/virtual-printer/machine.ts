import type { Mnemonic } from "../escpos/commands.ts";
import type { Profile } from "../escpos/profiles.ts";
import type { Effect, NoteKind, Picture } from "./effects.ts";
import { Macro } from "./macro.ts";
import { type Modes, powerOnModes } from "./modes.ts";
import { PrintBuffer } from "./print-buffer.ts";

/** Everything that a command can read or change. */
export class Machine {
  readonly profile: Profile;
  readonly emit: (effect: Effect) => void;
  readonly macro: Macro = new Macro();
  modes: Modes;
  buffer: PrintBuffer;
  /** The images in flash, which outlast a reset. */
  storedImages: Picture[] = [];
  disabled = false;
  /** Effort that neither the stream's length nor its paper shows, in units of about one byte read. */
  work = 0;
  /** Prints whose size is not known here, and passes of a macro that is not. */
  readonly unseen: { prints: number; macroPasses: number } = { prints: 0, macroPasses: 0 };

  constructor(profile: Profile, emit: (effect: Effect) => void) {
    this.profile = profile;
    this.emit = emit;
    this.modes = powerOnModes(profile);
    this.buffer = new PrintBuffer(profile, this.modes, emit);
  }

  initialize(): void {
    this.modes = powerOnModes(this.profile);
    this.buffer = new PrintBuffer(this.profile, this.modes, this.emit);
    this.work += 10;
    this.emit({ kind: "automaticStatus", items: 0 });
  }

  reset(): void {
    this.macro.clear();
    this.disabled = false;
    this.initialize();
  }

  note(note: NoteKind, text: string): void {
    this.emit({ kind: "note", note, text });
  }

  /** For what a real printer would print from its own memory or fonts. */
  printUnseen(text: string): void {
    this.unseen.prints++;
    this.note("undrawn", text);
  }
}

export type Behaviour = (machine: Machine, args: readonly number[], data: Uint8Array) => void;
export type Behaviours = Partial<Record<Mnemonic, Behaviour>>;

/** Most switches read only their lowest bit. */
export const isOn = (n = 0): boolean => (n & 1) === 1;

/** A choice may be sent as a number or as its ASCII digit. */
export const chosen = (n = 0): number => n % 48;
