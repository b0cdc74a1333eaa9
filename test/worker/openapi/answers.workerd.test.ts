// Holds the served document against the running Worker. A new route needs a step in the tour below.
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { app } from "../../../worker/api/app.ts";
import { ADMIN_TOKEN, client, type Json } from "../../support/api.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { wooOrder } from "../../support/shop-payloads.ts";
import { createStore, ORIGIN, relay, send } from "../../support/workerd.ts";
import { listen } from "../webhooks/receiver.ts";

const { body: document } = await relay.as(null).get("/openapi.json");

const operations = Object.entries<Json>(document.paths).flatMap(([path, methods]) =>
  Object.entries<Json>(methods).map(([method, operation]) => ({
    ...operation,
    route: `${method.toUpperCase()} ${path}`,
    pattern: new RegExp(`^${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "[^/]+")}$`),
  })),
);
const jsonOf = (operation: Json) => operation.requestBody?.content["application/json"];
const example = (id: string) => jsonOf(operations.find(({ operationId }) => operationId === id)).example;

const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
/** The document leaves answers open for later releases. Here, a field that it does not name is a fault. */
const closed = (schema: object) =>
  JSON.parse(JSON.stringify(schema).replaceAll('"#/components', '"document#/components'), (_, value) =>
    value?.type === "object" && value.properties ? { additionalProperties: false, ...value } : value,
  );
ajv.addSchema(closed({ components: { schemas: document.components.schemas } }), "document");

const validators = new Map<object, ReturnType<typeof ajv.compile>>();
function expectFit(schema: object, value: unknown, what: string): void {
  const fits = validators.get(schema) ?? ajv.compile(closed(schema));
  validators.set(schema, fits);
  expect(fits(value) ? [] : fits.errors, what).toEqual([]);
}

const seen = new Set<string>();

async function checkedSend(request: Request): Promise<Response> {
  const response = await send(request);
  const operation = operations.find(({ pattern }) =>
    pattern.test(`${request.method} ${new URL(request.url).pathname}`),
  );
  const what = `${operation.route} ${response.status}`;
  seen.add(what);
  const declared = operation.responses[response.status] ?? operation.responses.default;
  const { content, description } = document.components.responses[declared.$ref?.split("/").at(-1)] ?? declared;
  const [type = ""] = response.headers.get("content-type")?.split(";") ?? [];
  if (!content) expect(type, what).toBe("");
  const media = content && (content[type] ?? content[type.replace(/\/.*/, "/*")]);
  if (content) expect(media, `${what} as ${type}`).toBeDefined();
  if (media?.schema) expectFit(media.schema, await response.clone().json(), what);
  if (response.status >= 400) expect(description, what).toContain((await response.clone().json<Json>()).code);
  return response;
}

