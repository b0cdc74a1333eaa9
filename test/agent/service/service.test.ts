// The service and `update`, under stand-ins for systemd and launchd that run the command in its file.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { relayFront } from "../../support/relay-front.ts";
import { downloadAgent, sharedRelay, storePrinter } from "../../support/store-computer.ts";
import { makeCertificate, needs, startProxy } from "../../support/system-tools.ts";

const UNIT = "etc/systemd/system/tillwire-agent.service";

const LAUNCHCTL = `#!/bin/sh
cd "$TILLWIRE_SYSTEM_ROOT" || exit
case $1 in
  print) test -f job && ! flock -n running true ;;
  bootout) kill "$(cat job)" ;;
  bootstrap)
    start='import os, plistlib, sys; open("job", "w").write(str(os.getpid())); a = plistlib.load(open(sys.argv[1], "rb"))["ProgramArguments"]; os.execv(a[0], a)'
    flock running python3 -c "$start" "./$3" </dev/null >/dev/null 2>&1 & ;;
esac
`;

const relay = sharedRelay();
beforeEach((context) => needs(context, "flock", "setsid"));

async function pairedStore() {
  const [store, kitchen, front] = [await downloadAgent(relay), await storePrinter(), await relayFront(relay)];
  await store.pair(front.url);
  await store.agent("add", "Kitchen", kitchen.address);
  const pid = async () => JSON.parse((await store.attempt("status", "--json")).output).pid;
  return { store, kitchen, front, pid, installed: join(store.data, "tillwire-agent.mjs") };
}

test("the service starts before the network, comes back after a crash, and can be uninstalled", async () => {
  const { store, kitchen, front, pid } = await pairedStore();
  const log = join(store.data, "agent.log");
  writeFileSync(log, "x".repeat(1024 * 1024), { mode: 0o600 });
  front.line.cut = true;
  expect(await store.agent("service", "install")).toContain("starts by itself");
  await store.says("Not connected. Orders are kept, and print when the connection is back.");
  front.line.cut = false;
  expect(await store.print("One")).toBe("printed");

  const crashed = await pid();
  process.kill(crashed, "SIGKILL");
  await expect.poll(async () => (await pid()) ?? crashed).not.toBe(crashed);
  expect(await store.print("Two")).toBe("printed");
  expect(kitchen.paper()).toEqual(["One", "Two"]);
  expect(await store.run(["tillwire-agent", "doctor"])).toMatchObject({ code: 0 });
  expect(readFileSync(log, "utf8")).toMatch(/^\d{4}-.*Connected to Corner Café/s);
  expect(statSync(`${log}.1`).size).toBe(1024 * 1024);

  expect((await store.run(["tillwire-agent", "service", "uninstall"])).output).toContain("will not start by itself");
  expect([UNIT, "usr/local/bin/tillwire-agent"].filter((path) => existsSync(join(store.root, path)))).toEqual([]);
  await store.says("Tillwire is not running, so nothing prints.");
  expect(store.settings().printers).toHaveLength(1);
});

test("a service that the system refused is not said to start by itself", async () => {
  const { store } = await pairedStore();
  store.standIn("systemctl", "#!/bin/sh\necho 'Unit is masked.' >&2; exit 1\n");
  expect((await store.attempt("service", "install")).output).toBe("The computer refused the change: Unit is masked.\n");
  await store.startAgent();
  expect((await store.attempt("doctor")).output).toMatch(/FIX +Tillwire will not start by itself.* service install/);
});

test("the service keeps the proxy and the extra authority that it was installed with, and shows no secret", async (context) => {
  needs(context, "tinyproxy", "openssl");
  const [store, kitchen, certificate] = [await downloadAgent(relay), await storePrinter(), makeCertificate()];
  const [front, proxy] = [await relayFront(relay, certificate), await startProxy("s3cret")];
  store.env.HTTPS_PROXY = proxy.url;
  expect((await store.attempt("pair", front.url, "CODE")).output).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS/);
  store.env.NODE_EXTRA_CA_CERTS = certificate.file;
  await store.pair(front.url);
  await store.agent("add", "Kitchen", kitchen.address);
  await store.agent("service", "install");
  delete store.env.HTTPS_PROXY;
  delete store.env.NODE_EXTRA_CA_CERTS;

  expect(await store.print("Through the proxy")).toBe("printed");
  const doctor = await store.agent("doctor");
  expect(doctor).toContain(`OK   The proxy 127.0.0.1:${proxy.port} works.`);
  // The first connection never got past the certificate.
  expect(proxy.log().match(/Request .*: CONNECT /g)).toHaveLength(front.line.dials + 1);
  const files = [
    join(store.root, UNIT),
    join(store.root, "usr/local/bin/tillwire-agent"),
    join(store.data, "agent.log"),
  ];
  const shown = doctor + files.map((file) => readFileSync(file, "utf8")).join();
  for (const secret of ["s3cret", store.settings().relay.token]) expect(shown).not.toContain(secret);
});

