#!/usr/bin/env node
import { version } from "../package.json";
import { CommandError, isAboutFlags } from "../shared/command-error.ts";

interface Command {
  summary: string;
  /** Loaded on demand, so that the agent does not carry the encoder in its memory. */
  load(): Promise<{ main(args: string[]): Promise<void> }>;
}

const commands: Record<string, Command> = {
  demo: { summary: "Try it all on this computer, with virtual printers", load: () => import("./demo.ts") },
  serve: { summary: "Run the relay on this computer", load: () => import("./serve.ts") },
  agent: { summary: "Run or set up the agent beside the printers", load: () => import("../agent/main.ts") },
  encode: { summary: "Turn a job body into ESC/POS bytes", load: () => import("./encode.ts") },
  preview: { summary: "Draw a job or an ESC/POS stream as a picture", load: () => import("./preview.ts") },
  printer: { summary: "Run a virtual printer, with its faults on keys", load: () => import("./printer.ts") },
};

function usage(): string {
  const lines = Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`);
  return `Usage: tillwire COMMAND [--help]\n\n${lines.join("\n")}`;
}

const words = process.argv.slice(2);
const [name = "--help", ...args] = words[0] === "help" ? [...words.slice(1), "--help"] : words;
try {
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (command) await (await command.load()).main(args);
  else if (name === "--version" || name === "-v") console.log(version);
  else if (name === "--help" || name === "-h") console.log(usage());
  else throw new CommandError(`There is no command "${name}".\n\n${usage()}`);
} catch (error) {
  if (!isAboutFlags(error) && !(error instanceof CommandError)) throw error;
  console.error(`tillwire: ${error.message}`);
  if (isAboutFlags(error)) console.error(`To see what it takes, run: tillwire ${name} --help`);
  process.exit(1);
}
