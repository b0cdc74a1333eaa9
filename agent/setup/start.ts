import { statSync } from "node:fs";
import { CommandError } from "../../shared/command-error.ts";
import { startAgent } from "../commands/run.ts";
import { confirmStart } from "../commands/service.ts";
import { askView } from "../control.ts";
import { programIn } from "../program.ts";
import { installService, NEEDS_PASSWORD, serviceState, startsAtBoot } from "../service/install.ts";
import { isService, restartService, serviceStartedAt } from "../service/running.ts";
import { busy, choose, say } from "./ask.ts";

/**
 * Comes before the printers, so that each test page takes the way that orders will, with the service's own rights
 * to devices. Gives an agent within this process if there is no other, for setup to stop when it ends.
 */
export async function ensureRunning(
  folder: string,
  routeChanged: boolean,
): Promise<{ stop(): Promise<void> } | undefined> {
  const view = await askView(folder);
  if (view && isService(folder, view) && (await startsAtBoot(folder))) {
    const stale = routeChanged || statSync(programIn(folder)).mtimeMs > serviceStartedAt(folder);
    if (stale) await busy("Restarting Tillwire", () => restartService(folder));
  } else if (serviceState(folder) !== "unsupported") {
    await offerService(folder);
  }
  return (await askView(folder)) ? undefined : startAgent(folder, () => {});
}

async function offerService(folder: string): Promise<void> {
  const hint = NEEDS_PASSWORD ? "asks for this computer's password" : undefined;
  const wanted = await choose("Should Tillwire start by itself whenever this computer is on?", [
    { value: true, label: "Yes (recommended)", hint },
    { value: false, label: "No, I will start it myself" },
  ]);
  if (!wanted) return;
  try {
    await installService(folder);
    say.good(await busy("Starting Tillwire", () => confirmStart(folder)));
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    say.trouble(`${error.message}\nYou can still set up the printers now.`);
  }
}
