// install.sh and setup, as staff meet them: pasted into a real terminal.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { SYSTEM_NODE } from "../support/command.ts";
import { farEnd } from "../support/far-end.ts";
import { relayFront, sha256 } from "../support/relay-front.ts";
import { downloadAgent, newLocation, sharedRelay, storeComputer, storePrinter } from "../support/store-computer.ts";
import { needs, plugDevice, testFolder } from "../support/system-tools.ts";
import type { Terminal } from "../support/terminal.ts";

const NO_SEARCH = "--scan none --no-mdns";

const relay = sharedRelay();
beforeEach((context) => needs(context, "tmux", "curl", "flock", "setsid"));

async function typeInPrinter(terminal: Terminal, address: string) {
  await terminal.choose("What now?", "Type the printer's address");
  await terminal.answer("Type the address", address);
  await terminal.answer("Type a name", "");
  await terminal.choose("How wide", "80 mm");
  await terminal.choose("Which name", "not sure");
}

test("one pasted line ends with a test page and a running service, and is safe to paste again", async () => {
  // The scan looks on port 9100, so the printer gets a loopback address of its own.
  const host = `127.${[1, 2, 3].map(() => 1 + Math.floor(Math.random() * 250)).join(".")}`;
  const { printer } = await storePrinter({ host, port: 9100 });
  const { api, newCode } = await newLocation(relay);
  const line = `${(await newCode()).install.unix} --scan ${host}/32 --no-mdns`;
  const computer = storeComputer();
  const terminal = computer.terminal();

  terminal.type(line);
  await terminal.choose("Should Tillwire start by itself", "Yes");
  await terminal.asked("Which one is your receipt printer?");
  expect(printer.receivedCount).toBe(0);
  await terminal.choose("Which one", `Network printer at ${host}`);
  await terminal.answer("Type a name", "Kitchen");
  await terminal.choose("How wide", "80 mm");
  printer.setCover(true);
  await terminal.choose("Which name", "CODE SOFT");
  await terminal.shows("Kitchen: the cover is open. Close it.");
  printer.setCover(false);
  await terminal.choose("What now?", "Try again");
  await terminal.choose("Did a page come out of Kitchen?", "Yes");
  await terminal.choose("Is there anything else?", "I am done");
  await terminal.shows("You can close this window");
  expect(printer.slips).toHaveLength(1);
  expect((await api.get("/printers/kitchen")).body.profile).toBe("code-soft-80");
  expect(statSync(computer.data).mode & 0o777).toBe(0o700);
  expect(statSync(join(computer.data, "settings.json")).mode & 0o777).toBe(0o600);
  await terminal.shows("Setup is finished.");

  terminal.type(`clear; ${line}`);
  await terminal.shows("is already paired with Corner Café");
  await terminal.shows("Kitchen: ready.");
  await terminal.choose("Is there anything else?", "I am done");
  await terminal.shows("Setup is finished.");
  expect((await api.get("/agents")).body.data).toHaveLength(1);
  expect((await api.post("/jobs?wait=30", { receipt: ["Order 1"] })).body.state).toBe("printed");

  await api.delete(`/agents/${(await api.get("/agents")).body.data[0].id}`);
  await expect.poll(async () => (await computer.run(["tillwire-agent", "status"])).output).toContain("was removed");
  terminal.type(`clear; tillwire-agent setup ${NO_SEARCH}`);
  await terminal.answer("Type a pairing code", "not a code");
  await terminal.shows("▲  That");
  await terminal.answer("Type a pairing code", (await newCode()).code.toLowerCase());
  await terminal.choose("Is there anything else?", "I am done");
  expect((await api.post("/jobs?wait=30", { receipt: ["Order 2"] })).body.state).toBe("printed");
  expect(printer.slips.slice(1).map(({ lines }) => lines)).toEqual([["Order 1"], ["Order 2"]]);
});

