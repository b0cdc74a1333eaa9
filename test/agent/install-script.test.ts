// Each way that install.sh can fail, piped into sh as the install line does it. setup.test.ts has the way that works.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { installLines } from "../../shared/install-line.ts";
import { SYSTEM_NODE } from "../support/command.ts";
import { freePort } from "../support/ports.ts";
import { relayFront } from "../support/relay-front.ts";
import { downloadAgent, sharedRelay, storeComputer } from "../support/store-computer.ts";
import { needs } from "../support/system-tools.ts";

const SCRIPT = join(import.meta.dirname, "../../agent/install/install.sh");
const BY_HAND = "Install Node.js from https://nodejs.org/en/download";

const relay = sharedRelay();
beforeEach((context) => needs(context, "curl", "setsid"));

type Computer = ReturnType<typeof storeComputer>;
const lineFor = (url: string) => `${installLines(url, "CODE").unix} --scan none --no-mdns`;
const withoutTerminal = (computer: Computer, ...command: string[]) => computer.run(["setsid", "-w", "sh", ...command]);
const paste = (computer: Computer, url: string) => withoutTerminal(computer, "-c", lineFor(url));
const failure = (text: string) => ({ code: 1, output: expect.stringContaining(text) });

function pretendNodeIs(computer: Computer, version: string) {
  const preload = join(computer.root, "version.cjs");
  writeFileSync(preload, `Object.defineProperty(process.versions, "node", { value: "${version}" });`);
  computer.standIn("node", `#!/bin/sh\nexec '${SYSTEM_NODE}' -r '${preload}' "$@"\n`);
}

test.each(["18.20.4", "20.11.1"])(
  "under Node %s, the script and the agent say where to get a newer one",
  async (old) => {
    const store = await downloadAgent(relay, { node: false });
    pretendNodeIs(store, old);
    expect(await paste(store, relay.url)).toEqual(failure(BY_HAND));
    expect(await store.attempt("status")).toEqual(failure(`needs Node.js 20.12 or later, and this is ${old}.`));
  },
);

test("Node is fetched only on a yes, and is not installed from a damaged download", async (context) => {
  needs(context, "tmux");
  const computer = storeComputer({ node: false });
  const mirror = await relayFront(relay);
  const name = `node-v22.0.0-linux-${process.arch}.tar.gz`;
  mirror.files.set("/latest-v22.x/SHASUMS256.txt", `${"0".repeat(64)}  ${name}\n`).set(`/latest-v22.x/${name}`, "cut");
  const terminal = computer.terminal({ TILLWIRE_NODE_MIRROR: mirror.url });
  const answer = async (text: string, outcome: string) => {
    terminal.type(`clear; ${lineFor(relay.url)}; echo "ended $? after '${text}'"`);
    await expect.poll(terminal.screen).toMatch(/Download it now\?.*:$/);
    terminal.type(text);
    await terminal.shows(`ended 1 after '${text}'`);
    await terminal.shows(outcome);
  };
  await answer("no", BY_HAND);
  expect(mirror.line.dials).toBe(0);
  await answer("yes", "The download of Node.js was damaged.");
  expect(readdirSync(computer.data)).toEqual([]);
});

test("a download that is damaged or does not start leaves the installed agent as it was", async () => {
  const computer = storeComputer();
  const installed = join(computer.data, "tillwire-agent.mjs");
  mkdirSync(computer.data, { recursive: true });
  writeFileSync(installed, "the old one");
  const front = await relayFront(relay);
  front.files.set("/agent/tillwire-agent.mjs", "cut short");
  expect(await paste(computer, front.url)).toEqual(failure("The download was damaged"));
  front.serveAgent("process.exit(3)");
  expect(await paste(computer, front.url)).toEqual(failure("The download does not start"));
  expect(readdirSync(computer.data)).toEqual(["tillwire-agent.mjs"]);
  expect(readFileSync(installed, "utf8")).toBe("the old one");
});

test("a script that arrives cut short does nothing", async () => {
  const computer = storeComputer();
  const script = readFileSync(SCRIPT, "utf8");
  for (const end of ["mkdir -p", "Downloading Tillwire", '\nmain "$@"']) {
    await withoutTerminal(computer, "-c", script.slice(0, script.indexOf(end)), "sh", relay.url, "CODE");
    expect(readdirSync(computer.home)).toEqual([]);
  }
});

test("a missing terminal, a missing address and a relay that is down are each explained", async () => {
  const computer = storeComputer();
  expect((await paste(computer, relay.url)).output).toMatch(/needs a terminal.*\n.* pair URL CODE/);
  expect(await withoutTerminal(computer, SCRIPT)).toEqual(failure("Copy the whole line from the dashboard."));
  const down = `http://127.0.0.1:${await freePort()}`;
  expect(await withoutTerminal(computer, SCRIPT, down, "CODE")).toEqual(
    failure(`could not be downloaded from ${down}`),
  );
});

test.each(["http://relay.example", "http://10.0.0.1.relay.example", "http://localhost:80@relay.example"])(
  "nothing is fetched from %s",
  async (url) => {
    const computer = storeComputer();
    computer.standIn("curl", "#!/bin/sh\necho fetched; exit 1\n");
    expect((await withoutTerminal(computer, SCRIPT, url, "CODE")).output).toMatch(/^\n.*must start with https.*\n$/);
  },
);
