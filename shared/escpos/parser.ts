import { within } from "./commands/definition.ts";
import { COMMANDS, CONTROL, type Command } from "./commands.ts";

interface Span {
  /** The offset of its first byte in the stream. */
  start: number;
  bytes: Uint8Array;
}

export interface CommandToken extends Span {
  kind: "command";
  command: Command;
  args: number[];
  data: Uint8Array;
  /** False when a value is out of range, so that a printer would ignore the command. */
  valid: boolean;
}

/** `ignored` is a control byte with no meaning, or anything sent to a disabled printer. */
export type Token = CommandToken | (Span & { kind: "text" | "unknown" | "ignored" });

/** The two states of a printer that change how it reads. */
export interface Reading {
  /** After `ESC = 0`, only `ESC =` and the real-time commands are read. */
  disabled: boolean;
  /** With data in the line, `GS k` ends after m. */
  midLine: boolean;
}

interface Branch {
  command?: Command;
  next: (Branch | undefined)[];
}

const ROOT: Branch = { next: [] };
for (const command of Object.values(COMMANDS)) {
  let branch = ROOT;
  for (const code of command.prefix) branch = branch.next[code] ??= { next: [] };
  branch.command = command;
}

const NOTHING = new Uint8Array(0);
const SELECT_DEVICE = 0x3d;
const AT_REST: Reading = { disabled: false, midLine: false };
/** Less than a line at any size, so that one token is a small step for a printer. */
const MAX_TEXT_RUN = 256;

/** Splits a stream into commands and text as a printer would, however it is cut into chunks. */
export class Parser {
  #buffer: Uint8Array = NOTHING;
  #at = 0;
  #end = 0;
  /** The stream offset of the buffer's first byte. */
  #base = 0;

  /** The chunk is kept, not copied, and tokens are views of it: do not change it afterwards. */
  push(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    const waiting = this.#end - this.#at;
    if (waiting === 0 || this.#end + chunk.length > this.#buffer.length) {
      const rest = this.pending;
      this.#base += this.#at;
      this.#at = 0;
      if (waiting === 0) {
        this.#buffer = chunk;
        this.#end = chunk.length;
        return;
      }
      this.#buffer = new Uint8Array(2 * waiting + chunk.length);
      this.#buffer.set(rest);
      this.#end = waiting;
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  /** The bytes not yet read. Once `next` gives nothing, they are the start of an unfinished command. */
  get pending(): Uint8Array {
    return this.#buffer.subarray(this.#at, this.#end);
  }

  get pendingLength(): number {
    return this.#end - this.#at;
  }

  /** The next whole token, or nothing until more bytes come. */
  next(reading: Reading = AT_REST): Token | undefined {
    const first = this.#peek(0);
    if (first === undefined) return undefined;
    if (reading.disabled && first !== CONTROL.DLE) {
      const selects = first === CONTROL.ESC && (this.#peek(1) ?? SELECT_DEVICE) === SELECT_DEVICE;
      if (!selects) return this.#run("ignored", (code) => code !== CONTROL.ESC && code !== CONTROL.DLE);
    }
    if (first >= 0x20) return this.#run("text", (code) => code >= 0x20);

    let branch = ROOT;
    for (let depth = 0; branch.next.length > 0; depth++) {
      const code = this.#peek(depth);
      if (code === undefined) return undefined;
      const next = branch.next[code];
      if (!next) break;
      branch = next;
    }
    if (branch.command) return this.#command(branch.command, reading);
    return branch === ROOT || first === CONTROL.DLE ? this.#take("ignored", 1) : this.#take("unknown", 2);
  }

  #peek(ahead: number): number | undefined {
    return this.#at + ahead < this.#end ? this.#buffer[this.#at + ahead] : undefined;
  }

  #run(kind: "text" | "ignored", continues: (code: number) => boolean): Token {
    const most = Math.min(MAX_TEXT_RUN, this.pendingLength);
    let length = 1;
    while (length < most && continues(this.#buffer[this.#at + length] ?? 0)) length++;
    return this.#take(kind, length);
  }

  #take<Kind>(kind: Kind, length: number): Span & { kind: Kind } {
    const at = this.#at;
    this.#at += length;
    return { kind, start: this.#base + at, bytes: this.#buffer.subarray(at, this.#at) };
  }

  #command(command: Command, reading: Reading): Token | undefined {
    const args: number[] = [];
    let length = command.prefix.length;
    let valid = true;
    let aborted = false;
    for (const { size, ranges, epson, when, aborts } of command.parameters) {
      if (when && !when(args[0] ?? 0)) continue;
      if (length + size > this.pendingLength) return undefined;
      let value = 0;
      for (let place = 0; place < size; place++) value += (this.#peek(length++) ?? 0) * 256 ** place;
      args.push(value);
      const allowed = within(ranges, value) || (epson !== undefined && within(epson, value));
      aborted = (!allowed && aborts === true) || (reading.midLine && command.mnemonic === "GS k");
      valid &&= allowed && !aborted;
      if (aborted) break;
    }
    let data: Uint8Array = NOTHING;
    if (command.dataLength && !aborted) {
      const rest = this.#buffer.subarray(this.#at + length, this.#end);
      const dataLength = command.dataLength(args, rest);
      if (dataLength > rest.length) return undefined;
      data = rest.subarray(0, dataLength);
    }
    valid &&= command.fault?.(args, data) === undefined;
    const { start, bytes } = this.#take("command", length + data.length);
    return { kind: "command", start, bytes, command, args, data, valid };
  }
}

/** Every token of a whole stream, read as by a printer that is enabled and at the start of a line. */
export function* tokens(bytes: Uint8Array): Generator<Token> {
  const parser = new Parser();
  parser.push(bytes);
  for (let token = parser.next(); token; token = parser.next()) yield token;
}

const CONTROL_NAMES = new Map<number, string>(Object.entries(CONTROL).map(([name, code]) => [code, name]));

/** Names the command that these bytes begin, known or not: `GS v 0`, `GS ( E`, `ESC 0x01`. */
export function spell(bytes: Uint8Array): string {
  let branch: Branch | undefined = ROOT;
  const words: string[] = [];
  for (const code of bytes.subarray(0, 3)) {
    const printable = code > 0x20 && code < 0x7f;
    const hex = `0x${code.toString(16).padStart(2, "0").toUpperCase()}`;
    words.push(CONTROL_NAMES.get(code) ?? (printable ? String.fromCharCode(code) : hex));
    branch = branch?.next[code];
    if (!branch?.next.length && code !== 0x28) break;
  }
  return words.join(" ");
}
