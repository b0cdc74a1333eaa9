import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer, isIPv6 } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { lockFolder } from "../../agent/control-socket.ts";
import { CommandError } from "../../shared/command-error.ts";
import { packagePath } from "../assets.ts";
import { workerdConfig } from "./workerd-config.ts";

export interface RelayOptions {
  host: string;
  /** 0 lets the system pick. */
  port: number;
  data: string;
  variables: NodeJS.ProcessEnv;
}

export interface RunningRelay {
  url: string;
  /** Settles when workerd has ended, with the cause if nobody asked it to. */
  ended: Promise<string | undefined>;
  stop(): Promise<void>;
}

/** workerd waits for open WebSockets for ever. Every answered write is on disk already, so a kill loses nothing. */
const DRAIN_MS = 500;

/** Runs the bundle that wrangler would deploy, on bare workerd. */
export async function startRelay({ host, port, data, variables }: RelayOptions): Promise<RunningRelay> {
  const bundle = packagePath("dist/worker");
  if (!existsSync(bundle)) throw new CommandError("The Worker is not built. Run: npm run build");
  await checkPort(host, port);
  const unlock = await claimFolder(data);
  const scratch = mkdtempSync(join(tmpdir(), "tillwire-"));
  const config = join(scratch, "config.capnp");
  writeFileSync(config, workerdConfig(bundle, variables));

  const address = isIPv6(host) ? `[${host}]` : host;
  const folders = [`data=${resolve(data)}`, `assets=${packagePath("dist/assets")}`];
  const workerd = spawn(
    createRequire(import.meta.url)("workerd").default,
    [
      "serve",
      config,
      "-I",
      bundle,
      "-s",
      `http=${address}:${port}`,
      "--control-fd=3",
      ...folders.flatMap((folder) => ["-d", folder]),
    ],
    { env: variables, stdio: ["ignore", "inherit", "pipe", "pipe"] },
  );
  createInterface(workerd.stderr as Readable).on(
    "line",
    (line) => line.startsWith("Listening on") || console.error(line),
  );
  const watchdog = endWithThisProcess(workerd);

  let stopping = false;
  const ended = once(workerd, "exit")
    .then(
      ([code, signal]) => `workerd ended with ${signal ?? `code ${code}`}.`,
      (error: Error) => `workerd could not be started: ${error.message}`,
    )
    .then((cause) => {
      watchdog?.kill("SIGKILL");
      unlock();
      return stopping ? undefined : cause;
    });
  const listening = once(createInterface(workerd.stdio[3] as Readable), "line").then(
    ([line]) => JSON.parse(line).port as number,
  );
  const outcome = await Promise.race([listening, ended]);
  rmSync(scratch, { recursive: true, force: true });
  if (typeof outcome !== "number") throw new CommandError(`The relay did not start: ${outcome}`);

  return {
    url: `http://${address}:${outcome}`,
    ended,
    async stop() {
      stopping = true;
      workerd.kill("SIGTERM");
      const timer = setTimeout(() => workerd.kill("SIGKILL"), DRAIN_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}

export async function checkPort(host: string, port: number): Promise<void> {
  const probe = createServer();
  await once(probe.listen(port, host), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    // npm keeps a flag for itself unless "--" comes first.
    const flag = process.env.npm_lifecycle_event === "start" ? "npm start -- --port N" : "--port";
    if (code === "EADDRINUSE")
      throw new CommandError(`Port ${port} is already in use. Stop what uses it, or pick another with ${flag}.`);
    if (code === "EACCES")
      throw new CommandError(`This user may not listen on port ${port}. Pick one above 1023 with ${flag}.`);
    throw new CommandError(`Cannot listen on ${host} (${code}). Give one of this computer's addresses with --host.`);
  });
  await once(probe.close(), "close");
}

async function claimFolder(data: string): Promise<() => void> {
  try {
    mkdirSync(data, { recursive: true, mode: 0o700 });
    accessSync(data, constants.W_OK);
  } catch (error) {
    throw new CommandError(`Cannot keep data in ${data}: ${(error as Error).message}`);
  }
  const unlock = await lockFolder(resolve(data), (client) => client.destroy());
  if (!unlock) throw new CommandError(`Another Tillwire process is using ${data}. Two could print one job twice.`);
  return unlock;
}

/**
 * Were this process killed outright, workerd would live on and hold the port. A shell waits for our pipe to close,
 * and then ends it. On Windows the system does that by itself.
 */
function endWithThisProcess({ pid }: ChildProcess): ChildProcess | undefined {
  if (process.platform === "win32" || pid === undefined) return undefined;
  const script = 'trap "" INT HUP TERM; read _; kill -9 "$1"';
  return spawn("/bin/sh", ["-c", script, "tillwire-watchdog", String(pid)], { stdio: ["pipe", "ignore", "ignore"] });
}
