import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { CommandError } from "../../shared/command-error.ts";
import { askStop, askView } from "../control.ts";
import { replaceFile } from "../durable-file.ts";
import { commandLine, downloadProgram, OWN_FILE, programIn } from "../program.ts";
import { saveRoute } from "../relay/route.ts";
import { readSettings } from "../settings.ts";
import { lastingNode } from "../system/node-path.ts";
import { SYSTEM_ROOT } from "../system/root.ts";
import { runTool } from "../system/tool.ts";
import { launchdPlan } from "./launchd.ts";
import type { ServicePlan, ServiceSpec, SystemFile } from "./plan.ts";
import { isService } from "./running.ts";
import { systemdPlan } from "./systemd.ts";
import { windowsPlan } from "./windows.ts";

const WINDOWS = process.platform === "win32";
/** Long enough for a person to answer Windows's question, and for the old agent to finish its job. */
const COMMAND_MS = 180_000;

export const NEEDS_PASSWORD: boolean = !WINDOWS && process.getuid?.() !== 0;

/** Nothing on a system whose service manager is unknown, as in most containers. */
function planFor(folder: string): ServicePlan | undefined {
  const systemd = existsSync(`${SYSTEM_ROOT}/run/systemd/system`);
  if (!systemd && !WINDOWS && process.platform !== "darwin") return undefined;
  const spec: ServiceSpec = {
    node: lastingNode(),
    program: programIn(folder),
    folder,
    user: userInfo().username,
    groups: [],
  };
  if (WINDOWS)
    return windowsPlan({ ...spec, user: `${process.env.USERDOMAIN}\\${spec.user}` }, process.env.LOCALAPPDATA ?? "");
  if (!systemd) return launchdPlan(spec);
  // systemd refuses to start a unit that names a group that does not exist.
  const groups = readFileSync("/etc/group", "utf8").match(/^(lp|dialout|uucp)(?=:)/gm) ?? [];
  return systemdPlan({ ...spec, groups });
}

/** `different`: one is installed, but for another folder or Node, or by another release. */
export function serviceState(folder: string): "unsupported" | "absent" | "different" | "installed" {
  const files = planFor(folder)?.files.map(({ path, content }) => ({ path: SYSTEM_ROOT + path, content }));
  if (!files) return "unsupported";
  if (!files.every(({ path }) => existsSync(path))) return "absent";
  return files.every(({ path, content }) => readFileSync(path, "utf8") === content) ? "installed" : "different";
}

/** The files can be in place while the system has refused the service, or someone has switched it off. */
export async function startsAtBoot(folder: string): Promise<boolean> {
  return serviceState(folder) === "installed" && (await runTool(supportedPlan(folder).check)).ok;
}

function supportedPlan(folder: string): ServicePlan {
  const plan = planFor(folder);
  if (plan) return plan;
  throw new CommandError(
    `This computer does not run systemd. Have it start this at boot: ${commandLine(folder, "service run")}`,
  );
}

export async function installService(folder: string): Promise<void> {
  const plan = supportedPlan(folder);
  const { relay } = readSettings(folder);
  if (!relay) throw new CommandError(`This computer is not paired yet. Run: ${commandLine(folder, "setup")}`);
  if (!WINDOWS && statSync(folder).uid !== process.getuid?.()) {
    throw new CommandError(
      `${folder} is another user's. Run this as that user, without sudo: it asks for the password.`,
    );
  }
  saveRoute(folder);
  const program = programIn(folder);
  if (OWN_FILE !== program) replaceFile(program, OWN_FILE ? readFileSync(OWN_FILE) : await downloadProgram(relay.url));
  await prepare(folder);
  for (const file of plan.files) await place(file, folder);
  for (const command of plan.start) await administer(command);
}

/** Keeps the pairing and the printers. Gives false if there was no service. */
export async function uninstallService(folder: string): Promise<boolean> {
  const plan = supportedPlan(folder);
  const paths = plan.files.map(({ path }) => SYSTEM_ROOT + path).filter(existsSync);
  if (paths.length === 0) return false;
  await prepare(folder);
  for (const command of plan.stop) await administer(command);
  if (WINDOWS) for (const path of paths) rmSync(path);
  else await administer(["rm", "-f", ...paths]);
  return true;
}

async function place({ path, content, mode }: SystemFile, folder: string): Promise<void> {
  const target = SYSTEM_ROOT + path;
  if (WINDOWS) {
    mkdirSync(dirname(target), { recursive: true });
    return writeFileSync(target, content);
  }
  const draft = join(folder, "service.tmp");
  writeFileSync(draft, content);
  try {
    if (!existsSync(dirname(target))) await administer(["install", "-d", "-m", "755", dirname(target)]);
    await administer(["install", "-m", mode, draft, target]);
  } finally {
    rmSync(draft);
  }
}

async function prepare(folder: string): Promise<void> {
  // Task Scheduler ends a task without warning, even in the middle of a ticket.
  const view = WINDOWS && (await askView(folder));
  if (view && isService(folder, view)) await askStop(folder);
  if (!NEEDS_PASSWORD) return;
  const prompt = "Type this computer's password, then press Enter (nothing shows as you type): ";
  if (spawnSync("sudo", ["-p", prompt, "true"], { stdio: "inherit" }).status === 0) return;
  throw new CommandError("This needs an administrator's password. Ask whoever looks after this computer.");
}

async function administer(command: string[]): Promise<void> {
  const result = await runTool(NEEDS_PASSWORD ? ["sudo", ...command] : command, { timeoutMs: COMMAND_MS });
  if (!result.ok) throw new CommandError(`The computer refused the change: ${result.complaint}`);
}
