import type { Socket } from "node:net";
import type { Connection, ConnectionListener, OpenFailure, Transport } from "./transport.ts";

const CONNECT_MS = 3_000;
const END_MS = 3_000;
/** Keep-alive probes find a printer that lost power while a job waits for paper, when nothing else may be sent. */
const KEEP_ALIVE_MS = 10_000;

/** Gives a connected socket on which nothing has been sent. */
export type Dial = () => Promise<{ ok: true; socket: Socket } | OpenFailure>;

export function tcpTransport(dial: Dial): Transport {
  return {
    twoWay: true,
    shared: true,
    async open(listener) {
      const dialled = await dial();
      return dialled.ok ? { ok: true, connection: socketConnection(dialled.socket, listener) } : dialled;
    },
  };
}

/** Waits for a new socket's `event`. Gives nothing if it came, and destroys the socket if not. */
export function opening(socket: Socket, event: string, place: string): Promise<OpenFailure | undefined> {
  return new Promise((resolve) => {
    const fail = (code: string) => {
      clearTimeout(timer);
      socket.destroy();
      resolve(openFailure(code, place));
    };
    const timer = setTimeout(fail, CONNECT_MS, "ETIMEDOUT");
    socket.on("error", (error: NodeJS.ErrnoException) => fail(error.code ?? error.message));
    socket.once(event, () => {
      clearTimeout(timer);
      resolve(undefined);
    });
  });
}

function openFailure(code: string, place: string): OpenFailure {
  const failure = (busy: boolean, detail: string): OpenFailure => ({ ok: false, busy, detail });
  if (code === "ECONNREFUSED" || code === "ECONNRESET")
    return failure(true, `${place} refuses the connection. If no till is using the printer, switch it off and on.`);
  if (code === "ETIMEDOUT") return failure(true, `${place} does not answer. Check the printer's power and cable.`);
  if (code === "ENOTFOUND" || code === "EAI_AGAIN")
    return failure(false, `No machine is known by the name ${place}. Check its spelling.`);
  return failure(false, `${place} cannot be reached (${code}). Check the printer's power and cable.`);
}

/** An open TCP or TLS socket as a printer's connection. */
export function socketConnection(socket: Socket, listener: ConnectionListener): Connection {
  let released = false;
  let cause = "the printer hung up";
  socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
  socket.on("data", (bytes: Buffer) => released || listener.onData(bytes));
  socket.on("error", (error: NodeJS.ErrnoException) => {
    cause = error.code ?? error.message;
  });
  // A printer that has hung up reads no more, so a pending write would never finish.
  socket.on("end", () => released || socket.destroy());
  socket.on("close", () => released || listener.onLost(cause));
  return {
    write: (bytes) => new Promise((resolve) => socket.write(bytes, (error) => resolve(!error && !socket.destroyed))),
    end() {
      released = true;
      if (socket.destroyed) return Promise.resolve(false);
      // The printer's own hang-up shows that it read everything, and that its one connection is free again.
      return new Promise((resolve) => {
        const timer = setTimeout(() => socket.destroy(), END_MS);
        socket.end().once("close", (hadError) => {
          clearTimeout(timer);
          resolve(!hadError && socket.writableFinished);
        });
      });
    },
    destroy() {
      released = true;
      // A reset discards what the system has yet to send. Node has none for a TLS socket.
      if ("encrypted" in socket || socket.destroyed || socket.writableEnded) socket.destroy();
      else socket.resetAndDestroy();
    },
  };
}
