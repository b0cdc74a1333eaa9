import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, type TestContext, test } from "vitest";
import { needs, testFolder } from "../../support/system-tools.ts";

async function play(context: TestContext, scene: string, root = testFolder()) {
  needs(context, "unshare", "nsenter", "ip");
  const probe = spawnSync("unshare", "-rn ip link add name one type veth peer name two".split(" "));
  context.skip(probe.status !== 0, "network namespaces are not allowed here");
  const env = { ...process.env, TILLWIRE_SYSTEM_ROOT: root, CUPS_SERVER: join(root, "no-cups") };
  const script = join(import.meta.dirname, "store/scenes.ts");
  return JSON.parse((await promisify(execFile)("unshare", ["-rn", process.execPath, script, scene], { env })).stdout);
}

test("discovery finds printers by mDNS, by a scan, on USB and on serial, and sends them nothing", async (context) => {
  const root = testFolder();
  const files = {
    "sys/devices/1-1/manufacturer": "EPSON\n",
    "sys/devices/1-1/product": "TM-T20II\n",
    "sys/devices/1-1/1-1:1.0/uevent": "",
    "sys/class/usbmisc/lp0/uevent": "",
    "sys/class/usbmisc/hiddev0/uevent": "",
    "sys/class/tty/ttyS0/type": "4\n",
    "sys/class/tty/ttyS1/type": "0\n",
    "dev/ttyS0": "",
    "dev/ttyS1": "",
    "dev/ttyUSB0": "",
    "dev/serial/by-id/usb-FTDI-port0": "",
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  symlinkSync(join(root, "sys/devices/1-1/1-1:1.0"), join(root, "sys/class/usbmisc/lp0/device"));
  expect(await play(context, "discovery", root)).toEqual({
    found: [
      { address: `file://${root}/dev/usb/lp0`, label: "EPSON TM-T20II on a USB cable" },
      { address: "tcp://10.9.0.20:9100", label: "EPSON TM-m30 at 10.9.0.20" },
      { address: "tcp://10.9.0.5:9100", label: "Network printer at 10.9.0.5" },
      { address: `serial://${root}/dev/serial/by-id/usb-FTDI-port0`, label: "Serial cable usb-FTDI-port0" },
      { address: `serial://${root}/dev/ttyS0`, label: "Serial cable ttyS0" },
      { address: "tcp://10.9.0.4:9100", label: "Laser at 10.9.0.4", caution: "looks like an office printer" },
    ],
    bytes: [0, 0, 0],
  });
});

test("a printer that DHCP moved is found again, and the one at its old address gets nothing", async (context) => {
  expect(await play(context, "move")).toEqual({
    saved: expect.objectContaining({ mac: "02:00:00:00:00:05", address: "tcp://10.9.0.17:9100" }),
    kitchen: ["before", "after"],
    bar: { bytes: 0, slips: [] },
    log: expect.stringContaining("A different device now has the address 10.9.0.5."),
  });
});

test("a relay outside the local network is never dialled over plain http, even if the settings name it", async (context) => {
  expect(await play(context, "plainHttp")).toEqual({
    said: Array(3).fill(
      expect.stringContaining("only for a relay on the local network. Use https://203.0.113.9:8787."),
    ),
    connections: { outside: 0, local: 1 },
  });
});
