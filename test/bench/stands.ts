// The two things that are compared, each as real processes from the POST to a printer's TCP port.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { parse } from "smol-toml";
import { launch, type Running, SYSTEM_NODE, scratchFolder } from "../support/command.ts";
import { freePort } from "../support/ports.ts";
import { startRelay, until } from "../support/relay.ts";
import { type Caller, caller } from "./http.ts";
import { type InstantPrinter, startInstantPrinter } from "./instant-printer.ts";

export interface Stand {
  /** Posts a job body. */
  post(body: string): Promise<unknown>;
  printer: InstantPrinter;
  agent: Running;
  close(): Promise<void>;
}

/** The relay under `tillwire serve`, a print key, and the one-file agent on the system's Node. */
export async function startTillwire(): Promise<Stand> {
  const [relay, printer, folder] = [await startRelay(), await startInstantPrinter(), scratchFolder()];
  const api = relay.api.at("/v1/locations/bench");
  await relay.api.post("/v1/locations", { id: "bench", name: "Bench" });
  const { key } = (await relay.api.post("/v1/keys", { name: "Bench", role: "print" })).body;
  const start = (...args: string[]) =>
    launch(SYSTEM_NODE, ["dist/assets/agent/tillwire-agent.mjs", ...args, "--data", folder.path]);
  await start("pair", relay.url, (await api.post("/pairing-codes")).body.code).exited;
  await start("add", "counter", `127.0.0.1:${printer.port}`).exited;
  const agent = start("run");
  await until("the printer is ready", async () => (await api.get("/printers/counter")).body.confirms);
  const call: Caller = caller(relay.url, key);
  return {
    post: (body) => call("POST", "/v1/locations/bench/jobs", body),
    printer,
    agent,
    async close() {
      await agent.stop();
      await relay.close();
      printer.close();
      folder.remove();
    },
  };
}

export async function startFloor(): Promise<Stand> {
  const [printer, folder, port] = [await startInstantPrinter(), scratchFolder(), await freePort()];
  const config = join(folder.path, "config.capnp");
  mkdirSync(join(folder.path, "data"));
  copyFileSync("test/bench/floor/worker.js", join(folder.path, "worker.js"));
  writeFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "floor", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${parse(readFileSync("wrangler.toml", "utf8")).compatibility_date}",
          bindings = [(name = "FLOOR", durableObjectNamespace = "Floor")],
          durableObjectNamespaces = [(className = "Floor", uniqueKey = "floor", enableSql = true)],
          durableObjectStorage = (localDisk = "data"),
        )),
        (name = "data", disk = (path = ${JSON.stringify(join(folder.path, "data"))}, writable = true)),
      ],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "floor")],
    );`,
  );
  const workerd = launch(createRequire(import.meta.url)("workerd").default, ["serve", config, "--control-fd=1"]);
  await workerd.waitFor(/"listen"/);
  const agent = launch(SYSTEM_NODE, ["test/bench/floor/client.mjs", `ws://127.0.0.1:${port}`, String(printer.port)]);
  await agent.waitFor(/connected/);
  const call = caller(`http://127.0.0.1:${port}`, "none");
  return {
    post: (body) => call("POST", "/", body),
    printer,
    agent,
    async close() {
      await agent.stop();
      await workerd.stop("SIGKILL");
      printer.close();
      folder.remove();
    },
  };
}
