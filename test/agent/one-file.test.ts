// The agent that the relay serves, alone in a folder under the system's Node.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { relayFront } from "../support/relay-front.ts";
import { downloadAgent, sharedRelay, storePrinter } from "../support/store-computer.ts";

const relay = sharedRelay();

async function openKitchen(url?: string) {
  const [store, kitchen] = [await downloadAgent(relay), await storePrinter()];
  await store.pair(url);
  await store.agent("add", "Kitchen", kitchen.address);
  const running = await store.startAgent();
  await store.printerIs("kitchen", "ready");
  return { store, kitchen, running };
}

test("the file is at most 600 KB, pairs with a code in lower case with spaces, and prints", async () => {
  const [store, kitchen] = [await downloadAgent(relay), await storePrinter()];
  expect(readdirSync(store.home)).toEqual(["tillwire-agent.mjs"]);
  expect(statSync(store.file).size).toBeLessThanOrEqual(600_000);
  const pieces = (await store.newCode()).code.toLowerCase().match(/\w\w/g);
  expect(await store.agent("pair", relay.url, ...pieces)).toBe("Paired with Corner Café.\n");
  await store.agent("add", "Kitchen", kitchen.address);
  await store.startAgent();
  expect(await store.print("Crème brûlée €6.50")).toBe("printed");
  expect(kitchen.paper()).toEqual(["Crème brûlée €6.50"]);
});

test("a running agent has not loaded what setup asks its questions with", async () => {
  const store = await downloadAgent(relay);
  const preload = join(store.root, "loaded.cjs");
  writeFileSync(preload, 'process.on("exit", () => console.log(process.moduleLoadList.join("\\n")));');
  store.env.NODE_OPTIONS = `-r ${preload}`;
  const loaded = (output: string) => output.match(/(?<=^NativeModule )(net|readline)$/gm);
  expect(loaded(await store.agent("setup", "--help"))).toContain("readline");
  await store.pair();
  const running = await store.startAgent();
  await running.stop();
  expect(loaded(running.output())).toEqual(["net"]);
});

test.each(["SIGTERM", "SIGHUP"] as const)(
  "%s lets the job in hand finish, and leaves the next waiting",
  async (signal) => {
    const { store, kitchen, running } = await openKitchen();
    const stateOf = async ({ body }) => (await store.api.get(`/jobs/${body.id}`)).body.state;
    kitchen.printer.endPaperAfter(2);
    const first = await store.api.post("/jobs", { receipt: ["1", "2", "3", "4"] });
    await store.printerIs("kitchen", "paper_out");
    const second = await store.api.post("/jobs", { receipt: ["next"] });
    running.child.kill(signal);
    await running.waitFor(/Stopping/);
    kitchen.printer.setPaper("ok");
    expect(await running.exited).toBe(0);
    await expect.poll(() => Promise.all([first, second].map(stateOf))).toEqual(["printed", "queued"]);
    expect(kitchen.paper()).toEqual(["1\n2\n3\n4"]);
  },
);

test("add and remove take effect on a running agent, and a name stays text", async () => {
  const { store, kitchen } = await openKitchen();
  const bar = await storePrinter({ profile: "code-soft-58" });
  const name = `Zoë's "Bar" $(id)`;
  await store.agent("add", name, bar.address, "--profile", "code-soft-58");
  await store.printerIs("zoes-bar-id", "ready");
  expect((await store.api.get("/printers/zoes-bar-id")).body).toMatchObject({ name, profile: "code-soft-58" });
  expect(await store.print("Two beers", "zoes-bar-id")).toBe("printed");

  expect(await store.agent("remove", name)).toBe(`Removed ${name}.\n`);
  await expect.poll(async () => (await store.api.get("/printers")).body.data).toMatchObject([{ id: "kitchen" }]);
  await expect.poll(() => bar.printer.connections).toBe(0);
  expect(await store.print("Soup")).toBe("printed");
  expect([bar.paper(), kitchen.paper()]).toEqual([["Two beers"], ["Soup"]]);
});

test("a revoked agent says so, stops dialling, and prints again once it is paired anew", async () => {
  const front = await relayFront(relay);
  const { store, running } = await openKitchen(front.url);
  await store.api.delete(`/agents/${(await store.api.get("/agents")).body.data[0].id}`);
  await running.waitFor(/was removed/);
  const { dials } = front.line;
  await store.says("This computer was removed in the dashboard. Get a new pairing code, then run: node ");
  // After any other hang-up it dials three times within this.
  await sleep(1500);
  expect(front.line.dials).toBe(dials);
  await store.pair();
  expect(await store.print("Back")).toBe("printed");
});

test("a computer that is paired a second time keeps its printers", async () => {
  const { store, kitchen } = await openKitchen();
  await store.pair();
  await expect.poll(async () => (await store.api.get("/agents")).body.data.at(-1).online).toBe(true);
  expect(await store.print("Still here")).toBe("printed");
  expect(kitchen.paper()).toEqual(["Still here"]);
  expect((await store.api.get("")).body.health).toBe("ok");
});

test("only its owner can read what the agent keeps, and nothing that it says holds the token", async () => {
  const { store, running } = await openKitchen();
  expect(await store.print("Alex Example")).toBe("printed");
  const { token } = store.settings().relay;
  const said = await Promise.all([["status"], ["status", "--json"], ["doctor"]].map((args) => store.attempt(...args)));
  for (const name of ["", ...readdirSync(store.data)])
    expect(statSync(join(store.data, name)).mode & 0o077, name).toBe(0);

  const settings = join(store.data, "settings.json");
  writeFileSync(settings, readFileSync(settings, "utf8").replace(`"${token}"`, token));
  await running.waitFor(/it is not JSON/);
  const all = [running.output(), ...[...said, await store.attempt("doctor")].map(({ output }) => output)].join();
  expect(all).not.toContain(token.slice(-12));
  expect(all).not.toContain("Alex Example");
});
