// A location is deleted, and perhaps made again, while work for it is under way.
import { runInDurableObject } from "cloudflare:test";
import { expect, test, vi } from "vitest";
import { Directory } from "../../../worker/directory/directory.ts";
import { storedText, tableNames } from "../../support/stored-rows.ts";
import { until } from "../../support/until.ts";
import { createStore, directory, openStore, relay } from "../../support/workerd.ts";

test("a request that waits for a job ends at once with a 404, and nothing is left", async () => {
  const store = await openStore({ counter: "paper_out" });
  const waiting = store.api.post("/jobs?wait=30", { receipt: ["x"] });
  await until(async () => (await store.api.get("/jobs")).body.data.length);
  await store.api.delete("");
  expect((await waiting).body).toMatchObject({ status: 404, code: "not_found" });
  expect(await store.inside(tableNames)).toEqual([]);
  expect(await store.inside(({ storage }) => storage.getAlarm())).toBeNull();
}, 20_000);

test("an order that was on its way in does not land in a new location of the same id", async () => {
  const store = await createStore();
  const digest = crypto.subtle.digest.bind(crypto.subtle);
  const step = { reached: false, released: false };
  const spy = vi.spyOn(crypto.subtle, "digest").mockImplementation(async (algorithm, data) => {
    if (new TextDecoder().decode(data as Uint8Array).includes("Alex")) {
      step.reached = true;
      while (!step.released) await scheduler.wait(5);
    }
    return digest(algorithm, data);
  });
  const order = store.api.post("/orders", { id: "1", customer: "Alex", items: [{ name: "Soup" }] });
  await until(() => step.reached);
  await store.api.delete("");
  await relay.post("/v1/locations", { id: store.id, name: "New owner" });
  step.released = true;
  const { status } = await order;
  spy.mockRestore();
  expect(await store.inside(storedText)).not.toContain("Alex");
  expect(status).toBe(404);
});

test("a late report from a deleted location does not pass for the health of a new one", async () => {
  const store = await openStore();
  const old = (await store.api.get("")).body;
  await store.api.delete("");
  await relay.post("/v1/locations", { id: store.id, name: "New owner" });
  await runInDurableObject(directory(), (object) => object.report(old));
  expect((await relay.get("/v1/locations")).body.data).toContainEqual(
    expect.objectContaining({ id: store.id, name: "New owner", health: "down" }),
  );
});

test("a health report that fails after it arrived is not left standing", async () => {
  const store = await createStore({ name: "First" });
  await store.api.patch("", {});
  const { report } = Directory.prototype;
  const spy = vi.spyOn(Directory.prototype, "report").mockImplementationOnce(function (this: Directory, view) {
    report.call(this, view);
    throw new Error("The answer is lost on purpose");
  });
  await store.api.patch("", { name: "Second" });
  await store.api.patch("", { name: "First" });
  await store.pass(10_000);
  spy.mockRestore();
  expect((await relay.get("/v1/locations")).body.data).toContainEqual(
    expect.objectContaining({ id: store.id, name: "First" }),
  );
});
