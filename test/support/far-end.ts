import { once } from "node:events";
import { type AddressInfo, createServer, type ListenOptions, type Socket } from "node:net";
import { createServer as createSecureServer, type TlsOptions } from "node:tls";
import { onTestFinished } from "vitest";
import type { Identity, Marks } from "../../agent/transports/identity.ts";

/** The printer's end of a link: it keeps what it gets, and says what it is told to. */
export async function farEnd(place: ListenOptions = { host: "127.0.0.1", port: 0 }, tls?: TlsOptions) {
  const chunks: Buffer[] = [];
  const sockets = new Set<Socket>();
  let stalled = false;
  const accept = (socket: Socket) => {
    sockets.add(socket);
    socket.on("data", (chunk: Buffer) => chunks.push(chunk));
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    if (stalled) socket.pause();
  };
  const server = tls ? createSecureServer(tls, accept) : createServer(accept);
  await once(server.listen(place), "listening");
  const { port } = server.address() as AddressInfo;
  const unplug = async () => {
    for (const socket of sockets) socket.destroy();
    if (server.listening) await once(server.close(), "close");
  };
  onTestFinished(unplug);
  return {
    port,
    unplug,
    plug: async () => void (await once(server.listen({ ...place, port }), "listening")),
    received: () => Buffer.concat(chunks),
    connections: () => sockets.size,
    reply(bytes: Uint8Array) {
      for (const socket of sockets) socket.write(bytes);
    },
    stall(now: boolean) {
      stalled = now;
      for (const socket of sockets) socket[now ? "pause" : "resume"]();
    },
  };
}

export function identityInMemory(marks: Marks = {}, others: Marks[] = []): Identity {
  return { read: () => marks, learn: (learned) => Object.assign(marks, learned), others: () => others };
}

export const DEAF = { onData() {}, onLost() {} };
