import { joinBytes } from "../join-bytes.ts";
import { type Refusal, refuse } from "../refusal.ts";
import { barcodeBars } from "../symbols/bars.ts";
import { type Parameter, within } from "./commands/definition.ts";
import { COMMANDS, type Command, commandBytes, findRealtime, type Mnemonic } from "./commands.ts";
import { type CommandToken, Parser } from "./parser.ts";

type CheckedCommand = { ok: true; mnemonic: Mnemonic; bytes: Uint8Array } | Refusal;

const usable = (command: Command) => command.inManual && !command.reserved;

/** The commands that a `command` block may use. */
export function usableCommands(): Command[] {
  return Object.values(COMMANDS).filter(usable);
}

/**
 * One command of the manual from a user's values. `args` is either one number for each parameter, or the bytes as the
 * manual lists them (nL, nH); `data` follows them. A refusal's path is `name`, `args` or `data`.
 */
export function checkedCommand(name: string, args: readonly number[], data: ArrayLike<number> = []): CheckedCommand {
  const command = lookUp(name);
  if (!command?.inManual) {
    const names = usableCommands().map(({ mnemonic }) => mnemonic);
    return refuse("name", `"${name.slice(0, 20)}" is not a command of the manual. Use one of: ${names.join(", ")}`);
  }
  const { mnemonic } = command;
  if (command.reserved) return refuse("name", `${mnemonic} cannot be used here: ${command.reserved}.`);

  const parameters = command.parameters.filter(({ when }) => when?.(args[0] ?? 0) ?? true);
  const whole = args.length === parameters.length;
  const fault = whole ? rangeFault(command, parameters, args) : byteFault(command, parameters, args);
  if (fault) return refuse("args", fault);
  if (!Array.from(data).every(isByte)) return refuse("data", `${mnemonic}: each byte of data must be 0 to 255.`);
  const head = whole ? commandBytes(command, args) : [...command.prefix, ...args];
  const bytes = joinBytes([head, data]);
  return verify(command, parameters, bytes) ?? { ok: true, mnemonic, bytes };
}

/** Reads the bytes back as a printer would: they must be this one command and no more. */
function verify(command: Command, parameters: Parameter[], bytes: Uint8Array): Refusal | undefined {
  const { mnemonic } = command;
  const parser = new Parser();
  parser.push(bytes);
  const token = parser.next();
  if (token?.kind !== "command") {
    const ending = mnemonic === "ESC D" || mnemonic === "GS k" ? ", or lacks its closing 0" : "";
    return refuse("data", `${mnemonic}: the data is shorter than its parameters say${ending}.`);
  }
  const outOfRange = rangeFault(command, parameters, token.args);
  if (outOfRange) return refuse("args", outOfRange);
  const fault = command.fault?.(token.args, token.data);
  if (fault) return refuse("args", `${mnemonic}: ${fault}.`);
  if (mnemonic === "GS k" && !isBarcode(token)) {
    return refuse("data", "GS k: the data has a wrong length, character or check digit for this bar code system.");
  }
  // The manual ends the older form of `GS k` with a 0 even when its length has already ended it.
  const closingZero = mnemonic === "GS k" && token.args.length === 1 && parser.pending.join() === "0";
  if (parser.pendingLength > 0 && !closingZero) {
    const given = token.data.length + parser.pendingLength;
    return refuse("data", `${mnemonic} takes ${token.data.length} bytes of data here, not ${given}.`);
  }
  if (mnemonic === "GS ^" && token.args[2] === 1) {
    return refuse("args", "GS ^: m must be 0, because 1 holds up the queue until someone presses the feed button.");
  }
  if (findRealtime(bytes) >= 0) {
    return refuse("args", `${mnemonic} holds 16 followed by 4, 5 or 20, which a printer runs as a real-time command.`);
  }
  return undefined;
}

function isBarcode({ args: [system = 0], data }: CommandToken): boolean {
  return barcodeBars(system, data, 2) !== undefined;
}

/** Case tells `GS H` from `GS h`, so only the names of control characters may come in any case. */
function lookUp(name: string): Command | undefined {
  const words = name.trim().split(/\s+/);
  const mnemonic = words.map((word) => (word.length > 1 ? word.toUpperCase() : word)).join(" ");
  return Object.hasOwn(COMMANDS, mnemonic) ? COMMANDS[mnemonic as Mnemonic] : undefined;
}

const isByte = (value: number) => Number.isInteger(value) && value >= 0 && value <= 255;

function rangeFault({ mnemonic }: Command, parameters: Parameter[], args: readonly number[]): string | undefined {
  for (const [index, parameter] of parameters.entries()) {
    const value = args[index];
    if (value === undefined || (Number.isInteger(value) && within(parameter.ranges, value))) continue;
    return `${mnemonic}: ${parameter.name} must be ${allowed(parameter)}, not ${value}.`;
  }
  return undefined;
}

function byteFault(command: Command, parameters: Parameter[], args: readonly number[]): string | undefined {
  const size = parameters.reduce((sum, parameter) => sum + parameter.size, 0);
  if (args.length < size || (args.length > size && !command.dataLength)) {
    const wanted = parameters.map((parameter) => `${parameter.name} (${allowed(parameter)})`).join(", ");
    return `${command.mnemonic} takes ${wanted || "no arguments"}, but got ${args.length}.`;
  }
  return args.every(isByte) ? undefined : `${command.mnemonic}: each byte must be 0 to 255.`;
}

function allowed({ ranges }: Parameter): string {
  const parts = ranges.map(([min, max]) => (min === max ? `${min}` : `${min} to ${max}`));
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} or ${parts.at(-1)}` : parts.join("");
}
