import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PROGRAM } from "../program.ts";
import { checkEverything } from "../report/checks.ts";
import { LOG_FILE } from "../service/plan.ts";
import { COMMON_OPTIONS, dataFolder } from "../settings.ts";

const USAGE = `Usage: ${PROGRAM} doctor [--data DIR]

Checks the relay, the proxy, the service, device permissions and each printer, and names the fix for what is wrong.
It changes nothing, and exits with 1 if something is wrong.`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: COMMON_OPTIONS });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  const findings = await checkEverything(folder);
  for (const { ok, text } of findings) console.log(`${ok ? "OK " : "FIX"}  ${text}`);
  if (findings.every(({ ok }) => ok)) return console.log("\nEverything is in order.");
  const log = join(folder, LOG_FILE);
  console.log("\nStart with the first line marked FIX.");
  if (existsSync(log)) console.log(`If you ask for help, send along ${log}`);
  process.exitCode = 1;
}
