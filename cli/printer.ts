import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import { DEFAULT_PROFILE_ID } from "../shared/escpos/profiles.ts";
import { previewSlip } from "../shared/virtual-printer/preview.ts";
import type { Quirks, VirtualPrinter } from "../shared/virtual-printer/printer.ts";
import { loadAsset } from "./assets.ts";
import { chooseProfile } from "./job-file.ts";
import { keyHelp, pressKey, showPaper } from "./printer-console.ts";
import { startPrinter } from "./printer-server.ts";

const QUIRKS: Record<string, [does: string, quirks: Quirks]> = {
  "no-asb": ["Ignores GS a", { asb: false }],
  "no-gs-r": ["Never answers GS r, so no job is confirmed", { gsR: false, echoesId: false }],
  silent: ["Sends nothing at all", { silent: true }],
  "repeat-asb": ["Repeats its automatic status every second", { repeatAsbMs: 1000 }],
  "answers-when-out": ["Answers GS r with 0F while out of paper", { answersWhenOut: true }],
  "xon-xoff": ["Sends XON and XOFF, even inside a status frame", { xonXoff: true }],
  "holds-realtime": ["Holds back real-time commands while busy", { holdsRealtime: true }],
  "one-client": ["Refuses a second connection", { oneClient: true }],
  "idle-reset": ["Resets a connection after 90 s of silence", { idleResetMs: 90_000 }],
};

const USAGE = `Usage: tillwire printer [--port N] [--host H] [--profile ID] [--speed MM] [--quirk NAME]... [--out DIR]

Runs a virtual receipt printer on TCP, and shows what it prints.

  --port N       9100 by default; 0 lets the system pick
  --host H       127.0.0.1 by default
  --profile ID   The printer model; ${DEFAULT_PROFILE_ID} by default
  --speed MM     Millimetres a second; by default printing takes no time
  --quirk NAME   Misbehave as some real printers do
  --out DIR      Save a PNG of each slip as it is cut

Quirks:
${Object.entries(QUIRKS)
  .map(([name, [does]]) => `  ${name.padEnd(18)}${does}`)
  .join("\n")}

Keys:
${keyHelp()}`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: "string", default: "9100" },
      host: { type: "string", default: "127.0.0.1" },
      profile: { type: "string" },
      speed: { type: "string", default: "Infinity" },
      quirk: { type: "string", multiple: true, default: [] },
      out: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  const { host, out } = values;
  const [port, speed] = [Number(values.port), Number(values.speed)];
  if (!/^\d+$/.test(values.port) || port > 65535) throw new CommandError("--port must be a number from 0 to 65535.");
  if (!(speed >= 1)) throw new CommandError("--speed must be a number of millimetres a second, at least 1.");
  const profile = chooseProfile(values.profile);
  const quirks: Quirks = Object.assign({}, ...values.quirk.flatMap((names) => names.split(",")).map(quirkNamed));
  if (out !== undefined) {
    await mkdir(out, { recursive: true }).catch((error: Error) => {
      throw new CommandError(`Cannot make the folder ${out}: ${error.message}`);
    });
  }

  const server = await startPrinter({ port, host, profile, speed, quirks, keep: 100 });
  showPaper(server.printer, console.log);
  if (out !== undefined) saveSlips(server.printer, out);
  const address = `tcp://${host.includes(":") ? `[${host}]` : host}:${server.port}`;
  console.log(`Virtual printer (${profile.name}) at ${address}\n\n${keyHelp()}\n`);

  // With the cable out and no keyboard, nothing else would keep the process up.
  const alive = setInterval(() => {}, 2 ** 30);
  await new Promise<void>((quit) => {
    process.once("SIGINT", quit).once("SIGTERM", quit);
    if (process.stdin.isTTY) process.stdin.setRawMode(true);
    let pressed = Promise.resolve();
    process.stdin.setEncoding("utf8").on("data", (keys: string) => {
      for (const key of keys) {
        pressed = pressed.then(async () => {
          // Raw mode turns Ctrl-C into a key.
          if (key === "q" || key === "\x03") return quit();
          const line = await pressKey(server, key).catch((error: Error) => error.message);
          if (line) console.log(`* ${line}`);
        });
      }
    });
  });
  clearInterval(alive);
  process.stdin.destroy();
  await server.close();
}

function quirkNamed(name: string): Quirks {
  const quirks = QUIRKS[name.trim().toLowerCase()]?.[1];
  if (quirks) return quirks;
  throw new CommandError(`There is no quirk "${name}". The quirks are: ${Object.keys(QUIRKS).join(", ")}.`);
}

function saveSlips(printer: VirtualPrinter, folder: string): void {
  // The start time keeps this run's files from replacing an earlier run's.
  const run = new Date().toISOString().replace(/\D/g, "").slice(0, 14);
  let count = 0;
  let saved = Promise.resolve();
  printer.onChange((effect) => {
    const slip = printer.slips.at(-1);
    if (effect?.kind !== "cut" || !slip) return;
    const file = join(folder, `slip-${run}-${String(++count).padStart(4, "0")}.png`);
    saved = saved
      .then(async () => writeFile(file, await previewSlip(slip, { profile: printer.profile, loadAsset })))
      .then(
        () => console.log(`* saved ${file}`),
        (error: Error) => console.error(`Cannot write ${file}: ${error.message}`),
      );
  });
}
