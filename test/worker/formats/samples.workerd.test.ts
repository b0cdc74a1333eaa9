// Every released format of the two objects has a sample, which is never edited. A new format's is written on the first run.
import { evictDurableObject, runInDurableObject } from "cloudflare:test";
import { expect, test } from "vitest";
import { DIRECTORY_MIGRATIONS } from "../../../worker/directory/migrations.ts";
import { LOCATION_MIGRATIONS } from "../../../worker/location/migrations.ts";
import { textOf } from "../../support/scripted-agent.ts";
import { sign } from "../../support/shop-connection.ts";
import { schemaOf, storedText } from "../../support/stored-rows.ts";
import { createStore, directory, jumpClock, relay, storeAt } from "../../support/workerd.ts";
import { makeSample, SAMPLE_TIME, type Sample } from "./sample.ts";

const samples = import.meta.glob<Sample>("../../fixtures/formats/relay-*.json", { eager: true, import: "default" });
const PRESENT = `../../fixtures/formats/relay-${LOCATION_MIGRATIONS.length}-${DIRECTORY_MIGRATIONS.length}.json`;

async function load(stub: DurableObjectStub, statements: string[]): Promise<void> {
  await runInDurableObject(stub, async (_, { storage }) => {
    await storage.deleteAll();
    for (const statement of statements) storage.sql.exec(statement);
  });
  await evictDurableObject(stub);
}

test("the present format has a sample, and its tables have not changed without a migration", async () => {
  const sample = samples[PRESENT];
  if (!sample) return expect(`${JSON.stringify(await makeSample(), null, 1)}\n`).toMatchFileSnapshot(PRESENT);
  const made = (statements: string[] = []) => statements.filter((statement) => statement.startsWith("CREATE"));
  expect(await (await createStore()).inside(schemaOf)).toEqual(made(sample.locations[sample.store]));
  expect(await runInDurableObject(directory(), (_, state) => schemaOf(state))).toEqual(made(sample.directory));
});

test.each(Object.keys(samples))("%s opens whole, and what it had queued prints", async (file) => {
  const { secrets, answers, locations, ...sample } = samples[file] as Sample;
  jumpClock(SAMPLE_TIME + 30_000 - Date.now());
  await load(directory(), sample.directory);
  for (const [id, statements] of Object.entries(locations)) await load(storeAt(id).stub(), statements);
  const { api } = storeAt(sample.store);

  for (const [path, answer] of Object.entries(answers))
    expect((await relay.get(path)).body, path).toMatchObject(answer);
  expect((await api.get("/logo")).headers.get("content-type")).toBe("image/png");
  const again = await api
    .as(secrets.key)
    .post("/jobs", { receipt: ["Printed"], reference: "#1" }, { "idempotency-key": "first" });
  expect([again.status, again.body.state]).toEqual([200, "printed"]);
  expect((await api.as(null).request("GET", "", undefined, { cookie: secrets.cookie })).status).toBe(200);
  expect((await relay.post("/v1/pair", { code: secrets.code })).status).toBe(201);
  const signature = { "x-wc-webhook-signature": await sign("{}", secrets.shop.secret) };
  expect((await api.as(null).post(`/shops/${secrets.shop.id}/webhook`, "{}", signature)).status).toBe(200);

  const agent = storeAt(sample.store).agentFor(secrets.pairing, { counter: "ready", kitchen: "ready" });
  await agent.connect();
  const paper = [await agent.print(), await agent.print()].sort((a, b) => a.printer.localeCompare(b.printer));
  expect(paper.map(textOf)).toEqual([expect.stringContaining("In hand"), expect.stringContaining("Soup")]);
  const newStore = storeAt(sample.newStore);
  const newAgent = await newStore.addAgent();
  await newStore.pass(1000);
  expect(textOf(await newAgent.print())).toContain("Bread");
});

test("a newer format is refused by name, and left as it is", async () => {
  const store = await createStore();
  for (const [stub, path] of [
    [store.stub(), `/v1/locations/${store.id}/jobs`],
    [directory(), "/v1/keys"],
  ] as const) {
    await relay.get(path);
    const stored = () => runInDurableObject(stub, (_, state) => storedText(state));
    await runInDurableObject(stub, (_, { storage }) => void storage.sql.exec("UPDATE format SET version = 999"));
    await evictDurableObject(stub);
    const before = await stored();
    expect((await relay.get(path)).body).toMatchObject({
      status: 503,
      code: "newer_format",
      detail: expect.stringMatching(/format 999.*Run the newer release/),
    });
    expect(await stored()).toBe(before);
    await load(stub, []);
  }
});
