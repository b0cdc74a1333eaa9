import { parseArgs } from "node:util";
import { cancel, intro, outro } from "@clack/prompts";
import { CommandError } from "../../shared/command-error.ts";
import { askView } from "../control.ts";
import type { Search } from "../discovery/find-printers.ts";
import { hostsIn, localRanges } from "../network/subnet.ts";
import { commandLine, PROGRAM } from "../program.ts";
import { saveRoute } from "../relay/route.ts";
import { linkFinding, printerFinding } from "../report/sentences.ts";
import { serviceState } from "../service/install.ts";
import { LAUNCHER } from "../service/launcher.ts";
import { isService } from "../service/running.ts";
import { COMMON_OPTIONS, dataFolder, readSettings } from "../settings.ts";
import { busy, choose, INTERRUPTED, Stopped, say } from "../setup/ask.ts";
import { newPrinter } from "../setup/new-printer.ts";
import { ensurePaired, pairAnew } from "../setup/pairing.ts";
import { ensureRunning } from "../setup/start.ts";
import { testPrinter } from "../setup/test-page.ts";
import { until } from "../system/until.ts";
import { removePrinter } from "./remove.ts";

const USAGE = `Usage: ${PROGRAM} setup [URL [CODE]] [--scan RANGE] [--no-mdns] [--data DIR]

Pairs this computer, installs the service, finds printers and prints a test page on each. It is safe to run again.

--scan RANGE  Look for network printers in this range, such as 192.168.1.0/24, and not in this computer's own
              networks. It may be given several times, or as "none"
--no-mdns     Do not ask printers to announce themselves`;

const CONNECT_MS = 20_000;

export async function main(args: string[]): Promise<void> {
  const options = {
    ...COMMON_OPTIONS,
    scan: { type: "string", multiple: true },
    "no-mdns": { type: "boolean" },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const folder = dataFolder(values.data);
  const search = { hosts: hostsToScan(values.scan ?? localRanges()), mdns: !values["no-mdns"] };
  if (!process.stdin.isTTY) {
    const steps = ["pair URL CODE", "add NAME ADDRESS", "service install"].map((step) => commandLine(folder, step));
    throw new CommandError(`Setup asks questions, so it needs a terminal. Without one, run:\n  ${steps.join("\n  ")}`);
  }
  const [url, ...code] = positionals;
  intro("Tillwire setup");
  say.plain("Choose with the up and down arrow keys, then press Enter.");
  let ownAgent: Awaited<ReturnType<typeof ensureRunning>>;
  try {
    const route = JSON.stringify(readSettings(folder).route);
    const relay = await ensurePaired(folder, url, code.join(" "));
    saveRoute(folder);
    ownAgent = await ensureRunning(folder, route !== JSON.stringify(readSettings(folder).route));
    await ensureConnected(folder, relay.url);
    await arrangePrinters(folder, search);
    await finish(folder, ownAgent !== undefined);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    cancel(`Stopped. What you did so far is kept. To go on, run:\n     ${commandLine(folder, "setup")}`);
    process.exitCode = INTERRUPTED;
  } finally {
    await ownAgent?.stop();
  }
}

function hostsToScan(ranges: string[]): string[] {
  const hosts = ranges.flatMap((range) => {
    const within = range === "none" ? [] : hostsIn(range);
    if (within) return within;
    throw new CommandError(`"${range}" is not a range to scan. It looks like 192.168.1.0/24, and /22 is the widest.`);
  });
  return [...new Set(hosts)];
}

async function ensureConnected(folder: string, url: string): Promise<void> {
  for (;;) {
    const link = async () => (await askView(folder))?.relay;
    // For a moment after a new pairing, the agent still tells how the old one ended.
    const isOnline = async () => (await link())?.state === "online";
    const isDecided = async () => (await link())?.state !== "connecting";
    await busy("Connecting", async () => (await until(3000, isOnline)) ?? until(CONNECT_MS, isDecided));
    const relay = (await link()) ?? { state: "connecting" };
    if (relay.state === "online") return;
    if (relay.state === "revoked" || relay.state === "replaced") {
      say.trouble("This computer's pairing is no longer valid, so it needs a new code.");
      await pairAnew(folder, url);
      continue;
    }
    say.trouble(linkFinding(relay, (command) => commandLine(folder, command)).text);
    const again = await choose("What now?", [
      { value: true, label: "Try again" },
      { value: false, label: "Go on without a connection" },
    ]);
    if (!again) return;
  }
}

async function arrangePrinters(folder: string, search: Search): Promise<void> {
  const add = async () => {
    const printer = await newPrinter(folder, search);
    if (printer) await testPrinter(folder, printer);
  };
  if (readSettings(folder).printers.length === 0) await add();
  else for (const printer of (await askView(folder))?.printers ?? []) say.plain(printerFinding(printer).text);
  for (;;) {
    const { printers } = readSettings(folder);
    const done = { value: undefined, label: "No, I am done" };
    const action = await choose<(() => unknown) | undefined>("Is there anything else?", [
      ...(printers.length > 0
        ? [done, { value: add, label: "Add another printer" }]
        : [{ value: add, label: "Add a printer" }, done]),
      ...printers.map((printer) => ({
        value: () => testPrinter(folder, printer),
        label: `Print a test page on ${printer.name}`,
      })),
      ...printers.map(({ id, name }) => ({
        value: () => say.good(`Removed ${removePrinter(folder, id).name}.`),
        label: `Remove ${name}`,
      })),
    ]);
    if (!action) return;
    await action();
  }
}

async function finish(folder: string, stopsNow: boolean): Promise<void> {
  const view = await askView(folder);
  const type = (command: string) =>
    serviceState(folder) === "installed" ? `${LAUNCHER} ${command}` : commandLine(folder, command);
  if (readSettings(folder).printers.length === 0) {
    say.trouble(`No printer is set up, so nothing prints yet. To add one, run:\n  ${type("setup")}`);
  } else if (stopsNow) {
    say.trouble(
      `Tillwire will not start by itself, and orders print only while it runs. To start it, run this and leave the window open:\n  ${type("run")}`,
    );
  } else {
    const leave =
      view && isService(folder, view)
        ? "You can close this window. Leave the computer on."
        : "Leave Tillwire running in its other window.";
    say.good(`${leave}\nIf an order ever fails to print, open a window like this one and type:\n  ${type("doctor")}`);
  }
  outro("Setup is finished.");
}