test("without an administrator's password, nothing is installed", async (context) => {
  needs(context, "setpriv");
  context.skip(process.getuid?.() !== 0, "only root can run the agent as another user");
  const { store } = await pairedStore();
  store.standIn("sudo", '#!/bin/sh\necho "$2"; exit 1\n');
  execFileSync("chown", ["-hR", "nobody", store.root]);
  expect((await store.attempt("service", "install")).output).toContain("Run this as that user, without sudo");
  const asNobody = ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"];
  const { output } = await store.run([...asNobody, "node", store.file, "service", "install"]);
  expect(output).toMatch(/^Type this computer's password.*\nThis needs an administrator's password/);
  expect(existsSync(join(store.root, UNIT))).toBe(false);
});

test("on a Linux that calls itself macOS, the daemon's property list starts an agent that prints", async (context) => {
  needs(context, "python3");
  const [store, kitchen] = [await downloadAgent(relay, { systemd: false }), await storePrinter()];
  const preload = join(store.root, "darwin.cjs");
  writeFileSync(preload, 'Object.defineProperty(process, "platform", { value: "darwin" });');
  store.env.NODE_OPTIONS = `-r ${preload}`;
  store.standIn("launchctl", LAUNCHCTL);
  await store.pair();
  await store.agent("add", "Kitchen", kitchen.address);
  try {
    expect(await store.agent("service", "install")).toContain("starts by itself");
    expect(await store.print("One")).toBe("printed");
    expect(await store.agent("doctor")).toContain("OK   Tillwire starts by itself");
    expect(existsSync(join(store.home, "Library/Application Support/Tillwire/agent.log"))).toBe(true);
  } finally {
    await store.agent("service", "uninstall");
  }
  await store.says("Tillwire is not running");
});

test("update restarts the service with the relay's agent", async () => {
  const { store, front, pid, installed } = await pairedStore();
  await store.agent("service", "install");
  expect(await store.agent("update")).toBe("Tillwire is up to date.\n");
  const [oldPid, newer] = [await pid(), `${readFileSync(installed, "utf8")}\n// newer`];
  front.serveAgent(newer);
  expect((await store.run(["tillwire-agent", "update"])).output).toContain("Tillwire is updated and running.");
  expect(readFileSync(installed, "utf8") === newer).toBe(true);
  expect(await pid()).not.toBe(oldPid);
  expect(await store.print("Updated")).toBe("printed");
});

test("update keeps the old agent if the new one is damaged, does not start, or dies as the service", async () => {
  const { store, front, pid, installed } = await pairedStore();
  await store.agent("service", "install");
  const [oldPid, old] = [await pid(), readFileSync(installed, "utf8")];
  const update = async (cause: string) => {
    expect(await store.attempt("update")).toEqual({ code: 1, output: expect.stringContaining(cause) });
    expect([installed, store.file].map((file) => readFileSync(file, "utf8") === old)).toEqual([true, true]);
  };
  front.files.set("/agent/tillwire-agent.mjs", old.slice(0, 1000));
  await update("The download was damaged, so nothing was changed.");
  front.serveAgent("throw new Error('broken')");
  await update("The new version does not start, so the old one was kept.");
  expect(await pid()).toBe(oldPid);

  front.serveAgent(`${old}\nif (process.argv.includes("service")) setTimeout(() => process.exit(1), 700);`);
  await update("The new version did not work here, so the old one is running again.");
  expect(await store.print("As before")).toBe("printed");
  expect(readdirSync(store.data).filter((name) => name.startsWith("trial"))).toEqual([]);
});
