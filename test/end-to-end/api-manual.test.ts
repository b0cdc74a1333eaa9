// Runs the examples of docs/api.md and docs/webhooks.md as they are written, and holds their tables against the relay.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { PROBLEMS } from "../../worker/api/problem.ts";
import type { Json } from "../support/api.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { launch, SYSTEM_NODE } from "../support/command.ts";
import { freePort } from "../support/ports.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";
import { needs } from "../support/system-tools.ts";

const page = (name: string) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8");
const blocks = (name: string, language: string) =>
  [...page(name).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code = ""]) => code);

const RUNNERS = {
  sh: (code: string) => ["sh", "-ec", `curl() { command curl --silent "$@"; echo; }\n${code}`],
  js: (code: string) => [SYSTEM_NODE, "--input-type=module", "--eval", code],
  php: (code: string) => ["php", "-r", code.replace("<?php", "")],
  python: (code: string) => ["python3", "-c", code],
};
type Language = keyof typeof RUNNERS;

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"kitchen">>>;
const variables: NodeJS.ProcessEnv = { TOKEN: ADMIN_TOKEN, no_proxy: "127.0.0.1" };

function start(language: Language, code = "", more = {}) {
  const [program = "", ...args] = RUNNERS[language](code);
  return launch(program, args, { ...variables, ...more });
}

async function run(language: Language, code?: string, more = {}) {
  const running = start(language, code, more);
  return { code: await running.exited, output: running.output().trim() };
}

const curl = async (code?: string): Promise<Json[]> =>
  (await run("sh", code)).output.split("\n").map((line) => JSON.parse(line));

beforeAll(async () => {
  relay = await startRelay({ TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "1" });
  variables.RELAY = relay.url;
  const [setUp, makeKey] = blocks("api", "sh");
  expect(await curl(setUp)).toMatchObject([{ id: "main-street" }, { code: expect.any(String), install: {} }]);
  variables.KEY = (await curl(makeKey))[0].key;
  store = await openStore(relay, "main-street", { kitchen: {} });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

test.for([
  ["curl", "sh", "curl"],
  ["JavaScript", "js", "node"],
  ["PHP", "php", "php"],
  ["Python", "python", "python3"],
] as const)("the %s example prints one ticket when run twice, and explains a refusal", async (row, context) => {
  const [name, language, program] = row;
  needs(context, program);
  const code = blocks("api", language).at(-1);
  const output = language === "sh" ? expect.stringContaining('"state":"printed","waitingFor"') : "printed";
  expect([await run(language, code), await run(language, code)]).toEqual(Array(2).fill({ code: 0, output }));
  const slips = store.printers.kitchen.printer.slips.map(({ lines }) => lines.join("\n"));
  expect(slips.filter((slip) => slip.includes(`Hello from ${name}`))).toHaveLength(1);
  expect((await run(language, code, { KEY: "wrong" })).output).toContain("This key is wrong");
});

test("the webhook examples create a webhook, receive its events and show it as well", async () => {
  const [create, sendTest, list] = blocks("webhooks", "sh");
  variables.PORT = String(await freePort());
  variables.ENDPOINT = `http://127.0.0.1:${variables.PORT}/`;
  const [{ id, secret }] = await curl(create);
  Object.assign(variables, { WEBHOOK: id, SECRET: secret });
  const receiver = start("js", blocks("webhooks", "js")[0]);
  onTestFinished(async () => {
    await relay.api.delete(`/v1/webhooks/${id}`);
    await receiver.stop();
  });
  await receiver.waitFor(/Listening/);
  expect(await curl(sendTest)).toEqual([{ delivered: true, status: 204, error: null }]);
  await store.api.post("/orders", { id: "2001", items: [{ name: "Soup" }] });
  await receiver.waitFor(/msg_\S+ job\.printed 2001/);
  expect(await curl(list)).toMatchObject([{ data: [{ id, state: "ok" }] }]);
});

test("the table of routes has every route, with the role that it needs", async () => {
  const listed = [...page("api").matchAll(/^\| ((?:`[A-Z]+`, )*)`([A-Z]+) (\S+)` \| `?(\w+)`? \|/gm)].flatMap(
    ([, others = "", last, path = "", role]) =>
      [...(others.match(/[A-Z]+/g) ?? []), last].map(
        (method) => `${method} ${path.replace(/^L/, "/v1/locations/{location}")} ${role}`,
      ),
  );
  const roleIn = (description = "no API key") =>
    /no API key/.test(description)
      ? "none"
      : /not limited to some locations\.$/.test(description)
        ? "owner"
        : (/Needs an? `(\w+)`/.exec(description)?.[1] ?? "any");
  const served = Object.entries<Json>((await relay.api.get("/openapi.json")).body.paths).flatMap(([path, methods]) =>
    Object.entries<Json>(methods).map(
      ([method, { description }]) => `${method.toUpperCase()} ${path} ${roleIn(description)}`,
    ),
  );
  expect(listed.sort()).toEqual(served.sort());
});

test("the table of problems has every code with its status, and the example is a real answer", async () => {
  const listed = [...page("api").matchAll(/^\| (\d{3}) \| `(\w+)` \|/gm)].map(
    ([, status, code]) => `${code} ${status}`,
  );
  expect(listed.sort()).toEqual(
    Object.entries(PROBLEMS)
      .map(([code, [status]]) => `${code} ${status}`)
      .sort(),
  );
  const { body } = await store.api.post("/jobs", { receipt: ["x"], copies: 11 });
  expect(JSON.parse(blocks("api", "json")[0] ?? "")).toEqual(body);
});
