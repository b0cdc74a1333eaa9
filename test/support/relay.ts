// The built relay on bare workerd, and a store with the built agent and virtual printers on real sockets.
import { setTimeout as pause } from "node:timers/promises";
import { type PrinterServer, type PrinterServerOptions, startPrinter } from "../../cli/printer-server.ts";
import { ADMIN_TOKEN, client } from "./api.ts";
import { runCommand, scratchFolder, startCommand } from "./command.ts";

export async function until<T>(what: string, look: () => Promise<T> | T, timeoutMs = 60_000): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await pause(25)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting until ${what}`);
}

export async function startRelay(env: NodeJS.ProcessEnv = {}) {
  const data = scratchFolder();
  const serve = async (port: string) => {
    const running = startCommand(["serve", "--port", port, "--data", data.path], {
      TILLWIRE_ADMIN_TOKEN: ADMIN_TOKEN,
      ...env,
    });
    const [, url = ""] = await running.waitFor(/listening on (\S+)/);
    return { running, url };
  };
  let { running, url } = await serve("0");
  return {
    url,
    data: data.path,
    api: client(url, ADMIN_TOKEN),
    process: () => running,
    /** Resolves once workerd is gone too. */
    stop: (signal?: NodeJS.Signals) => running.stop(signal),
    /** After `stop`: the same port and data again. */
    async start() {
      ({ running } = await serve(new URL(url).port));
    },
    async close() {
      await running.stop();
      data.remove();
    },
  };
}
export type Relay = Awaited<ReturnType<typeof startRelay>>;

/** Resolves once the relay knows every printer. */
export async function openStore<Name extends string>(
  relay: Pick<Relay, "url" | "api">,
  id: string,
  wanted: Record<Name, PrinterServerOptions>,
) {
  const data = scratchFolder();
  const api = relay.api.at(`/v1/locations/${id}`);
  const agentCommand = async (...args: string[]) => {
    const { code, output } = await runCommand(["agent", ...args, "--data", data.path]);
    if (code !== 0) throw new Error(output);
    return output;
  };
  await relay.api.post("/v1/locations", { id, name: id });
  await agentCommand("pair", relay.url, (await api.post("/pairing-codes")).body.code);
  const printers = {} as Record<Name, PrinterServer>;
  for (const [name, options] of Object.entries<PrinterServerOptions>(wanted)) {
    const server = await startPrinter(options);
    printers[name as Name] = server;
    const profile = typeof options.profile === "string" ? ["--profile", options.profile] : [];
    await agentCommand("add", name, `tcp://127.0.0.1:${server.port}`, ...profile);
  }
  const run = () => startCommand(["agent", "run", "--data", data.path]);
  let agent = run();
  await until("the agent has announced its printers", async () => {
    const [{ body: agents }, { body: known }] = [await api.get("/agents"), await api.get("/printers")];
    return agents.data[0]?.online && known.data.length === Object.keys(wanted).length;
  });
  return {
    api,
    printers,
    data: data.path,
    agentCommand,
    agent: () => agent,
    /** After `agent().stop()`. */
    startAgent() {
      agent = run();
    },
    async close() {
      await agent.stop("SIGKILL");
      await Promise.all(Object.values<PrinterServer>(printers).map((server) => server.close()));
      data.remove();
    },
  };
}
