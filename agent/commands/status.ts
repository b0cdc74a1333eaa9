import { parseArgs } from "node:util";
import { askView } from "../control.ts";
import { noPrinters, notRunning, statusFindings } from "../report/status.ts";
import { COMMON_OPTIONS, dataFolder, readSettings } from "../settings.ts";

const USAGE = `Usage: tillwire agent status [--json] [--data DIR]

Says how each printer is doing, and what to do about it. Exits with 1 if the agent is not running.`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { ...COMMON_OPTIONS, json: { type: "boolean" } } });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  const view = await askView(folder);
  if (!view) process.exitCode = 1;
  if (values.json) return console.log(JSON.stringify({ running: view !== undefined, ...view }, null, 2));
  const idle = () => (readSettings(folder).printers.length > 0 ? notRunning(folder) : noPrinters(folder));
  for (const { text } of view ? statusFindings(folder, view) : [idle()]) console.log(text);
}
