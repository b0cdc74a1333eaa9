import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { expect, test } from "vitest";
import { lanDial } from "../../../agent/transports/lan.ts";
import { portConnection, serialTransport } from "../../../agent/transports/serial.ts";
import { spoolerTransport } from "../../../agent/transports/spooler.ts";
import { cupsSpooler } from "../../../agent/transports/spooler-cups.ts";
import { tlsTransport } from "../../../agent/transports/tls.ts";
import type { Transport } from "../../../agent/transports/transport.ts";
import { usbTransport } from "../../../agent/transports/usb.ts";
import { DEAF, farEnd, identityInMemory } from "../../support/far-end.ts";
import { makeCertificate, needs, plugDevice, startCups, testFolder } from "../../support/system-tools.ts";

/** Gives why the text could not be sent, or nothing. */
async function send(transport: Transport, text: string) {
  const opened = await transport.open(DEAF);
  if (!opened.ok) return opened.detail;
  await opened.connection.write(Buffer.from(text));
  await opened.connection.end();
}

function tlsTo(port: number, identity = identityInMemory()) {
  return tlsTransport(lanDial({ kind: "tls", host: "127.0.0.1", port }, identity), identity);
}

test("a TLS printer with another certificate than the first gets no job", async (context) => {
  needs(context, "openssl");
  const first = await farEnd(undefined, makeCertificate());
  const identity = identityInMemory();
  expect(await send(tlsTo(first.port, identity), "one")).toBeUndefined();
  await first.unplug();
  const second = await farEnd({ host: "127.0.0.1", port: first.port }, makeCertificate());
  expect(await send(tlsTo(first.port, identity), "two")).toMatch(/certificate .* has changed/);
  expect([String(first.received()), String(second.received())]).toEqual(["one", ""]);
});

test("TLS to a plain port says so", async () => {
  expect(await send(tlsTo((await farEnd()).port), "one")).toMatch(/no secure \(TLS\) connection/);
});

test("a USB printer is followed to its new number, and the one that took its place gets nothing", async (context) => {
  needs(context, "socat");
  const [lp0, lp1] = ["lp0", "lp1"].map((name) => join(testFolder(), name)) as [string, string];
  const [at0, at1] = [await farEnd(), await farEnd()];
  await plugDevice(lp0, `TCP:127.0.0.1:${at0.port}`);
  await plugDevice(lp1, `TCP:127.0.0.1:${at1.port}`);
  const printer = (path: string, identity: string) => ({ path, identity, model: "" });
  let plugged = [printer(lp0, "ours")];
  const transport = usbTransport(lp0, identityInMemory(), () => plugged);
  await send(transport, "first");
  plugged = [printer(lp0, "labels")];
  expect(await send(transport, "lost")).toMatch(/different printer/);
  plugged = [printer(lp0, "labels"), printer(lp1, "ours")];
  await send(transport, "second");
  await expect.poll(() => [String(at0.received()), String(at1.received())]).toEqual(["first", "second"]);

  plugged = [printer(lp1, "ours")];
  const twin = usbTransport(`${lp0}-gone`, identityInMemory({ usb: "ours" }, [{ usb: "ours" }]), () => plugged);
  expect(await send(twin, "not for its twin")).toMatch(/Nothing is plugged in/);
});

test("a file or folder is not taken for a printer, and is left as it was", async () => {
  const folder = testFolder();
  writeFileSync(join(folder, "notes"), "keep");
  mkdirSync(join(folder, "inner"));
  for (const name of ["notes", "inner"]) {
    expect(await send(usbTransport(join(folder, name), identityInMemory()), "x")).toMatch(/not a printer device/);
  }
  expect(readFileSync(join(folder, "notes"), "utf8")).toBe("keep");
});

test("a serial printer without its package names the fix", async () => {
  const transport = serialTransport({ path: "/dev/none", baud: 9600 }, () => undefined);
  expect(await send(transport, "x")).toMatch(/not installed. Run setup again/);
});

test("the serial link that Windows uses carries bytes both ways", async (context) => {
  needs(context, "socat");
  const [path, far] = [join(testFolder(), "port"), await farEnd()];
  await plugDevice(path, `TCP:127.0.0.1:${far.port}`);
  const heard: number[] = [];
  const port = await SerialPort.binding.open({ path, baudRate: 9600 });
  const connection = portConnection(port, { ...DEAF, onData: (bytes) => heard.push(...bytes) });
  expect(await connection.write(Buffer.from("job"))).toBe(true);
  await expect.poll(() => String(far.received())).toBe("job");
  far.reply(Uint8Array.of(0x12));
  await expect.poll(() => heard).toEqual([0x12]);
  expect(await connection.end()).toBe(true);
  expect(await connection.write(Buffer.from("late"))).toBe(false);
});

test("CUPS lists its queue, and a misspelled one gets no job", async (context) => {
  needs(context, "cupsd", "lp");
  const { admin } = await startCups("Till", (await farEnd()).port);
  admin("lpadmin", "-d", "Till");
  expect(await cupsSpooler.queues()).toEqual(["Till"]);
  for (const queue of ["Tilt", "-E", "Till Two"]) {
    expect(await send(spoolerTransport(queue, cupsSpooler), "x")).toContain(`no printer "${queue}"`);
  }
});
