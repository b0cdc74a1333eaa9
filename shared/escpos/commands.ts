// The one table of ESC/POS commands. The encoder, the parser and the checks on `command` blocks all read it.
import type { Definition } from "./commands/definition.ts";
import { EPSON } from "./commands/epson.ts";
import { MANUAL } from "./commands/manual.ts";

type Definitions = typeof MANUAL & typeof EPSON;
export type ManualMnemonic = keyof typeof MANUAL;
export type Mnemonic = keyof Definitions;

export interface Command extends Definition {
  mnemonic: Mnemonic;
  /** The bytes before the parameters. */
  prefix: readonly number[];
  inManual: boolean;
}

export const CONTROL = {
  EOT: 0x04,
  ENQ: 0x05,
  HT: 0x09,
  LF: 0x0a,
  FF: 0x0c,
  CR: 0x0d,
  DLE: 0x10,
  DC4: 0x14,
  CAN: 0x18,
  ESC: 0x1b,
  FS: 0x1c,
  GS: 0x1d,
  SP: 0x20,
} as const;

const codeOf = (word: string) => CONTROL[word as keyof typeof CONTROL] ?? word.charCodeAt(0);

export const COMMANDS = Object.fromEntries(
  Object.entries({ ...MANUAL, ...EPSON }).map(([mnemonic, definition]) => [
    mnemonic,
    { ...definition, mnemonic, prefix: mnemonic.split(" ").map(codeOf), inManual: mnemonic in MANUAL },
  ]),
) as unknown as Readonly<Record<Mnemonic, Command>>;

type Numbers<Parameters> = { -readonly [Index in keyof Parameters]: number };
type Arguments<M extends Mnemonic> = M extends "GS V" | "GS k"
  ? [m: number, n?: number]
  : Extract<Numbers<Definitions[M]["parameters"]>, number[]>;

/**
 * A command's bytes up to its data, unchecked: `command("GS v 0", 0, 72, 255)`. Each parameter is one number, so nL and
 * nH are given together. The caller appends any data.
 */
export function command<M extends Mnemonic>(mnemonic: M, ...args: Arguments<M>): number[] {
  return commandBytes(COMMANDS[mnemonic], args as number[]);
}

export function commandBytes({ prefix, parameters }: Command, args: readonly (number | undefined)[]): number[] {
  const bytes = prefix.slice();
  for (let index = 0; index < parameters.length; index++) {
    const value = args[index];
    if (value === undefined) break;
    const size = parameters[index]?.size ?? 1;
    for (let shift = 0; shift < size * 8; shift += 8) bytes.push((value >> shift) & 0xff);
  }
  return bytes;
}

/** Where the next `DLE EOT`, `DLE ENQ` or `DLE DC4` begins, or -1. They act wherever they occur, pixels included. */
export function findRealtime(bytes: Uint8Array, from = 0): number {
  for (let at = bytes.indexOf(CONTROL.DLE, from); at >= 0; at = bytes.indexOf(CONTROL.DLE, at + 1)) {
    const next = bytes[at + 1];
    if (next === CONTROL.EOT || next === CONTROL.ENQ || next === CONTROL.DC4) return at;
  }
  return -1;
}
