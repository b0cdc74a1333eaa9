// The OpenAPI document. The build writes it to a file, so none of this is in the Worker's bundle.
import type * as z from "zod";
import { license, version } from "../../package.json";
import { Problem } from "../api/problem.ts";
import { DIRECTORY_ROUTES, FRONT_ROUTES, LOCATION_ROUTES, RENDER_ROUTES } from "../api/routes.ts";
import { EventPayload, TestPayload } from "../webhooks/schemas.ts";
import { JsonSchemas } from "./json-schemas.ts";
import { INTRODUCTION } from "./notes.ts";
import { operation, problemResponses } from "./operation.ts";

/** Files that the Worker serves without a route: their operation, summary and media type. */
const FILES = {
  "/openapi.json": ["getOpenApi", "This document", "application/json"],
  "/agent/tillwire-agent.mjs": ["downloadAgent", "The agent as one file for Node", "text/javascript"],
  "/install.sh": ["downloadUnixInstaller", "The agent's installer for Linux and macOS", "text/plain"],
  "/install.ps1": ["downloadWindowsInstaller", "The agent's installer for Windows", "text/plain"],
} as const;

const SECURITY_SCHEMES = {
  key: { type: "http", scheme: "bearer", description: "The admin token or an API key" },
  session: {
    type: "apiKey",
    in: "cookie",
    name: "__Host-tillwire",
    description: "From `POST /v1/session`, for the relay's own pages only. Over plain HTTP its name is `tillwire`",
  },
  agentToken: { type: "http", scheme: "bearer", description: "The token that pairing gave an agent" },
};

const SIGNATURE_HEADERS = {
  "webhook-id": "The same on every try: use it to drop repeats",
  "webhook-timestamp": "When this try was made, in seconds since 1970",
  "webhook-signature": "`v1,` and the base64 HMAC-SHA256 of `id.timestamp.body`, as in Standard Webhooks",
};

function webhook(operationId: string, summary: string, payload: z.ZodType, schemas: JsonSchemas): object {
  const parameters = Object.entries(SIGNATURE_HEADERS).map(([name, description]) => ({
    name,
    in: "header",
    required: true,
    description,
    schema: { type: "string" },
  }));
  const requestBody = { required: true, content: { "application/json": { schema: schemas.of(payload, "output") } } };
  const responses = {
    "2XX": { description: "Delivered" },
    410: { description: "Switches the webhook off" },
    default: { description: "Not delivered. An event is tried again for three days; a test is not" },
  };
  return { post: { operationId, tags: ["webhooks"], summary, security: [], parameters, requestBody, responses } };
}

export function openApiDocument(): object {
  const schemas = new JsonSchemas();
  const paths: Record<string, object> = {};
  for (const route of [...LOCATION_ROUTES, ...RENDER_ROUTES, ...DIRECTORY_ROUTES, ...FRONT_ROUTES]) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operation(route, schemas) };
  }
  for (const [path, [operationId, summary, type]] of Object.entries(FILES)) {
    const responses = { 200: { description: "OK", content: { [type]: {} } } };
    paths[path] = { get: { operationId, tags: ["files"], summary, security: [], responses } };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Tillwire", version, description: INTRODUCTION, license: { name: license, identifier: license } },
    servers: [{ url: "/", description: "The relay that serves this document" }],
    security: [{ key: [] }, { session: [] }],
    paths,
    webhooks: {
      event: webhook("onEvent", "A job, printer or agent changed its state", EventPayload, schemas),
      test: webhook("onTest", "A test event was asked for", TestPayload, schemas),
    },
    components: {
      securitySchemes: SECURITY_SCHEMES,
      responses: problemResponses(schemas.of(Problem, "output")),
      schemas: schemas.components,
    },
  };
}
