import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { CommandError } from "../../shared/command-error.ts";
import { quoteForSh } from "../../shared/shell-quote.ts";
import { parseAddress } from "../address.ts";
import { askView } from "../control.ts";
import type { View } from "../inquiries.ts";
import { commandLine } from "../program.ts";
import { requestRelay } from "../relay/dial.ts";
import { proxyFor } from "../relay/route.ts";
import { serviceState, startsAtBoot } from "../service/install.ts";
import { type PrinterSettings, readSettings, SETTINGS_FILE } from "../settings.ts";
import { attempt } from "../system/attempt.ts";
import { transportFor } from "../transports/open.ts";
import type { Finding } from "./sentences.ts";
import { idleFinding, noPrinters, notRunning, statusFindings } from "./status.ts";

/** Checks each link of the chain from the relay to the paper. It prints nothing and changes nothing. */
export async function checkEverything(folder: string): Promise<Finding[]> {
  const { relay, printers } = readSettings(folder);
  if (!relay) return [idleFinding(folder)];
  const [view, way] = await Promise.all([askView(folder), checkRelay(relay.url)]);
  const running = view
    ? statusFindings(folder, view)
    : [notRunning(folder), ...(await Promise.all(printers.map((printer) => tryPrinter(folder, printer))))];
  return [
    ...way,
    ...running,
    ...(!view && printers.length === 0 ? [noPrinters(folder)] : []),
    ...printers.flatMap((printer) => checkPermission(folder, printer, view)),
    ...(view ? await checkService(folder) : []),
    ...checkPrivacy(folder),
  ];
}

async function checkRelay(url: string): Promise<Finding[]> {
  try {
    const proxy = proxyFor(url)?.host;
    const answer = await requestRelay(url, "/health");
    if (!answer.ok) return [{ ok: false, text: answer.detail }];
    const relay =
      answer.status === 200
        ? { ok: true, text: `The relay at ${url} answers.` }
        : { ok: false, text: `${url} answers with an error (HTTP ${answer.status}). Tell whoever runs the relay.` };
    return proxy ? [{ ok: true, text: `The proxy ${proxy} works.` }, relay] : [relay];
  } catch (error) {
    if (error instanceof CommandError) return [{ ok: false, text: error.message }];
    throw error;
  }
}

/** With no agent to ask, all that can be learned without sending a byte is whether the printer can be opened. */
async function tryPrinter(folder: string, printer: PrinterSettings): Promise<Finding> {
  const opened = await transportFor(printer, () => {}, folder).open({ onData() {}, onLost() {} });
  if (!opened.ok) return { ok: false, text: `${printer.name}: cannot be reached. ${opened.detail}` };
  opened.connection.destroy();
  return { ok: true, text: `${printer.name}: can be reached at ${printer.address}.` };
}

function checkPermission(folder: string, { id, name, address }: PrinterSettings, view: View | undefined): Finding[] {
  const parsed = parseAddress(address);
  if (process.platform === "win32" || !parsed.ok || !("path" in parsed.address)) return [];
  // The service is in groups that the person at the terminal may not be in.
  if (view && view.printers.find((printer) => printer.id === id)?.state !== "unreachable") return [];
  const { path } = parsed.address;
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return [];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EACCES") return [];
    return [{ ok: false, text: `${name}: ${permissionFix(folder, path)}` }];
  }
}

function permissionFix(folder: string, path: string): string {
  const gid = attempt(() => statSync(path).gid);
  const group = new RegExp(`^([^:]+):[^:]*:${gid}:`, "m").exec(
    attempt(() => readFileSync("/etc/group", "utf8")) ?? "",
  )?.[1];
  if (!group || gid === 0)
    return `only an administrator may use ${path}. Run: sudo chgrp lp ${path} && sudo chmod g+rw ${path}`;
  const restart = `restart this computer, and run: ${commandLine(folder, "doctor")}`;
  return `only the group "${group}" may use ${path}. Run "sudo usermod -aG ${group} $USER", ${restart}`;
}

async function checkService(folder: string): Promise<Finding[]> {
  const state = serviceState(folder);
  if (state === "unsupported") return [];
  if (await startsAtBoot(folder))
    return [{ ok: true, text: "Tillwire starts by itself when this computer is switched on." }];
  const trouble = state === "different" ? "may not start by itself" : "will not start by itself";
  return [{ ok: false, text: `Tillwire ${trouble} after a restart. Run: ${commandLine(folder, "service install")}` }];
}

function checkPrivacy(folder: string): Finding[] {
  const path = join(folder, SETTINGS_FILE);
  if (process.platform === "win32" || (statSync(path).mode & 0o077) === 0) return [];
  return [{ ok: false, text: `Other users can read this computer's key. Run: chmod 600 ${quoteForSh(path)}` }];
}
