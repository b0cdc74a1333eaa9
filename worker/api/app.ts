// The front Worker: it checks who is asking, and hands the request, unparsed, to the object that owns the route.
import { type Context, Hono } from "hono";
import { routePath } from "hono/route";
import { refuse } from "../../shared/refusal.ts";
import { directoryOf, type Env, locationOf } from "../env.ts";
import { logError } from "../log.ts";
import { randomText } from "../secrets.ts";
import { isNewerFormat } from "../storage/sql.ts";
import { type Caller, hasAccess, sees } from "./access.ts";
import type { Answer } from "./answer.ts";
import { authenticate, forgetAllCredentials } from "./authenticate.ts";
import { serveFile } from "./files.ts";
import { locationExists } from "./known-locations.ts";
import { invalid, notFound, problem } from "./problem.ts";
import { MIB, readBody, spellSize } from "./request-body.ts";
import { respond } from "./respond.ts";
import { isPassing, withRetries } from "./retry.ts";
import { type Call, type Route, routeName, runRoute } from "./route.ts";
import { DIRECTORY_ROUTES, FRONT_ROUTES, LOCATION_ROUTES, RENDER_ROUTES } from "./routes.ts";

type AnyRoute = Route<never, unknown, unknown, unknown>;
type Carry = (env: Env, call: Call, request: Request) => Promise<Answer | Response>;

/** No slug can be this, so it names an object that is no location. */
const RENDERER = "(renderer)";

const NO_ADMIN_TOKEN =
  "This relay refuses every request until it has an admin token. On Cloudflare, run: npx wrangler secret put TILLWIRE_ADMIN_TOKEN. " +
  "With tillwire serve, set the environment variable TILLWIRE_ADMIN_TOKEN. With wrangler dev, put it in .dev.vars.";

export const app: Hono<{ Bindings: Env }> = new Hono({ strict: false });

app.use(async (c, next) =>
  c.env.TILLWIRE_ADMIN_TOKEN?.trim() ? next() : respond(problem("not_configured", NO_ADMIN_TOKEN)),
);

app.use(async (c, next) =>
  URL.canParse(c.req.url) ? next() : respond(invalid(refuse("Host", "Expected a host name, and perhaps a port."))),
);

const methodsByPath = new Map<string, string[]>();

function mount(route: AnyRoute, carry: Carry): void {
  methodsByPath.set(route.path, [...(methodsByPath.get(route.path) ?? []), route.method]);
  app.on(route.method, route.path, async (c) => {
    const call = await admit(c, route);
    if ("status" in call) return respond(call);
    const repeatable = route.repeatable ?? (route.method !== "POST" && route.method !== "DELETE");
    const attempt = (repeated: boolean) => carry(c.env, { ...call, repeated }, c.req.raw);
    const answer = await (repeatable ? withRetries(attempt) : attempt(false));
    return answer instanceof Response ? answer : respond(answer);
  });
}

async function admit(c: Context<{ Bindings: Env }>, route: AnyRoute): Promise<Call | Answer> {
  const request = c.req.raw;
  const { origin, searchParams } = new URL(request.url);
  const params = c.req.param() as Record<string, string>;
  if (params.location) params.location = params.location.toLowerCase();
  const caller = route.access === "public" ? null : await authenticate(c.env, request, origin);
  if (caller && "status" in caller) return caller;
  const refusal = caller && refusalFor(caller, route, params.location);
  if (refusal) return refusal;

  const maxBytes = route.maxBytes ?? MIB;
  const bytes = await readBody(request, maxBytes);
  if (!bytes) return problem("too_large", `The body is over this route's limit of ${spellSize(maxBytes)}.`);
  const { authorization: _key, cookie: _cookie, ...headers } = Object.fromEntries(request.headers);
  const query = Object.fromEntries([...searchParams].filter(([, value]) => value !== ""));
  return {
    route: routeName(route),
    params,
    query,
    headers,
    origin,
    bytes,
    caller,
    nonce: randomText(12),
    repeated: false,
  };
}

function refusalFor(caller: Caller, { access }: AnyRoute, location: string | undefined): Answer | undefined {
  if (location && !sees(caller, location)) return problem("forbidden", "This key is limited to other locations.");
  if (hasAccess(caller, access)) return undefined;
  const needed =
    access === "owner"
      ? "an admin key for all locations"
      : access === "admin"
        ? "an admin key"
        : `a ${access} or admin key`;
  return problem("forbidden", `This needs ${needed}.`);
}

for (const route of LOCATION_ROUTES) {
  mount(route, async (env, call) => {
    const { location = "" } = call.params;
    return (await locationExists(env, location))
      ? locationOf(env, location).call(call)
      : notFound("location", location);
  });
}
for (const route of DIRECTORY_ROUTES) {
  mount(route, async (env, call) => {
    const answer = await directoryOf(env).call(call);
    if (route.method === "DELETE") forgetAllCredentials();
    return answer;
  });
}
for (const route of RENDER_ROUTES) mount(route, (env, call) => locationOf(env, RENDERER).render(call));
for (const route of FRONT_ROUTES) mount(route, (env, call, request) => runRoute(route, { env, request }, call));

for (const [path, methods] of methodsByPath) {
  app.all(path, () => {
    const answer = problem("method_not_allowed", `This route takes ${methods.join(", ")}.`);
    return respond({ ...answer, headers: { ...answer.headers, allow: methods.join(", ") } });
  });
}

app.notFound(
  async (c) =>
    (await serveFile(c.env, c.req.raw)) ??
    respond(problem("not_found", "There is no such route. /openapi.json lists them.")),
);

app.onError((error, c) => {
  logError("request_failed", error, { method: c.req.method, route: routePath(c) });
  if (isNewerFormat(error)) return respond(problem("newer_format", error.message));
  const advice = "A job may or may not have been stored: send the request again with the same Idempotency-Key.";
  return respond(
    isPassing(error) ? problem("unavailable", advice) : problem("internal", `The relay's log has the cause. ${advice}`),
  );
});
