import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";

/** Gives the port that the system chose. */
export async function listenOnLoopback(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

export async function holdPort() {
  const server = createServer();
  return { port: await listenOnLoopback(server), release: () => server.close() };
}

export async function freePort(): Promise<number> {
  const { port, release } = await holdPort();
  await once(release(), "close");
  return port;
}
