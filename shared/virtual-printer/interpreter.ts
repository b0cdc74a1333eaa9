import { within } from "../escpos/commands/definition.ts";
import type { ManualMnemonic } from "../escpos/commands.ts";
import { type CommandToken, Parser, type Reading, spell, type Token } from "../escpos/parser.ts";
import type { Profile } from "../escpos/profiles.ts";
import { IMAGES } from "./behaviours/images.ts";
import { MECHANISM } from "./behaviours/mechanism.ts";
import { POSITION } from "./behaviours/position.ts";
import { SYMBOLS } from "./behaviours/symbols.ts";
import { TEXT } from "./behaviours/text.ts";
import { printText } from "./characters.ts";
import type { Effect } from "./effects.ts";
import { type Behaviour, type Behaviours, Machine } from "./machine.ts";
import { MAX_MACRO_BYTES } from "./macro.ts";
import { followsManual } from "./modes.ts";

const BEHAVIOURS: Behaviours & Record<ManualMnemonic, Behaviour> = {
  ...TEXT,
  ...POSITION,
  ...IMAGES,
  ...SYMBOLS,
  ...MECHANISM,
};

/** Carries out a stream of commands, one at a time, and says what each makes the printer do. */
export class Interpreter {
  readonly machine: Machine;
  parser: Parser = new Parser();
  #onToken: ((token: Token) => void) | undefined;

  /** `onToken` hears each token of the stream before it is carried out, but not those of a running macro. */
  constructor(profile: Profile, emit: (effect: Effect) => void, onToken?: (token: Token) => void) {
    this.machine = new Machine(profile, emit);
    this.#onToken = onToken;
  }

  /** False when it needs more bytes. */
  step(): boolean {
    const { machine } = this;
    const { macro, buffer } = machine;
    const reading: Reading = { disabled: machine.disabled, midLine: buffer.hasData && !buffer.inPageMode };
    const replayed = macro.next(reading);
    if (replayed) {
      machine.work += "start" in replayed ? replayed.bytes.length : 10;
      if ("start" in replayed) this.#run(replayed);
      else machine.emit(replayed);
      return true;
    }
    const token = this.parser.next(reading);
    if (!token) return false;
    this.#onToken?.(token);
    // A definition is carried out as it is recorded.
    const wasDefining = macro.defining;
    this.#run(token);
    if (wasDefining && !macro.record(token.bytes)) {
      machine.note("ignored", `GS :: the part of a macro beyond ${MAX_MACRO_BYTES} bytes`);
    }
    return true;
  }

  #run(token: Token): void {
    if (token.kind === "text") {
      printText(this.machine, token.bytes);
      return;
    }
    this.machine.modes.kanji.lead = undefined;
    if (token.kind === "command") this.#command(token);
    else if (token.kind === "unknown") this.machine.note("ignored", `${spell(token.bytes)}: unknown command`);
  }

  #command(token: CommandToken): void {
    const { command, args, data, bytes, valid } = token;
    const { machine } = this;
    const { mnemonic } = command;
    const behaviour = BEHAVIOURS[mnemonic];
    const foreign = valid && followsManual(machine.profile) ? beyondManual(token) : undefined;
    if (foreign) machine.note("foreign", foreign);
    if (valid && behaviour) behaviour(machine, args, data);
    else if (valid) machine.note("undrawn", `${spell(bytes)}: ${command.name.toLowerCase()}`);
    else if (mnemonic === "GS k" && machine.buffer.hasData) machine.note("ignored", "GS k: not at the start of a line");
    else machine.note("ignored", `${mnemonic}: a value out of range`);
  }
}

/** Names a command, or a use of one, that only Epson's printers and their clones know. */
function beyondManual({ command, args, bytes }: CommandToken): string | undefined {
  const { mnemonic, inManual, parameters } = command;
  // Every printer takes CR, and the manual refers to `FS C` without describing it.
  if (!inManual) return mnemonic === "CR" || mnemonic === "FS C" ? undefined : spell(bytes);
  // The manual describes `ESC = 0` but leaves it out of the range, and the profile lists the code pages.
  if (mnemonic === "ESC =" || mnemonic === "ESC t") return undefined;
  const [first] = parameters;
  return first?.epson && !within(first.ranges, args[0] ?? 0) ? `${mnemonic} ${args[0]}` : undefined;
}
