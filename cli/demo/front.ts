// Stands before the demo's relay, passes everything on, and adds a panel to the dashboard's page.
// The relay itself is thus the very one that is deployed, and knows nothing of the demo.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { type Duplex, pipeline } from "node:stream";
import { text } from "node:stream/consumers";
import { packagePath } from "../assets.ts";
import type { Client } from "./client.ts";
import { control, type Reply } from "./controls.ts";
import type { DemoStore } from "./store.ts";

const PANEL = '<link rel="stylesheet" href="/demo/panel.css"><script type="module" src="/demo/panel.js"></script>';
const FILES = new Map([
  ["/demo/panel.js", "text/javascript"],
  ["/demo/panel.css", "text/css"],
]);

export async function startFront(
  port: number,
  relayUrl: string,
  stores: DemoStore[],
  api: Client,
): Promise<{ url: string; close(): void }> {
  const relay = { host: "127.0.0.1", port: Number(new URL(relayUrl).port) };

  /** The `Host` header goes along unchanged, so the relay takes this server's address for its own. */
  function forward(incoming: IncomingMessage): Promise<IncomingMessage> {
    const { method, url: path, headers } = incoming;
    return new Promise((resolve, reject) => {
      incoming.pipe(request({ ...relay, method, path, headers }, resolve).on("error", reject));
    });
  }

  /** The panel is for whoever the relay takes for an admin, by the relay's own rules for cookies. */
  async function isAdmin({ headers }: IncomingMessage): Promise<boolean> {
    const { "content-length": _length, "transfer-encoding": _encoding, "accept-encoding": _packing, ...rest } = headers;
    const [answer] = await once(request({ ...relay, path: "/v1/session", headers: rest }).end(), "response");
    const { role, locations } = JSON.parse(await text(answer));
    return role === "admin" && locations === null;
  }

  async function panelReply(incoming: IncomingMessage, path: string): Promise<Reply | number> {
    const type = FILES.get(path);
    if (type) return { type, body: await readFile(packagePath(`dist${path}`)) };
    if (!(await isAdmin(incoming))) return 403;
    return (await control(incoming.method ?? "", path, stores, api)) ?? 404;
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const [path = ""] = (incoming.url ?? "").split("?");
    if (path.startsWith("/demo/")) {
      const reply = await panelReply(incoming, path);
      if (typeof reply === "number") return response.writeHead(reply).end();
      return response.writeHead(200, { "content-type": reply.type, "cache-control": "no-store" }).end(reply.body);
    }
    if (path === "/") delete incoming.headers["accept-encoding"];
    const answer = await forward(incoming);
    const { statusCode = 502, headers } = answer;
    if (path !== "/") return pipeline(answer, response.writeHead(statusCode, headers), () => {});
    const { "content-length": _length, etag: _etag, ...kept } = headers;
    return response.writeHead(statusCode, kept).end((await text(answer)).replace("</head>", `${PANEL}</head>`));
  }

  const server = createServer((incoming, response) => {
    serve(incoming, response).catch((error: Error) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(502).end(error.message);
    });
  });

  const tunnels = new Set<Duplex>();
  server.on("upgrade", ({ method, url, headers }, socket, head) => {
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const upstream = connect({ ...relay, noDelay: true });
    upstream.write(`${method} ${url} HTTP/1.1\r\n${lines.join("")}\r\n`, "latin1");
    upstream.write(head);
    tunnels.add(socket);
    pipeline(socket, upstream, socket, () => tunnels.delete(socket));
  });

  await once(server.listen(port, relay.host), "listening");
  return {
    url: `http://${relay.host}:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      server.closeAllConnections();
      for (const socket of tunnels) socket.destroy();
    },
  };
}
