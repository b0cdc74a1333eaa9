// Runs inside a new network namespace: builds a store's network, plays one scene and prints what happened as JSON.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { findPrinters } from "../../../../agent/discovery/find-printers.ts";
import { hostsIn } from "../../../../agent/network/subnet.ts";
import { runCommand, scratchFolder, startCommand } from "../../../support/command.ts";
import { openStore, startRelay, until } from "../../../support/relay.ts";

if (Object.keys(networkInterfaces()).length > 0) throw new Error("This must run in an empty network namespace.");

const ip = (command: string, within: string[] = []) => execFileSync("env", [...within, "ip", ...command.split(" ")]);
for (const command of ["link add name lan type bridge", "address add 10.9.0.1/27 dev lan", "link set lan up"])
  ip(command);
for (const command of ["route add default dev lan", "link set lo up"]) ip(command);

async function plugIn(name: string, address: string, mac: string) {
  const script = join(import.meta.dirname, "device.ts");
  const device = spawn("unshare", ["-n", process.execPath, script], { stdio: ["ignore", "ignore", "inherit", "ipc"] });
  await once(device, "message");
  const within = ["nsenter", "-n", "-t", String(device.pid)];
  ip(`link add name ${name} master lan up type veth peer name eth0 address ${mac} netns ${device.pid}`);
  ip("link set eth0 up", within);
  const moveTo = (to: string) => {
    for (const command of ["address flush dev eth0", `address add ${to}/27 dev eth0`]) ip(command, within);
    ip("route replace default dev eth0", within);
  };
  moveTo(address);
  const ask = async (message: object) => device.send(message) && (await once(device, "message"))[0];
  return { moveTo, announce: (label: string, pdl: string) => ask({ label, ip: address, pdl }), got: () => ask({}) };
}

const scenes: Record<string, () => Promise<object>> = {
  async discovery() {
    const devices = await Promise.all([
      plugIn("office", "10.9.0.4", "02:00:00:00:00:04"),
      plugIn("epson", "10.9.0.20", "02:00:00:00:00:20"),
      plugIn("silent", "10.9.0.5", "02:00:00:00:00:05"),
    ]);
    await devices[0].announce("Laser", "application/postscript");
    await devices[1].announce("EPSON\x1b TM-m30", "raw");
    const found = await findPrinters({ hosts: hostsIn("10.9.0.0/28") ?? [], mdns: true });
    return { found, bytes: await Promise.all(devices.map(async ({ got }) => (await got()).bytes)) };
  },

  async move() {
    const [relay, kitchen, bar] = await Promise.all([
      startRelay(),
      plugIn("kitchen", "10.9.0.5", "02:00:00:00:00:05"),
      plugIn("bar", "10.9.0.6", "02:00:00:00:00:06"),
    ]);
    const store = await openStore(relay, "store", {});
    try {
      await store.agentCommand("add", "Kitchen", "10.9.0.5");
      await until("the relay knows the printer", async () => (await store.api.get("/printers/kitchen")).status === 200);
      const print = async (text: string) => {
        const { id } = (await store.api.post("/jobs", { receipt: [text] })).body;
        await until(
          `"${text}" is over`,
          async () => (await store.api.get(`/jobs/${id}?wait=5`)).body.finishedAt,
          100_000,
        );
      };
      await print("before");
      kitchen.moveTo("10.9.0.17");
      bar.moveTo("10.9.0.5");
      // A real device announces its new address, which has the same effect.
      ip("neighbour flush dev lan");
      // A job sent sooner could go down the connection that "before" left open, and would rightly be reprinted.
      await store.agent().waitFor(/A different device/);
      await print("after");
      const [saved] = JSON.parse(readFileSync(join(store.data, "settings.json"), "utf8")).printers;
      return { saved, kitchen: (await kitchen.got()).slips, bar: await bar.got(), log: store.agent().output() };
    } finally {
      await store.close();
      await relay.close();
    }
  },

  /** The address is one set aside for documentation, and here this namespace's own. */
  async plainHttp() {
    ip("address add 203.0.113.9/32 dev lo");
    let connections = 0;
    const server = createServer((_, response) => response.end()).on("connection", () => connections++);
    await once(server.listen(8787), "listening");
    const data = scratchFolder();
    const agent = async (...args: string[]) => (await runCommand(["agent", ...args, "--data", data.path])).output;
    const url = "http://203.0.113.9:8787";
    const said = [await agent("pair", url, "CODE")];
    const relay = { url, agent: "a", token: "t", location: { id: "store", name: "Store" } };
    writeFileSync(join(data.path, "settings.json"), JSON.stringify({ version: 1, relay, printers: [] }));
    const running = startCommand(["agent", "run", "--data", data.path]);
    said.push((await running.waitFor(/Plain.*|Cannot.*/))[0], await agent("doctor"));
    await running.stop();
    const outside = connections;
    await agent("pair", "http://10.9.0.1:8787", "CODE");
    data.remove();
    return { said, connections: { outside, local: connections - outside } };
  },
};

console.log(JSON.stringify(await scenes[process.argv[2] ?? ""]?.()));
process.exit();
