import { runTool } from "../system/tool.ts";
import type { Spooler } from "./spooler.ts";

const STOPPED = /\bprinter-state=5\b|\bprinter-is-accepting-jobs=false\b/;

/** CUPS, on Linux and macOS. */
export const cupsSpooler: Spooler = {
  async queues() {
    const { output } = await runTool(["lpstat", "-a"]);
    return output.match(/^\S+/gm) ?? [];
  },

  async obstacle(queue) {
    // Unlike `lpstat`, this answers in the same words in every language.
    const { output, missing } = await runTool(["lpoptions", "-p", queue]);
    if (missing) return "This computer has no print system (CUPS).";
    if (!/\bprinter-state=/.test(output)) return `This computer's printer settings show no printer "${queue}".`;
    if (STOPPED.test(output)) return `"${queue}" is paused. Resume it in this computer's printer settings.`;
    return undefined;
  },

  async submit(queue, bytes) {
    const command = ["lp", "-s", "-d", queue, "-t", "Tillwire", "-o", "raw"];
    return (await runTool(command, { input: bytes, timeoutMs: 30_000 })).ok;
  },
};
