import { join } from "node:path";
import { parseArgs } from "node:util";
import { CommandError } from "../../shared/command-error.ts";
import { askView } from "../control.ts";
import { PROGRAM } from "../program.ts";
import { installService, uninstallService } from "../service/install.ts";
import { logTo } from "../service/log-file.ts";
import { LOG_FILE } from "../service/plan.ts";
import { markAsService, serviceStarted } from "../service/running.ts";
import { COMMON_OPTIONS, dataFolder, makeDataFolder } from "../settings.ts";
import { runUntilStopped } from "./run.ts";

const USAGE = `Usage: ${PROGRAM} service install|uninstall|run [--data DIR]

install    Starts the agent now, at every boot and after a crash. It asks for an administrator's password
uninstall  Undoes that, and keeps the pairing and the printers
run        What the service runs: the agent, with its log in ${LOG_FILE} in the data folder`;

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: COMMON_OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  switch (positionals.join(" ")) {
    case "install":
      await installService(folder);
      return console.log(await confirmStart(folder));
    case "uninstall": {
      const removed = await uninstallService(folder);
      return console.log(removed ? "Tillwire has stopped, and will not start by itself." : "No service is installed.");
    }
    case "run":
      makeDataFolder(folder);
      logTo(join(folder, LOG_FILE));
      return runUntilStopped(folder, () => markAsService(folder));
    default:
      throw new CommandError(`Say what to do with the service.\n\n${USAGE}`);
  }
}

/** Waits for a service that was just installed, and says how it went. */
export async function confirmStart(folder: string): Promise<string> {
  if (await serviceStarted(folder))
    return "Tillwire is running, and starts by itself when this computer is switched on.";
  if (await askView(folder))
    return "Tillwire is also running in another window. The service takes over when that one is closed.";
  throw new CommandError(`The service is installed but did not start. Its log is ${join(folder, LOG_FILE)}`);
}
