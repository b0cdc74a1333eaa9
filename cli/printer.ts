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
import { askedToStop, readKeys, readPort } from "./terminal.ts";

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

const USAGE = `Usage: tillwire printer [OPTIONS]

Runs a virtual receipt printer on TCP, and shows what it prints.

  --port N              9100 by default; 0 lets the system pick
  --host H              127.0.0.1 by default
  --profile ID          The printer model; ${DEFAULT_PROFILE_ID} by default
  --out DIR             Save a PNG of each slip as it is cut
  --speed MM            Millimetres a second; by default printing takes no time
  --buffer BYTES        The receive buffer; 4096 by default
  --paper-ends-after N  Run out of paper after N lines
  --cut-link-after N    Drop the connection after N bytes
  --quirk NAME          Misbehave as some real printers do; may be repeated

Quirks:
${Object.entries(QUIRKS)
  .map(([name, [does]]) => `  ${name.padEnd(22)}${does}`)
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
      speed: { type: "string" },
      buffer: { type: "string" },
      "paper-ends-after": { type: "string" },
      "cut-link-after": { type: "string" },
      quirk: { type: "string", multiple: true, default: [] },
      out: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  const stop = askedToStop();
  const { host, out } = values;
  // An empty host would listen on every network.
  if (host.trim() === "") throw new CommandError("--host takes an address, such as 127.0.0.1.");
  const port = readPort(values.port);
  const [speed, bufferBytes, lines, linkBytes] = [
    readCount("speed", values.speed, 1),
    readCount("buffer", values.buffer, 1),
    readCount("paper-ends-after", values["paper-ends-after"], 0),
    readCount("cut-link-after", values["cut-link-after"], 0),
  ];
  const profile = chooseProfile(values.profile);
  const quirks: Quirks = Object.assign({}, ...values.quirk.flatMap((names) => names.split(",")).map(quirkNamed));
  if (out !== undefined) {
    await mkdir(out, { recursive: true }).catch((error: Error) => {
      throw new CommandError(`Cannot make the folder ${out}: ${error.message}`);
    });
  }

  const server = await startPrinter({ port, host, profile, speed, bufferBytes, quirks, keep: 100 });
  const stopShowing = showPaper(server.printer, console.log);
  if (out !== undefined) saveSlips(server.printer, out);
  // The keyboard is taken before the keys are shown, so that none is echoed.
  const quit = readKeys(async (key) => {
    const line = await pressKey(server, key).catch((error: Error) => error.message);
    if (line) console.log(`* ${line}`);
  });
  const address = `tcp://${host.includes(":") ? `[${host}]` : host}:${server.port}`;
  console.log(`Virtual printer (${profile.name}) at ${address}\n\n${keyHelp()}\n`);
  if (lines !== undefined) server.printer.endPaperAfter(lines);
  if (linkBytes !== undefined) server.printer.cutLinkAfter(linkBytes);

  // With the cable out and no keyboard, nothing else would keep the process up.
  const alive = setInterval(() => {}, 2 ** 30);
  await Promise.race([stop, quit]);
  clearInterval(alive);
  process.stdin.destroy();
  stopShowing();
  await server.close();
}

function readCount(flag: string, value: string | undefined, least: number): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d{1,9}$/.test(value) && Number(value) >= least) return Number(value);
  throw new CommandError(`--${flag} takes a whole number of at least ${least}, not "${value}".`);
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