test("with no Node and no systemd, it fetches Node, prints over USB and says how to start", async (context) => {
  needs(context, "socat");
  const { printer, port } = await storePrinter({ profile: "generic-58" });
  const computer = storeComputer({ systemd: false, node: false });
  for (const folder of ["dev/usb", "sys/class/usbmisc/lp0"])
    mkdirSync(join(computer.root, folder), { recursive: true });
  await plugDevice(join(computer.root, "dev/usb/lp0"), `TCP:127.0.0.1:${port}`);

  const release = testFolder();
  mkdirSync(join(release, "node/bin"), { recursive: true });
  symlinkSync(SYSTEM_NODE, join(release, "node/bin/node"));
  const archive = execFileSync("tar", ["-czC", release, "node"]);
  const name = `node-v22.0.0-linux-${process.arch}.tar.gz`;
  const mirror = await relayFront(relay);
  mirror.files.set("/latest-v22.x/SHASUMS256.txt", `0  node-v22.0.0.tar.gz\n${sha256(archive)}  ${name}\n`);
  mirror.files.set(`/latest-v22.x/${name}`, archive);

  const terminal = computer.terminal({ TILLWIRE_NODE_MIRROR: mirror.url });
  terminal.type(`${(await (await newLocation(relay)).newCode()).install.unix} ${NO_SEARCH}`);
  await terminal.shows("Download it now?");
  terminal.type("");
  await terminal.choose("Which one", "on a USB cable");
  await terminal.answer("Type a name", "");
  await terminal.choose("How wide", "58 mm");
  await terminal.choose("Which name", "not sure");
  await terminal.choose("Did a page come out of Counter?", "Yes");
  await terminal.choose("Is there anything else?", "I am done");
  await terminal.shows("Tillwire will not start by itself");
  expect(printer.slips).toHaveLength(1);

  await terminal.shows("Setup is finished.");
  terminal.type(/^│? +(.* run) *$/m.exec(terminal.screen())?.[1] ?? "");
  await terminal.shows("Connected to Corner Café.");
  terminal.press("C-c");
  await terminal.shows("Stopping.");
});

test("a wrong printer can be taken back, and Ctrl+C keeps the pairing", async () => {
  const { port } = await storePrinter();
  const computer = storeComputer();
  const terminal = computer.terminal();
  terminal.type(`${(await (await newLocation(relay)).newCode()).install.unix} ${NO_SEARCH}; echo "ended $?"`);
  await terminal.choose("Should Tillwire start by itself", "No");
  await terminal.shows("No printer was found.");
  await typeInPrinter(terminal, `127.000.000.001:${port}`);
  await terminal.choose("Did a page come out", "No");
  await terminal.choose("What now?", "wrong printer");
  await terminal.asked("Is there anything else?");
  terminal.press("C-c");
  await terminal.shows("ended 130");
  expect(computer.settings()).toMatchObject({ relay: { url: relay.url }, printers: [] });
  expect(existsSync(join(computer.root, "etc"))).toBe(false);
});

test("a lost connection and a wrong paper width are put right without starting over", async () => {
  const { address } = await storePrinter({ profile: "generic-58" });
  const [store, front] = [await downloadAgent(relay, { systemd: false }), await relayFront(relay)];
  const terminal = store.terminal();
  front.line.cut = true;
  terminal.type(`cd; node tillwire-agent.mjs setup ${front.url} ${(await store.newCode()).code} ${NO_SEARCH}`);
  await terminal.shows("Check that this computer is on the internet.");
  front.line.cut = false;
  await terminal.answer("Press Enter to try again", "");
  await typeInPrinter(terminal, address);
  await terminal.choose("Did a page come out", "looks wrong");
  await terminal.choose("What now?", "Answer the questions");
  await terminal.choose("How wide", "58 mm");
  await terminal.choose("Which name", "not sure");
  await terminal.choose("Did a page come out", "Yes");
  expect((await store.api.get("/printers")).body.data).toMatchObject([{ id: "counter", profile: "generic-58" }]);
});

test("Ctrl+C while setup is busy does not pass for success", async () => {
  const [store, silent] = [await downloadAgent(relay), await farEnd()];
  const terminal = store.terminal();
  terminal.type(`cd; node tillwire-agent.mjs setup http://127.0.0.1:${silent.port} CODE ${NO_SEARCH}; echo "ended $?"`);
  await expect.poll(silent.connections).toBe(1);
  terminal.press("C-c");
  await terminal.shows("Stopped. Setup can be run again at any time. ended 130");
});
