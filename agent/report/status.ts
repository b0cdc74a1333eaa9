import type { View } from "../inquiries.ts";
import { commandLine } from "../program.ts";
import { serviceState } from "../service/install.ts";
import { readSettings } from "../settings.ts";
import { type Finding, linkFinding, printerFinding } from "./sentences.ts";

export function statusFindings(folder: string, view: View): Finding[] {
  const type = (command: string) => commandLine(folder, command);
  const findings = [linkFinding(view.relay, type), ...view.printers.map(printerFinding)];
  if (view.journalFault) findings.push({ ok: false, text: view.journalFault });
  if (view.printers.length === 0) findings.push(noPrinters(folder));
  return findings;
}

/** What to do first when no agent answers. */
export function idleFinding(folder: string): Finding {
  const { relay, printers } = readSettings(folder);
  if (!relay) return linkFinding({ state: "unpaired" }, (command) => commandLine(folder, command));
  return printers.length > 0 ? notRunning(folder) : noPrinters(folder);
}

export function noPrinters(folder: string): Finding {
  return { ok: false, text: `No printer is set up. Run: ${commandLine(folder, "setup")}` };
}

export function notRunning(folder: string): Finding {
  const start = serviceState(folder) === "unsupported" ? "run" : "service install";
  return {
    ok: false,
    text: `Tillwire is not running, so nothing prints. Start it with: ${commandLine(folder, start)}`,
  };
}
