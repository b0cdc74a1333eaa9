import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { ADMIN_TOKEN, client } from "../support/api.ts";
import { startCloudflareApi } from "../support/cloudflare-api.ts";
import { launch, scratchFolder } from "../support/command.ts";
import { freePort } from "../support/ports.ts";
import { openStore } from "../support/relay.ts";

test("the agent prints through wrangler dev, drawn text included", async () => {
  const scratch = scratchFolder();
  const variables = join(scratch.path, "variables");
  writeFileSync(variables, `TILLWIRE_ADMIN_TOKEN=${ADMIN_TOKEN}\n`);
  const ports = ["--port", String(await freePort()), "--inspector-port", String(await freePort())];
  const flags = [...ports, "--ip", "127.0.0.1", "--persist-to", scratch.path, "--env-file", variables];
  const dev = launch(process.execPath, ["node_modules/wrangler/bin/wrangler.js", "dev", ...flags], { NO_COLOR: "1" });
  onTestFinished(() => dev.stop().then(scratch.remove));
  const [, url = ""] = await dev.waitFor(/Ready on (http:\/\/[\d.:]+)/);
  const api = client(url, ADMIN_TOKEN);
  const store = await openStore({ url, api }, "smoke", { counter: {} });
  onTestFinished(() => store.close());

  const { body: job } = await store.api.post("/jobs?wait=30", { receipt: ["Café Müller", "مرحبا"] });
  expect(job).toMatchObject({ state: "printed", warnings: [] });
  expect(store.printers.counter.printer.slips).toHaveLength(1);
  for (const path of ["/", "/agent/tillwire-agent.mjs", "/health"]) expect((await api.get(path)).status).toBe(200);
});

test("the bundle is under 3 MB gzipped", () => {
  const uploaded = readdirSync("dist/worker").filter((file) => /\.(js|wasm)$/.test(file));
  expect(uploaded).toContain("index.js");
  const size = uploaded.reduce((sum, file) => sum + gzipSync(readFileSync(join("dist/worker", file))).length, 0);
  expect(size).toBeLessThan(3_000_000);
});

test("npm run deploy gives an address and a token, and a second run keeps the token and the data", async () => {
  const { account, env, close } = await startCloudflareApi();
  onTestFinished(() => void close());
  const deploy = async (...flags: string[]) => {
    const running = launch(process.execPath, ["scripts/deploy.ts", ...flags], env);
    return { code: await running.exited, output: running.output() };
  };
  const token = () => account.secrets.get("TILLWIRE_ADMIN_TOKEN");

  expect(await deploy("--dry-run")).toMatchObject({ code: 0, output: expect.stringContaining("env.LOCATION") });
  expect(account.uploads).toEqual([]);

  const first = await deploy();
  const firstToken = token();
  expect(first.output).toMatch(/Address: +https:\/\/tillwire\.example\.workers\.dev\n/);
  expect(first.output).toContain(`Admin token: ${firstToken}\n`);
  expect(firstToken).toMatch(/^[0-9a-f]{48}$/);
  expect(account.uploads[0].migrations.steps).toEqual([{ new_sqlite_classes: ["Location", "Directory"] }]);
  expect(account.assets).toContain("/agent/tillwire-agent.mjs");

  expect(await deploy()).toMatchObject({ code: 0, output: expect.stringContaining("Admin token: unchanged") });
  expect(account.uploads[1].migrations).toBeUndefined();
  account.secretsUnreadable = true;
  expect((await deploy()).code).toBe(1);
  expect(token()).toBe(firstToken);

  account.secretsUnreadable = false;
  expect((await deploy("--new-token")).output).toContain(`Admin token: ${token()}\n`);
  expect(token()).not.toBe(firstToken);
});
