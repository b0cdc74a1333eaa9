import { createHash } from "node:crypto";
import { connect, createServer, type Socket } from "node:net";
import { createServer as createSecureServer, type TlsOptions } from "node:tls";
import { onTestFinished } from "vitest";
import { listenOnLoopback } from "./ports.ts";
import type { Relay } from "./relay.ts";

/** Stands before the relay, to add TLS or to serve other files than the relay's. */
export async function relayFront(relay: Relay, tls?: TlsOptions) {
  const files = new Map<string, string | Buffer>();
  const line = { cut: false, dials: 0 };
  const accept = (socket: Socket) => {
    socket.on("error", () => {});
    line.dials++;
    if (line.cut) return void socket.destroy();
    socket.once("data", (head: Buffer) => {
      const file = files.get(String(head).split(" ")[1] ?? "");
      if (file !== undefined) {
        socket.write(`HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: ${Buffer.byteLength(file)}\r\n\r\n`);
        return socket.end(file);
      }
      const onward = connect(Number(new URL(relay.url).port), "127.0.0.1").on("error", () => socket.destroy());
      onward.write(head);
      socket
        .on("close", () => onward.destroy())
        .pipe(onward)
        .pipe(socket);
    });
  };
  const server = tls ? createSecureServer(tls, accept) : createServer(accept);
  onTestFinished(() => void server.close());
  const port = await listenOnLoopback(server);
  return {
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    files,
    /** While it is `cut`, new connections are dropped. */
    line,
    serveAgent(program: string) {
      files.set("/agent/tillwire-agent.mjs", program);
      files.set("/agent/tillwire-agent.mjs.sha256", sha256(program));
    },
  };
}

export const sha256 = (content: string | Buffer) => createHash("sha256").update(content).digest("hex");
