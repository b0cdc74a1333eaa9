import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { ADMIN_TOKEN, client } from "../support/api.ts";
import { runCommand, scratchFolder, startCommand } from "../support/command.ts";
import { holdPort } from "../support/ports.ts";
import { descendants, isAlive } from "../support/processes.ts";
import { type Relay, startRelay, until } from "../support/relay.ts";

let relay: Relay;
afterEach(() => relay.close());

test("with no admin token it refuses everything, and says how to set one", async () => {
  relay = await startRelay({ TILLWIRE_ADMIN_TOKEN: "" });
  await relay.process().waitFor(/export TILLWIRE_ADMIN_TOKEN=/);
  for (const token of [null, "", "undefined"]) {
    for (const path of ["/v1/locations", "/health", "/", "/agent/tillwire-agent.mjs"]) {
      expect((await client(relay.url, token).get(path)).body).toMatchObject({
        status: 503,
        code: "not_configured",
        detail: expect.stringContaining("TILLWIRE_ADMIN_TOKEN"),
      });
    }
  }
});

test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
  "%s leaves no process behind, and the data stays",
  async (signal) => {
    relay = await startRelay();
    expect(relay.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    await relay.api.post("/v1/locations", { id: "kept", name: "Kept" });
    const started = descendants(relay.process().child.pid);
    expect(started).not.toEqual([]);
    expect(await relay.stop(signal)).toBe(signal === "SIGKILL" ? null : 0);
    await until("all have ended", () => !started.some(isAlive));
    await relay.start();
    expect((await relay.api.get("/v1/locations/kept")).body.name).toBe("Kept");
  },
);

test("what stands in its way is named", async () => {
  relay = await startRelay();
  const { port, release } = await holdPort();
  const other = join(relay.data, "other");
  const refusal = async (...args: string[]) => {
    const { code, output } = await runCommand(["serve", ...args]);
    expect(code).toBe(1);
    expect(output).not.toMatch(/^\s+at /m);
    return output;
  };
  expect(await refusal("--port", String(port), "--data", other)).toContain(`Port ${port} is already in use`);
  release();
  expect(await refusal("--port", "0", "--data", relay.data)).toContain("Another Tillwire process is using");
  expect(await refusal("--port", "0", "--data", "/dev/null/data")).toContain("Cannot keep data in /dev/null/data");
  expect(await refusal("--port", "eighty", "--data", other)).toContain('not "eighty"');
  expect(await refusal("--port", "0")).toContain("--data");
  expect(await refusal("--prot", "0")).toContain("--prot");
  expect(statSync(other, { throwIfNoEntry: false })).toBeUndefined();
});

test("a backup opens in another folder, and objects keep the file names that stored data has", async () => {
  relay = await startRelay();
  await relay.api.post("/v1/locations", { id: "kept", name: "Kept" });
  await relay.api.post("/v1/locations/kept/orders", { id: "1001", items: [{ name: "Soup" }] });
  await relay.stop();
  const elsewhere = scratchFolder();
  const [archive, restored] = [join(elsewhere.path, "backup.tgz"), join(elsewhere.path, "restored data")];
  mkdirSync(restored);
  execFileSync("tar", ["-czf", archive, "-C", relay.data, "."]);
  execFileSync("tar", ["-xzf", archive, "-C", restored]);
  const serve = startCommand(["serve", "--port", "0", "--data", restored], { TILLWIRE_ADMIN_TOKEN: ADMIN_TOKEN });
  const api = client((await serve.waitFor(/listening on (\S+)/))[1] ?? "", ADMIN_TOKEN);
  const { body: order } = await api.get("/v1/locations/kept/orders/1001");
  await serve.stop();
  expect(order.id).toBe("1001");
  for (const file of [
    "tillwire-Directory/a9e191fcaa03e40e809fa89937d1a2daa6533f670f2a352fb3d6c10f16f4b204.sqlite",
    "tillwire-Location/b5fc69a3e79ac5367a33c67ca3881eee98b8b5d00d4f2930f0ce6c72048dc9b1.sqlite",
  ]) {
    expect(existsSync(join(restored, file)), file).toBe(true);
  }
  elsewhere.remove();
});

test("a Host header that is no host is bad input, and not a failure of the relay", async () => {
  relay = await startRelay();
  const answer = execFileSync("curl", ["-s", "-H", "Host: a b", `${relay.url}/health`], { encoding: "utf8" });
  expect(JSON.parse(answer)).toMatchObject({ status: 422, errors: [{ path: "Host" }] });
});
