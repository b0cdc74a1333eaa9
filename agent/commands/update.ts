import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { CommandError } from "../../shared/command-error.ts";
import { askView } from "../control.ts";
import { replaceFile } from "../durable-file.ts";
import type { View } from "../inquiries.ts";
import { commandLine, downloadProgram, OWN_FILE, PROGRAM, programIn } from "../program.ts";
import { isService, restartService } from "../service/running.ts";
import { COMMON_OPTIONS, dataFolder, readSettings } from "../settings.ts";
import { until } from "../system/until.ts";

const USAGE = `Usage: ${PROGRAM} update [--data DIR]

Fetches the relay's current agent and restarts the service with it. The old one is kept if the new does not start.`;

const PATIENCE_MS = 30_000;
const STEADY_MS = 1000;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: COMMON_OPTIONS });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  const { relay } = readSettings(folder);
  if (!relay) throw new CommandError(`This computer is not paired yet. Run: ${commandLine(folder, "setup")}`);
  const files = [...new Set([programIn(folder), OWN_FILE])].filter((file) => file !== undefined).filter(existsSync);
  if (files.length === 0) throw new CommandError("This agent is part of the tillwire package. Update that with npm.");

  const program = await downloadProgram(relay.url);
  const old = files.map((path) => ({ path, bytes: readFileSync(path) })).filter(({ bytes }) => !bytes.equals(program));
  if (old.length === 0) return console.log("Tillwire is up to date.");
  console.log("Trying the new version...");
  if (!(await startsAlone(folder, program)))
    throw new CommandError("The new version does not start, so the old one was kept.");

  const running = await askView(folder);
  for (const { path } of old) replaceFile(path, program);
  if (!running) return console.log("Tillwire is updated.");
  if (!isService(folder, running)) return console.log("Tillwire is updated. Stop and start it to use the new version.");
  console.log("Restarting. A ticket that is printing finishes first...");
  if (await takesOver(folder, running)) return console.log("Tillwire is updated and running.");

  for (const { path, bytes } of old) replaceFile(path, bytes);
  const back = await restartService(folder);
  const now = back ? "is running again" : `was put back. Run: ${commandLine(folder, "doctor")}`;
  throw new CommandError(`The new version did not work here, so the old one ${now}${back ? "." : ""}`);
}

/** A trial in a folder of its own, unpaired and with no printers, so that it can print and lose nothing. */
async function startsAlone(folder: string, program: Buffer): Promise<boolean> {
  const trial = mkdtempSync(join(folder, "trial-"));
  writeFileSync(programIn(trial), program);
  const child = spawn(process.execPath, [programIn(trial), "run", "--data", trial], { stdio: "ignore" });
  const exited = once(child, "exit");
  const ended = () => child.exitCode !== null || child.signalCode !== null;
  const started = await until(PATIENCE_MS, async () => ended() || (await askView(trial)) !== undefined);
  const healthy = started !== undefined && !ended();
  child.kill("SIGKILL");
  await exited;
  rmSync(trial, { recursive: true, force: true });
  return healthy;
}

/** The new service must come up, reach the relay if the old one did, and stay. */
async function takesOver(folder: string, old: View): Promise<boolean> {
  const started = await restartService(folder);
  if (!started) return false;
  const isSettled = (view: View | undefined) =>
    view?.pid === started.pid && (view.relay.state === "online" || old.relay.state !== "online");
  await until(PATIENCE_MS, async () => {
    const view = await askView(folder);
    return view?.pid !== started.pid || isSettled(view);
  });
  await sleep(STEADY_MS);
  return isSettled(await askView(folder));
}
