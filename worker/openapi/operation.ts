// One route's declaration as an OpenAPI operation.
import * as z from "zod";
import type { Access } from "../api/access.ts";
import { PROBLEMS } from "../api/problem.ts";
import { MIB, spellSize } from "../api/request-body.ts";
import type { Route } from "../api/route.ts";
import type { JsonSchemas } from "./json-schemas.ts";
import { NOTES, PATH_PARAMETERS } from "./notes.ts";
import { operationName, segmentsOf, shortName } from "./operation-name.ts";

type AnyRoute = Route<never, unknown, unknown, unknown>;

const WHO: Record<Access, string> = {
  public: "Needs no API key.",
  key: "Takes a key of any role.",
  print: "Needs a `print` or `admin` key.",
  view: "Needs a `view` or `admin` key.",
  admin: "Needs an `admin` key.",
  owner: "Needs an `admin` key that is not limited to some locations.",
};

const MEANINGS: Record<string, string> = {
  101: "The WebSocket is open",
  200: "OK",
  201: "Created",
  202: "Under way",
  204: "Done",
};

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  description:
    "Makes a retry safe: for 30 days, the same key and request give 200 and the first result, and another request gives 422",
  schema: { type: "string", maxLength: 255 },
};

/** Sections that are too small to stand alone. */
const TAGS: Record<string, string> = {
  "pairing-codes": "agents",
  pair: "agents",
  connect: "agents",
  live: "locations",
  logo: "locations",
  timeline: "events",
  preview: "jobs",
  profiles: "printers",
  routes: "orders",
  templates: "orders",
  session: "keys",
};

/** A route that creates something, and answers a repeat with 200. */
const printsOnce = ({ answers }: AnyRoute): boolean => 200 in answers && 201 in answers;

function parameters(route: AnyRoute, schemas: JsonSchemas): object[] {
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, name = ""]) => ({
    name,
    in: "path",
    required: true,
    description: PATH_PARAMETERS[name] ?? `The ${name}'s id`,
    schema: { type: "string" },
  }));
  const { properties = {}, required = [] } = route.query ? schemas.of(route.query, "input") : {};
  const inQuery = Object.entries(properties).map(([name, property]) => {
    const { description, ...schema } = property as { description?: string };
    // What a cursor holds is the relay's own affair: to a client it is the text of `next`.
    const shown = name === "cursor" ? { type: "string" } : schema;
    return { name, in: "query", required: required.includes(name), description, schema: shown };
  });
  return [...inPath, ...inQuery, ...(printsOnce(route) ? [IDEMPOTENCY_KEY] : [])];
}

function requestBody(route: AnyRoute, schemas: JsonSchemas): object | undefined {
  const description = `At most ${spellSize(route.maxBytes ?? MIB)}`;
  if (route.upload)
    return { description, required: true, content: Object.fromEntries(route.upload.map((type) => [type, {}])) };
  if (!route.body) return undefined;
  const json = { schema: schemas.of(route.body, "input"), example: NOTES[shortName(route)]?.example };
  return { description, required: !route.body.safeParse({}).success, content: { "application/json": json } };
}

function responses(route: AnyRoute, schemas: JsonSchemas): object {
  const answers = Object.entries(route.answers).map(([status, answer]) => {
    const description = status === "200" && printsOnce(route) ? "A repeat: nothing more is printed" : MEANINGS[status];
    if (answer === null) return [status, { description }];
    const content =
      typeof answer === "string" ? { [answer]: {} } : { "application/json": { schema: schemas.of(answer, "output") } };
    return [status, { description, content }];
  });
  const hasBody = route.body ?? route.upload;
  const problems = [
    route.body && 400,
    route.access !== "public" && 401,
    route.access !== "public" && 403,
    route.path.includes(":") && 404,
    hasBody && 413,
    (hasBody ?? route.query) && 422,
    "default",
  ].flatMap((status) => (status ? [[status, { $ref: `#/components/responses/${problemName(status)}` }]] : []));
  return Object.fromEntries([...answers, ...problems]);
}

const problemName = (status: number | string): string => (status === "default" ? "Problem" : `Problem${status}`);

/** For each status that operations name, the codes that come with it. The default lists all. */
export function problemResponses(schema: object): object {
  const responseFor = (status: number | "default") => {
    const codes = Object.entries(PROBLEMS).filter(([, [own]]) => status === "default" || own === status);
    const description = codes.map(([code, [own, title]]) => `- ${own} \`${code}\`: ${title}`).join("\n");
    return [problemName(status), { description, content: { "application/problem+json": { schema } } }];
  };
  return Object.fromEntries(([400, 401, 403, 404, 413, 422, "default"] as const).map(responseFor));
}

function security(route: AnyRoute): object[] | undefined {
  if (shortName(route) === "GET L/connect") return [{ agentToken: [] }];
  return route.access === "public" ? [] : undefined;
}

export function operation(route: AnyRoute, schemas: JsonSchemas): object {
  const [section = ""] = segmentsOf(route);
  const answer = route.answers[200];
  return {
    operationId: operationName(route, answer instanceof z.ZodObject && "next" in answer.shape),
    tags: [TAGS[section] ?? section],
    summary: route.summary,
    description: [NOTES[shortName(route)]?.description, WHO[route.access]].filter(Boolean).join("\n\n"),
    security: security(route),
    parameters: parameters(route, schemas),
    requestBody: requestBody(route, schemas),
    responses: responses(route, schemas),
  };
}
