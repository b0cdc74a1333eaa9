import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { afterEach, expect, test } from "vitest";
import { client } from "../support/api.ts";
import { type Running, runCommand, scratchFolder, startCommand } from "../support/command.ts";
import { holdPort } from "../support/ports.ts";
import { descendants, isAlive } from "../support/processes.ts";
import { until } from "../support/relay.ts";

let demo: Running | undefined;
afterEach(() => demo?.stop());

async function startDemo(env?: NodeJS.ProcessEnv) {
  const running = startCommand(["demo", "--port", "0"], env);
  demo = running;
  const [, url = "", token = ""] = await running.waitFor(/(http:\S+)\/#token=(\S+)\n/);
  const [, curl = ""] = await running.waitFor(/^ *(curl .*)\n/m);
  const location = /\/v1\/locations\/[\w-]+/.exec(curl)?.[0] ?? "";
  return { running, curl, api: client(url, decodeURIComponent(token)).at(location) };
}

test("the curl line prints an order, and without paper the next one waits until it is back", async () => {
  const { running, curl, api } = await startDemo();
  expect(running.output()).toContain("Pizza Margherita");
  const { stdout } = await promisify(execFile)("sh", ["-c", curl], { env: { ...process.env, no_proxy: "*" } });
  const [{ printer, state }] = JSON.parse(stdout).jobs;
  expect(state).toBe("printed");
  await running.waitFor(/Flat white/);

  running.child.stdin?.write("p");
  await until("the API shows it", async () => (await api.get(`/printers/${printer}`)).body.state === "paper_out");
  const [job] = (await api.post("/orders", { id: "held", items: [{ name: "Patient pancake" }] })).body.jobs;
  expect(job).toMatchObject({ state: "queued", waitingFor: "paper_out" });
  running.child.stdin?.write("p");
  expect((await api.get(`/jobs/${job.id}?wait=30`)).body.state).toBe("printed");
  await running.waitFor(/Patient pancake/);
});

test("Ctrl-C leaves no process and no file behind, even with the paper run out in mid-job", async () => {
  const temporary = scratchFolder();
  const { running, api } = await startDemo({ TMPDIR: temporary.path });
  const started = descendants(running.child.pid);
  expect(started).not.toEqual([]);
  running.child.stdin?.write("e");
  await running.waitFor(/paper will end/);
  await api.post("/orders", { id: "stuck", items: [{ name: "Toast" }] });
  await running.waitFor(/\* paper out/);
  expect(await running.stop("SIGINT")).toBe(0);
  await until("all have ended", () => !started.some(isAlive));
  expect(readdirSync(temporary.path)).toEqual([]);
  temporary.remove();
});

test("a busy port is named, with the way out", async () => {
  const { port, release } = await holdPort();
  const { code, output } = await runCommand(["demo", "--port", String(port)]);
  const throughNpm = await runCommand(["demo", "--port", String(port)], { npm_lifecycle_event: "start" });
  release();
  expect(throughNpm.output).toContain("pick another with npm start -- --port N");
  expect([code, output]).toEqual([
    1,
    `tillwire: Port ${port} is already in use. Stop what uses it, or pick another with --port.\n`,
  ]);
});
