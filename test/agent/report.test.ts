// What `status` and `doctor` tell staff.
import { execFileSync } from "node:child_process";
import { chmodSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { relayFront } from "../support/relay-front.ts";
import { downloadAgent, sharedRelay, storePrinter } from "../support/store-computer.ts";
import { needs, plugDevice } from "../support/system-tools.ts";

const relay = sharedRelay();

test("status names each trouble, what to do, and how many tickets wait", async () => {
  const [store, kitchen] = [await downloadAgent(relay), await storePrinter()];
  const { printer } = kitchen;
  await store.pair();
  await store.agent("add", "Kitchen", kitchen.address);
  await store.startAgent();
  await store.says("Connected to Corner Café.\nKitchen: ready.\n");

  printer.setCover(true);
  await store.printerIs("kitchen", "cover_open");
  for (const text of ["One", "Two"]) await store.api.post("/jobs", { receipt: [text] });
  await store.says("Kitchen: the cover is open. Close it and 2 tickets will print.\n");
  printer.setCover(false);
  await expect.poll(kitchen.paper).toEqual(["One", "Two"]);

  printer.setPaper("low");
  await store.says("Kitchen: ready, but the paper is running low. Have a new roll at hand.\n");
  printer.setPaper("out");
  await store.says("Kitchen: out of paper. Put in a new roll.\n");
  printer.setPaper("ok");
  printer.jamCutter();
  await store.says("Kitchen: the cutter is jammed. Clear the jam and close the cover.\n");
});

test("doctor leads from nothing to a working store, by commands that run as they are shown", async (context) => {
  needs(context, "flock", "setsid");
  const [store, kitchen, front] = [await downloadAgent(relay), await storePrinter(), await relayFront(relay)];
  const fixes = async () => (await store.attempt("doctor")).output.match(/(?<=^FIX {2}).*/gm);
  expect(await fixes()).toEqual([expect.stringMatching(/^This computer is not paired yet. Run: node .* setup$/)]);
  await store.says("This computer is not paired yet.");

  await store.pair(front.url);
  await store.agent("add", "Kitchen", kitchen.address);
  await kitchen.unplug();
  front.line.cut = true;
  chmodSync(join(store.data, "settings.json"), 0o644);
  const found = (await fixes()) ?? [];
  expect(found).toEqual([
    `Cannot reach the relay at ${front.url}: the connection was cut. Check that this computer is on the internet.`,
    expect.stringMatching(/^Tillwire is not running, so nothing prints. Start it with: node .* service install$/),
    `Kitchen: cannot be reached. ${kitchen.address} refuses the connection. If no till is using the printer, switch it off and on.`,
    expect.stringMatching(/^Other users can read this computer's key. Run: chmod 600 /),
  ]);

  front.line.cut = false;
  await kitchen.plugIn();
  for (const fix of [found[3], found[1]]) await store.run(["sh", "-c", String(fix?.split(/Run: |with: /)[1])]);
  await store.says("Connected to Corner Café.\nKitchen: ready.");
  expect(await store.agent("doctor")).toBe(`OK   The relay at ${front.url} answers.
OK   Connected to Corner Café.
OK   Kitchen: ready.
OK   Tillwire starts by itself when this computer is switched on.

Everything is in order.
`);
  expect(kitchen.paper()).toEqual([]);
});

test("doctor names the group that may use a device", async (context) => {
  needs(context, "socat", "setpriv");
  context.skip(process.getuid?.() !== 0, "only root can run the agent as another user");
  const [store, till] = [await downloadAgent(relay), await storePrinter()];
  const device = join(store.root, "lp0");
  await plugDevice(device, `TCP:${till.address}`);
  await store.pair();
  await store.agent("add", "Till", `file://${device}`);
  execFileSync("chown", ["-hR", "nobody", store.root]);
  execFileSync("chgrp", ["lp", realpathSync(device)]);
  chmodSync(device, 0o660);
  const doctor = async (groups: string) =>
    (await store.run(["setpriv", "--reuid=nobody", "--regid=65534", groups, "node", store.file, "doctor"])).output;
  expect(await doctor("--clear-groups")).toContain(
    `only the group "lp" may use ${device}. Run "sudo usermod -aG lp $USER"`,
  );
  expect(await doctor("--groups=lp")).toContain("OK   Till: can be reached");
});
