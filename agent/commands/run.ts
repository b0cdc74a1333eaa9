import { randomUUID } from "node:crypto";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { CommandError } from "../../shared/command-error.ts";
import { Agent, type Machine } from "../agent.ts";
import { systemClock } from "../clock.ts";
import { type Request, serveRequest } from "../control.ts";
import { lockFolder } from "../control-socket.ts";
import { followSettings } from "../follow-settings.ts";
import { printTestPage, type View, viewPrinters } from "../inquiries.ts";
import { type Disk, fileDisk } from "../journal/disk.ts";
import { PROGRAM } from "../program.ts";
import {
  COMMON_OPTIONS,
  dataFolder,
  makeDataFolder,
  type PrinterSettings,
  readSettings,
  updateSettings,
} from "../settings.ts";
import { keepHeapSmall } from "../system/small-heap.ts";
import { transportFor } from "../transports/open.ts";

const USAGE = `Usage: ${PROGRAM} run [--data DIR]

Prints this location's jobs until it is stopped. Pairing, adding and removing take effect while it runs.
On Ctrl-C or SIGTERM, a job that has begun gets 20 seconds to finish.`;

type Log = (line: string) => void;

interface RunningAgent {
  stop(): Promise<void>;
  /** Settles once it has stopped, whoever asked it to. */
  stopped: Promise<void>;
}

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: COMMON_OPTIONS });
  if (values.help) return console.log(USAGE);
  await runUntilStopped(dataFolder(values.data));
}

export async function runUntilStopped(folder: string, onStarted?: () => void): Promise<void> {
  keepHeapSmall();
  // A log on a full disk, or a closed pipe, must not stop the printing.
  process.stdout.on("error", () => {});
  const starting = startAgent(folder, (line) => console.log(`${new Date().toISOString()} ${line}`));
  const stop = () =>
    void starting.then(
      (agent) => agent.stop(),
      () => {},
    );
  // SIGHUP is its window being closed.
  process.on("SIGTERM", stop).on("SIGINT", stop).on("SIGHUP", stop);
  const agent = await starting;
  onStarted?.();
  await agent.stopped;
}

export async function startAgent(folder: string, log: Log): Promise<RunningAgent> {
  makeDataFolder(folder);
  let answer = async (_: Request): Promise<unknown> => undefined;
  const unlock = await lockFolder(folder, (client) => void serveRequest(client, (request) => answer(request)));
  if (!unlock) throw new CommandError(`An agent is already running on ${folder}. Two could print one job twice.`);
  try {
    const disk = fileDisk(folder);
    const agent = new Agent(machine(folder, disk, log), readSettings(folder).printers);
    const settings = followSettings(agent, folder, log);
    let stop = () => {};
    const stopped = new Promise<void>((resolve) => {
      stop = resolve;
    }).then(async () => {
      log("Stopping.");
      settings.unfollow();
      await agent.stop();
      disk.close();
      unlock();
    });
    const running = { stopped, stop: () => Promise.resolve(stop()).then(() => stopped) };
    answer = async (request) => {
      if (request.type === "stop") return running.stop().then(() => ({ stopped: true }));
      // The asker may have changed the settings a moment ago.
      const paired = settings.reload();
      if (request.type === "test") return printTestPage(agent, request.printer);
      const printers = await viewPrinters(agent);
      const link =
        paired && agent.link.status.state === "unpaired" ? { state: "connecting" as const } : agent.link.status;
      const relay = { ...link, url: paired?.url, location: paired?.location.name };
      return { pid: process.pid, version, relay, journalFault: agent.journal.fault, printers } satisfies View;
    };
    return running;
  } catch (error) {
    unlock();
    throw error;
  }
}

function machine(folder: string, disk: Disk, log: Log): Machine {
  const remember = (printer: PrinterSettings) => (facts: Partial<PrinterSettings>) => {
    Object.assign(printer, facts);
    try {
      updateSettings(folder, ({ printers }) => {
        Object.assign(
          printers.find(({ id, addedAt }) => id === printer.id && addedAt === printer.addedAt) ?? {},
          facts,
        );
      });
    } catch (error) {
      log((error as Error).message);
    }
  };
  return {
    clock: systemClock,
    disk,
    log,
    random: Math.random,
    identity: { run: randomUUID(), version, platform: `${process.platform} ${process.arch}, Node ${process.version}` },
    transportFor: (printer) => transportFor(printer, remember(printer), folder),
  };
}
