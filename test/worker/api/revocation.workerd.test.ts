import { runInDurableObject } from "cloudflare:test";
import { expect, test } from "vitest";
import { until } from "../../support/until.ts";
import { createStore, directory, openStore, relay } from "../../support/workerd.ts";
import { listen } from "../webhooks/receiver.ts";

const adminKey = async () => (await relay.post("/v1/keys", { name: "Agency", role: "admin" })).body;

test("revoking a key switches off the webhooks that it made, until another key tests them", async () => {
  const store = await openStore();
  const { id, key } = await adminKey();
  const [theirs, ours] = [await listen({}, relay.as(key)), await listen()];
  await relay.delete(`/v1/keys/${id}`);
  await store.agent.report("counter", "paper_low");
  await ours.heard(1);
  expect(await theirs.view()).toMatchObject({
    state: "disabled",
    keyId: id,
    lastError: expect.stringContaining("key was revoked"),
  });

  await theirs.test();
  await store.agent.report("counter", "ready");
  await theirs.heard(2);
  expect(theirs.types()).toEqual(["webhook.test", "printer.ready"]);
});

test("a webhook that a key switched on again ends with that key", async () => {
  const [first, second] = [await adminKey(), await adminKey()];
  const hook = await listen({}, relay.as(first.key));
  await relay.delete(`/v1/keys/${first.id}`);
  await relay.as(second.key).post(`/v1/webhooks/${hook.id}/test`);
  expect((await hook.view()).state).toBe("ok");
  await relay.delete(`/v1/keys/${second.id}`);
  expect((await hook.view()).state).toBe("disabled");
});

test("a test that is under way as its key is revoked does not switch the webhook on again", async () => {
  const { id, key } = await adminKey();
  const hook = await listen({}, relay.as(key));
  let revoked = false;
  hook.respond = async () => {
    while (!revoked) await scheduler.wait(5);
    return 204;
  };
  const testing = relay.as(key).post(`/v1/webhooks/${hook.id}/test`);
  await until(() => hook.tries.length);
  await relay.delete(`/v1/keys/${id}`);
  revoked = true;
  expect((await testing).body.delivered).toBe(true);
  expect((await hook.view()).state).toBe("disabled");
});

test("a key that another made keeps working without it, and the list says who made it", async () => {
  const maker = await adminKey();
  const made = (await relay.as(maker.key).post("/v1/keys", { name: "Shop", role: "print" })).body;
  await relay.delete(`/v1/keys/${maker.id}`);
  expect((await relay.as(made.key).get("/v1/session")).status).toBe(200);
  expect((await relay.get("/v1/keys")).body.data).toContainEqual(
    expect.objectContaining({ id: made.id, createdBy: maker.id }),
  );
});

test("a revoked key that a front Worker still trusts can leave nothing behind", async () => {
  const store = await openStore();
  const { id, key } = await adminKey();
  const revoked = relay.as(key);
  await revoked.get("/v1/session");
  // As when another front Worker took the request to revoke it.
  await runInDurableObject(directory(), (_, { storage }) => void storage.sql.exec("DELETE FROM keys WHERE id = ?", id));
  const answers = await Promise.all([
    revoked.post("/v1/keys", { name: "Back door", role: "admin" }),
    revoked.post("/v1/webhooks", { url: "https://example.test/hook" }),
    revoked.post(`/v1/locations/${store.id}/pairing-codes`),
    revoked.delete(`/v1/locations/${store.id}`),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 401]);
});

test("a key that has just lost a location cannot pair an agent with a new one of that id", async () => {
  const [lost, kept] = [await createStore(), await createStore()];
  const grant = { name: "Agency", role: "admin", locations: [lost.id, kept.id] };
  const { id, key } = (await relay.post("/v1/keys", grant)).body;
  await relay.as(key).get("/v1/session");
  const narrow = "UPDATE keys SET record = json_remove(record, '$.locations[0]') WHERE id = ?";
  await runInDurableObject(directory(), (_, { storage }) => void storage.sql.exec(narrow, id));
  expect((await lost.api.as(key).post("/pairing-codes")).status).toBe(404);
});
