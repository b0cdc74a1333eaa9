import { connect } from "node:net";

/** Below macOS's default limit of 256 open files. */
const AT_ONCE = 128;
const PATIENCE_MS = 1200;

/** Whether a port takes a connection. No byte is sent: an office printer would print a page for it. */
function knock(host: string, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host, port, timeout: PATIENCE_MS });
    const answer = (open: boolean) => () => {
      socket.destroy();
      resolve(open);
    };
    socket.on("connect", answer(true)).on("timeout", answer(false)).on("error", answer(false));
  });
}

/** The hosts that listen on a port, in the order given. */
export async function listeningOn(port: number, hosts: string[]): Promise<string[]> {
  const open = new Set<string>();
  const waiting = hosts.values();
  const work = async () => {
    for (const host of waiting) if (await knock(host, port)) open.add(host);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return hosts.filter((host) => open.has(host));
}
