// Runs inside a new network namespace: builds a store's network, plays one scene and prints what happened as JSON.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { findPrinters } from "../../../../agent/discovery/find-printers.ts";
import { hostsIn } from "../../../../agent/network/subnet.ts";
import { until } from "../../../../agent/system/until.ts";
import type { Marks } from "../../../../agent/transports/identity.ts";
import { lanDial } from "../../../../agent/transports/lan.ts";
import { tcpTransport } from "../../../../agent/transports/tcp.ts";

if (Object.keys(networkInterfaces()).length > 0) throw new Error("This must run in an empty network namespace.");

const ip = (command: string, within: string[] = []) => execFileSync("env", [...within, "ip", ...command.split(" ")]);
for (const command of ["link add name lan type bridge", "address add 10.9.0.1/27 dev lan", "link set lan up"])
  ip(command);
ip("route add default dev lan");

const paper: Record<string, string> = {};

async function plugIn(name: string, address: string, mac: string) {
  const script = join(import.meta.dirname, "device.ts");
  const device = spawn("unshare", ["-n", process.execPath, script], { stdio: ["ignore", "ignore", "inherit", "ipc"] });
  paper[name] = "";
  device.on("message", (text) => {
    paper[name] += String(text);
  });
  await once(device, "message");
  const within = ["nsenter", "-n", "-t", String(device.pid)];
  ip(`link add name ${name} master lan up type veth peer name eth0 address ${mac} netns ${device.pid}`);
  ip("link set eth0 up", within);
  const moveTo = (to: string) => {
    for (const command of ["address flush dev eth0", `address add ${to}/27 dev eth0`]) ip(command, within);
    ip("route replace default dev eth0", within);
  };
  moveTo(address);
  const announce = async (label: string, pdl: string) => {
    device.send({ label, ip: address, pdl });
    await once(device, "message");
  };
  return { moveTo, announce };
}

const scenes: Record<string, () => Promise<object>> = {
  async discovery() {
    await (await plugIn("office", "10.9.0.4", "02:00:00:00:00:04")).announce("Laser", "application/postscript");
    await (await plugIn("epson", "10.9.0.20", "02:00:00:00:00:20")).announce("EPSON\x1b TM-m30", "raw");
    await plugIn("silent", "10.9.0.5", "02:00:00:00:00:05");
    return { found: await findPrinters({ hosts: hostsIn("10.9.0.0/28") ?? [], mdns: true }) };
  },

  async move() {
    const kitchen = await plugIn("kitchen", "10.9.0.5", "02:00:00:00:00:05");
    const bar = await plugIn("bar", "10.9.0.6", "02:00:00:00:00:06");
    const marks: Marks = {};
    const identity = { read: () => marks, learn: (more: Marks) => Object.assign(marks, more), others: () => [] };
    const transport = tcpTransport(lanDial({ kind: "tcp", host: "10.9.0.5", port: 9100 }, identity));
    const complaints = new Set<string>();
    const print = (text: string) =>
      until(60_000, async () => {
        const opened = await transport.open({ onData() {}, onLost() {} });
        if (!opened.ok) return void complaints.add(opened.detail);
        await opened.connection.write(Buffer.from(text));
        return opened.connection.end();
      });
    await print("before,");
    kitchen.moveTo("10.9.0.17");
    bar.moveTo("10.9.0.5");
    // A real device announces its new address, which has the same effect.
    ip("neighbour flush dev lan");
    await print("after");
    await until(10_000, async () => Object.values(paper).join().includes("after"));
    return { marks, complaints: [...complaints] };
  },
};

console.log(JSON.stringify({ ...(await scenes[process.argv[2] ?? ""]?.()), paper }));
process.exit();
