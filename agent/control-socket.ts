// A running agent listens on a local socket, which is also the lock on its data. A process that has died cannot
// listen, so neither SIGKILL nor a reused pid leaves the lock stuck.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../shared/command-error.ts";

const SOCKET_NAME = /^agent-[\da-f]{8}\.sock$/;
/** macOS allows a socket's path 103 bytes, of which the name takes 20. */
const LONGEST_FOLDER_BYTES = 83;
const TRIES = 3;

/** Gives the function that unlocks, or nothing if another process has the folder. */
export async function lockFolder(folder: string, serve: (client: Socket) => void): Promise<(() => void) | undefined> {
  try {
    for (let tries = 0; tries < TRIES; tries++) {
      // Two that start together see each other and both step back, so they try again at different times.
      if (tries > 0) await sleep(Math.random() * 200);
      const unlock = await (process.platform === "win32" ? lockPipe(folder, serve) : lockSocket(folder, serve));
      if (unlock) return unlock;
    }
    return undefined;
  } catch (error) {
    throw new CommandError(`Cannot lock the data folder ${folder}: ${(error as Error).message}`);
  }
}

/** Connects to the agent that runs on this folder, if one does. */
export async function reachAgent(folder: string): Promise<Socket | undefined> {
  if (!existsSync(folder)) return undefined;
  try {
    if (process.platform === "win32") return await reach(pipeName(folder));
    return await byShortPath(folder, async (short) => {
      for (const name of socketsIn(folder)) {
        const socket = await reach(join(short, name));
        if (socket) return socket;
      }
      return undefined;
    });
  } catch (error) {
    throw new CommandError(`Cannot ask the agent in ${folder}: ${(error as Error).message}`);
  }
}

/** Each process listens under a name of its own before it looks for others, so two can never both find none. */
function lockSocket(folder: string, serve: (client: Socket) => void): Promise<(() => void) | undefined> {
  return byShortPath(folder, async (short) => {
    const own = `agent-${randomBytes(4).toString("hex")}.sock`;
    const server = createServer(serve).listen(join(short, own));
    await once(server, "listening");
    const unlock = () => {
      server.close();
      rmSync(join(folder, own), { force: true });
    };
    let alone = false;
    try {
      for (const name of socketsIn(folder).filter((name) => name !== own)) {
        const rival = await reach(join(short, name));
        if (rival) return void rival.destroy();
        rmSync(join(folder, name), { force: true });
      }
      // A rival may have cleared ours away in the instant before it listened.
      alone = existsSync(join(folder, own));
      if (alone) chmodSync(join(folder, own), 0o600);
      return alone ? unlock : undefined;
    } finally {
      if (!alone) unlock();
    }
  });
}

async function lockPipe(folder: string, serve: (client: Socket) => void): Promise<(() => void) | undefined> {
  const server = createServer(serve).listen(pipeName(folder));
  try {
    await once(server, "listening");
    return () => server.close();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") return undefined;
    throw error;
  }
}

function pipeName(folder: string): string {
  const hash = createHash("sha256").update(realpathSync.native(folder).toLowerCase()).digest("hex");
  return `\\\\.\\pipe\\tillwire-${hash.slice(0, 32)}`;
}

function socketsIn(folder: string): string[] {
  return readdirSync(folder).filter((name) => SOCKET_NAME.test(name));
}

async function reach(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return socket.on("error", () => {});
  } catch (error) {
    if (["ECONNREFUSED", "ECONNRESET", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return undefined;
    throw error;
  }
}

async function byShortPath<T>(folder: string, use: (short: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER_BYTES) return use(folder);
  const scratch = mkdtempSync(join(Buffer.byteLength(tmpdir()) < 60 ? tmpdir() : "/tmp", "tillwire-"));
  try {
    symlinkSync(folder, join(scratch, "data"));
    return await use(join(scratch, "data"));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
