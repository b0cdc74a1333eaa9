import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import type { Json } from "./api.ts";
import { listenOnLoopback } from "./ports.ts";

const NO_SUCH_WORKER = { status: 404, code: 10007 };

export async function startCloudflareApi() {
  const account = {
    secrets: new Map<string, string>(),
    /** Each upload's metadata. */
    uploads: [] as Json[],
    assets: [] as string[],
    secretsUnreadable: false,
  };

  async function answer(route: string, body: Response): Promise<{ result: unknown } | typeof NO_SUCH_WORKER> {
    const migration_tag = account.uploads.findLast(({ migrations }) => migrations)?.migrations.new_tag;
    const scripts =
      account.uploads.length > 0 ? [{ id: "tillwire", migration_tag, last_deployed_from: "wrangler" }] : [];
    if (route === "GET subdomain") return { result: { subdomain: "example" } };
    if (route === "GET scripts") return { result: scripts };
    if (route === "POST scripts/tillwire/assets-upload-session") {
      account.assets = Object.keys(((await body.json()) as Json).manifest);
      return { result: { jwt: "e30.e30.none", buckets: [] } };
    }
    if (route === "PUT scripts/tillwire" || route === "POST scripts/tillwire/versions") {
      account.uploads.push(JSON.parse(String((await body.formData()).get("metadata"))));
      return { result: { id: "version", resources: { script: {} }, metadata: {} } };
    }
    if (scripts.length === 0) return NO_SUCH_WORKER;
    if (route === "GET services/tillwire") return { result: { default_environment: { script: scripts[0] } } };
    if (route === "GET workers/tillwire") return { result: { subdomain: { enabled: true, previews_enabled: false } } };
    if (route.endsWith(" scripts/tillwire/subdomain")) return { result: { enabled: true, previews_enabled: false } };
    if (route === "GET scripts/tillwire/deployments") return { result: { deployments: [] } };
    if (route === "GET scripts/tillwire/secrets") {
      if (account.secretsUnreadable) return { status: 403, code: 10000 };
      return { result: [...account.secrets.keys()].map((name) => ({ name, type: "secret_text" })) };
    }
    if (route === "PUT scripts/tillwire/secrets") {
      const { name, text } = (await body.json()) as Json;
      account.secrets.set(name, text);
    }
    return { result: {} };
  }

  const server = createServer(async (request, response) => {
    const path = request.url?.replace(/^.*?\/workers\/|\?.*/g, "");
    const headers = { "content-type": request.headers["content-type"] ?? "" };
    const outcome = await answer(`${request.method} ${path}`, new Response(await buffer(request), { headers }));
    const errors = "code" in outcome ? [{ code: outcome.code, message: "Refused by the stand-in" }] : [];
    response.writeHead("status" in outcome ? outcome.status : 200, { "content-type": "application/json" });
    response.end(JSON.stringify({ success: errors.length === 0, errors, messages: [], ...outcome }));
  });
  const port = await listenOnLoopback(server);
  const env = {
    CLOUDFLARE_API_BASE_URL: `http://127.0.0.1:${port}/client/v4`,
    CLOUDFLARE_API_TOKEN: "stand-in",
    CLOUDFLARE_ACCOUNT_ID: "stand-in",
  };
  return { account, env, close: () => server.close() };
}
