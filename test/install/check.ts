// `npm run check:install`: installs Tillwire as a stranger would, from its packed file and from its git address
// (so from the last commit), into empty folders under the system's Node. It needs the npm registry.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import { ADMIN_TOKEN, client } from "../support/api.ts";
import { launch, SYSTEM_NODE, SYSTEM_PATH, scratchFolder } from "../support/command.ts";

const TSC = resolve("node_modules/typescript/bin/tsc");
const PATH = SYSTEM_PATH.join(delimiter);
// What `npm run` tells its children about this project must not reach the stranger's.
const outside = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local|config_allow)/.test(name),
);
const env = { ...Object.fromEntries(outside), PATH };

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PROGRAM = `
import { type Block, encodeReceipt, ReceiptError } from "tillwire";

const blocks: Block[] = ["Café", { type: "text", text: "ขอบคุณ 谢谢", align: "center" }];
const { bytes, warnings }: { bytes: Uint8Array; warnings: string[] } = await encodeReceipt(blocks, { profile: "code-soft-58" });
// @ts-expect-error: the types know the blocks
const refusal = await encodeReceipt([{ type: "barcod" }]).catch((error) => error);
console.log(JSON.stringify({ drawn: bytes.length > 500, warnings, refused: refusal instanceof ReceiptError }));
`;

async function tryOut(t: TestContext, source: string) {
  const { path: folder, remove } = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  const start = (t: TestContext, ...args: string[]) => {
    const tillwire = join(folder, "node_modules/.bin/tillwire");
    const running = launch(tillwire, args, { PATH, TILLWIRE_ADMIN_TOKEN: ADMIN_TOKEN });
    t.after(() => running.stop());
    return running;
  };
  t.after(remove);
  t.diagnostic(`Node ${run(folder, SYSTEM_NODE, "--version").trim()}`);

  await t.test("the demo prints its sample order, and serves the dashboard", async (t) => {
    const demo = start(t, "demo", "--port", "0");
    const [, url = ""] = await demo.waitFor(/(http:\S+)\/#token=/);
    assert.match(demo.output(), /Pizza Margherita/);
    assert.match(await (await fetch(url)).text(), /<title>/);
  });

  await t.test("serve has its fonts and the agent's download", async (t) => {
    const serve = start(t, "serve", "--port", "0", "--data", join(folder, "data"));
    const api = client((await serve.waitFor(/listening on (\S+)/))[1] ?? "", ADMIN_TOKEN);
    const picture = await api.post("/v1/preview", { receipt: ["مرحبا 谢谢 🙂"] });
    assert.equal(picture.headers.get("content-type"), "image/png");
    for (const path of ["/agent/tillwire-agent.mjs", "/install.sh", "/openapi.json"]) {
      assert.equal((await api.get(path)).status, 200, path);
    }
  });

  await t.test("the library has its types and its fonts", () => {
    writeFileSync(join(folder, "program.ts"), PROGRAM);
    run(folder, process.execPath, TSC, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
    assert.deepEqual(JSON.parse(run(folder, SYSTEM_NODE, "program.js")), { drawn: true, warnings: [], refused: true });
  });
}

test("from npm pack", async (t) => {
  const { path, remove } = scratchFolder();
  t.after(remove);
  run(".", "npm", "pack", "--silent", "--pack-destination", path);
  await tryOut(t, join(path, readdirSync(path)[0] ?? ""));
});

test("from a git address", (t) => tryOut(t, `git+${pathToFileURL(".")}`));
