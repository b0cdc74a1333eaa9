import { parseArgs } from "node:util";
import { CommandError } from "../../shared/command-error.ts";
import { PROGRAM } from "../program.ts";
import { COMMON_OPTIONS, dataFolder, type PrinterSettings, readSettings, updateSettings } from "../settings.ts";
import { printerId } from "./add.ts";

const USAGE = `Usage: ${PROGRAM} remove NAME [--data DIR]

Takes a printer off this computer. A job that it is printing finishes first; the others stay in the relay.`;

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: COMMON_OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  if (positionals.length === 0) throw new CommandError(`Give the printer's name.\n\n${USAGE}`);
  console.log(`Removed ${removePrinter(dataFolder(values.data), positionals.join(" ")).name}.`);
}

export function removePrinter(folder: string, nameOrId: string): PrinterSettings {
  const { printers } = readSettings(folder);
  const printer = printers.find(({ id }) => id === nameOrId) ?? printers.find(({ id }) => id === printerId(nameOrId));
  if (!printer) {
    const known = printers.map(({ name }) => name).join(", ") || "none";
    throw new CommandError(`There is no printer "${nameOrId}". This computer has: ${known}.`);
  }
  updateSettings(folder, (settings) => {
    settings.printers = settings.printers.filter(({ id }) => id !== printer.id);
  });
  return printer;
}
