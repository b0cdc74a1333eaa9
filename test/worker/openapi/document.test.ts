import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import type { Json } from "../../support/api.ts";

const document = JSON.parse(readFileSync(new URL("../../../dist/assets/openapi.json", import.meta.url), "utf8"));
const operations: Json[] = Object.values<object>(document.paths).flatMap(Object.values);

test("the document is valid OpenAPI 3.1, and all its references lead somewhere", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  expect(() => validator.resolveRefs()).not.toThrow();
});

test("a generated client gets one plain name for each operation", () => {
  const names = operations.map(({ operationId }) => operationId);
  expect(new Set(names).size).toBe(names.length);
  expect(names.filter((name) => !/^[a-z][A-Za-z]+$/.test(name))).toEqual([]);
  expect(names).toEqual(
    expect.arrayContaining(["createJob", "listJobs", "getJob", "cancelJob", "updateLocation", "listShopDeliveries"]),
  );
});

test("Idempotency-Key is offered on just the operations that print", () => {
  const offered = operations.filter(({ parameters }) =>
    parameters?.some(({ name }: Json) => name === "Idempotency-Key"),
  );
  expect(offered.map(({ operationId }) => operationId).sort()).toEqual([
    "createJob",
    "createOrder",
    "reprintJob",
    "testPrinter",
  ]);
});

test("answers may gain fields without breaking a client that checks them", () => {
  const { Job, Printer, Location, EventPayload } = document.components.schemas;
  for (const schema of [Job, Printer, Location, EventPayload])
    expect(schema).not.toHaveProperty("additionalProperties");
});
