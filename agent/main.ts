import { parseArgs } from "node:util";
import { version } from "../package.json";
import { CommandError, isAboutFlags } from "../shared/command-error.ts";
import { PROGRAM } from "./program.ts";
import { restoreRoute } from "./relay/route.ts";
import { COMMON_OPTIONS, dataFolder } from "./settings.ts";

interface Command {
  summary: string;
  /** Loaded on demand, so that a running agent does not carry the prompts in its memory. */
  load(): Promise<{ main(args: string[]): Promise<void> }>;
}

const commands: Record<string, Command> = {
  setup: {
    summary: "Guided: pair, find printers, print a test page, install the service",
    load: () => import("./commands/setup.ts"),
  },
  pair: { summary: "Join this computer to a location", load: () => import("./commands/pair.ts") },
  add: { summary: "Add a printer", load: () => import("./commands/add.ts") },
  remove: { summary: "Remove a printer", load: () => import("./commands/remove.ts") },
  run: { summary: "Print this location's jobs until stopped", load: () => import("./commands/run.ts") },
  status: { summary: "Say how each printer is doing", load: () => import("./commands/status.ts") },
  doctor: { summary: "Find what is wrong, and name the fix", load: () => import("./commands/doctor.ts") },
  service: { summary: "Install or uninstall the service", load: () => import("./commands/service.ts") },
  update: { summary: "Fetch the relay's current agent", load: () => import("./commands/update.ts") },
};

function usage(): string {
  const lines = Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`);
  return `Usage: ${PROGRAM} COMMAND [--data DIR] [--help]\n\n${lines.join("\n")}`;
}

export async function main([name = "--help", ...args]: string[]): Promise<void> {
  if (name === "--version" || name === "-v") return console.log(version);
  if (["--help", "-h", "help"].includes(name)) return console.log(usage());
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) {
    const trouble = name.startsWith("-") ? `A command must come before ${name}.` : `There is no command "${name}".`;
    throw new CommandError(`${trouble}\n\n${usage()}`);
  }
  const { data } = parseArgs({ args, options: COMMON_OPTIONS, strict: false }).values;
  // An unset shell variable must not send the command to the usual folder, and so to another agent.
  if (data === "") throw new CommandError("--data needs the path of a folder.");
  restoreRoute(dataFolder(typeof data === "string" ? data : undefined));
  try {
    await (await command.load()).main(args);
  } catch (error) {
    if (!isAboutFlags(error)) throw error;
    // Node goes on to speak of positional arguments.
    const [trouble] = error.message.split(/\.\s/);
    throw new CommandError(`${trouble}. To see what it takes, run: ${PROGRAM} ${name} --help`);
  }
}