test("the document has every route that the app has, and beyond those only files", () => {
  const mounted = app.routes.filter(({ method }) => method !== "ALL");
  const documented = operations.filter(({ tags }) => tags[0] !== "files");
  expect(documented.map(({ route }) => route).sort()).toEqual(
    mounted.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`).sort(),
  );
});

test("every JSON body has an example that fits its schema", () => {
  for (const operation of operations.filter((operation) => jsonOf(operation)?.schema))
    expectFit(jsonOf(operation).schema, jsonOf(operation).example, operation.route);
});

test("the examples work, and every answer that a route declares fits the document", async () => {
  const api = client(ORIGIN, ADMIN_TOKEN, checkedSend);
  const ok = async (asked: ReturnType<typeof api.get>) => {
    const { status, body } = await asked;
    expect(status, body?.detail).toBeLessThan(300);
    return body;
  };
  const store = await createStore();
  const at = api.at(`/v1/locations/${store.id}`);
  const endpoint = await listen({ locations: [store.id] });
  const agent = await store.addAgent({ kitchen: "ready", bar: "cutter_jam" });

  await ok(api.post("/v1/locations", example("createLocation")));
  await ok(at.patch("", example("updateLocation")));
  const { code } = await ok(at.post("/pairing-codes"));
  await ok(api.post("/v1/pair", { ...example("pairAgent"), code }));
  const key = await ok(api.post("/v1/keys", example("createKey")));
  await ok(api.post("/v1/session"));
  const webhook = await ok(api.post("/v1/webhooks", example("createWebhook")));
  await ok(api.post(`/v1/webhooks/${webhook.id}/test`));
  await ok(api.post(`/v1/webhooks/${endpoint.id}/test`));
  await ok(at.patch("/printers/kitchen", example("updatePrinter")));
  await ok(at.post("/printers/bar/recover"));
  await ok(at.patch("/templates", example("updateTemplates")));
  await ok(at.put("/routes", example("setRoutes")));
  await ok(at.post("/preview", example("previewAtLocation")));
  await ok(at.post("/templates/preview", example("previewTemplate")));
  await ok(at.put("/logo", (await api.post("/v1/preview", example("preview"))).bytes));

  const twice = async (path: string, body?: object) => {
    await ok(at.post(path, body, { "idempotency-key": path }));
    return ok(at.post(path, body, { "idempotency-key": path }));
  };
  const job = await twice("/jobs", { ...example("createJob"), onUncertain: "hold" });
  await agent.finish(await agent.next(), "uncertain");
  await ok(at.get("/jobs"));
  await ok(at.post(`/jobs/${job.id}/settle`, example("settleJob")));
  await twice(`/jobs/${job.id}/reprint`, example("reprintJob"));
  await ok(at.post(`/jobs/${(await twice("/printers/bar/test")).id}/cancel`));
  const order = await twice("/orders", example("createOrder"));
  await ok(at.post(`/orders/${order.id}/cancel`));
  const shop = await connectShop(at, "woocommerce", example("createShop"));
  await ok(at.patch(`/shops/${shop.id}`, example("updateShop")));
  await ok(shop.deliver(wooOrder()));
  await ok(at.post("/printers/kitchen/clear"));

  const problems = [
    await at.post("/jobs", "{"),
    await at.as(null).get("/jobs"),
    await at.as(key.key).get("/jobs"),
    await at.get("/jobs/job_0"),
    await at.post(`/jobs/${job.id}/cancel`),
    await at.post("/jobs", " ".repeat(2 ** 20 + 1)),
    await at.post("/jobs", { receipt: ["x"], copies: 11 }),
    await api.get("/v1/live"),
    await shop.deliver(wooOrder(), { secret: "wrong" }),
  ];
  expect(problems.map(({ status }) => status)).toEqual([400, 401, 403, 404, 409, 413, 422, 426, 401]);

  const ids: Json = { location: store.id, printer: "kitchen", job: job.id, order: order.id, shop: shop.id };
  Object.assign(ids, { agent: agent.id, key: key.id, webhook: webhook.id });
  const pathsOf = (method: string, status: number): string[] =>
    operations
      .filter(({ route, responses }) => route.startsWith(method) && responses[status])
      .map(({ route }) => route.split(" ")[1].replace(/\{(\w+)\}/g, (_: string, name: string) => ids[name]));
  for (const path of pathsOf("GET", 200)) await ok(api.get(path));
  for (const path of pathsOf("GET", 101)) {
    const token = path.endsWith("/connect") ? agent.pairing.token : ADMIN_TOKEN;
    const headers = { upgrade: "websocket", authorization: `Bearer ${token}` };
    (await checkedSend(new Request(ORIGIN + path, { headers }))).webSocket?.accept();
  }
  // The location goes last, and its path is shorter than any that is under it.
  for (const path of pathsOf("DELETE", 204).sort((a, b) => b.length - a.length)) await ok(api.delete(path));

  const declared = operations.flatMap(({ route, responses }) =>
    Object.keys(responses).flatMap((status) => (Number(status) < 400 ? `${route} ${status}` : [])),
  );
  expect(declared.filter((answer) => !seen.has(answer))).toEqual([]);

  expect(endpoint.types()).toEqual(
    expect.arrayContaining(["webhook.test", "agent.online", "printer.cutter_jam", "job.uncertain", "job.canceled"]),
  );
  for (const { body } of endpoint.accepted)
    expectFit(jsonOf(document.webhooks[body.type === "webhook.test" ? "test" : "event"].post).schema, body, body.type);
});
