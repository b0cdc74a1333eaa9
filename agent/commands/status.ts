import { parseArgs } from "node:util";
import { askView } from "../control.ts";
import { PROGRAM } from "../program.ts";
import { idleFinding, statusFindings } from "../report/status.ts";
import { COMMON_OPTIONS, dataFolder } from "../settings.ts";

const USAGE = `Usage: ${PROGRAM} status [--json] [--data DIR]

Says how each printer is doing, and what to do about it. Exits with 1 if the agent is not running.`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { ...COMMON_OPTIONS, json: { type: "boolean" } } });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  const view = await askView(folder);
  if (!view) process.exitCode = 1;
  if (values.json) return console.log(JSON.stringify({ running: view !== undefined, ...view }, null, 2));
  for (const { text } of view ? statusFindings(folder, view) : [idleFinding(folder)]) console.log(text);
}
