// The dashboard and the agent's download. The Worker sets the headers, since bare workerd's file service sets none.
import { type Env, fetchAsset } from "../env.ts";

const TEXT = "text/plain; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";
const TYPES: Record<string, string> = {
  html: "text/html; charset=utf-8",
  css: "text/css; charset=utf-8",
  js: SCRIPT,
  mjs: SCRIPT,
  json: "application/json",
  svg: "image/svg+xml",
  png: "image/png",
  woff2: "font/woff2",
};

const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; " +
  "font-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

function assetFor(path: string): string | undefined {
  if (path === "/") return "dashboard/index.html";
  if (path === "/openapi.json") return "openapi.json";
  if (path === "/install.sh" || path === "/install.ps1") return `agent${path}`;
  return /^\/(agent|dashboard)\/\w[\w-]*(\.\w+)+$/.test(path) ? path.slice(1) : undefined;
}

export async function serveFile(env: Env, request: Request): Promise<Response | undefined> {
  const asset = assetFor(new URL(request.url).pathname);
  if (!asset || (request.method !== "GET" && request.method !== "HEAD")) return undefined;
  const file = await fetchAsset(env, asset, {
    headers: { "if-none-match": request.headers.get("if-none-match") ?? "" },
  });
  if (!file.ok && file.status !== 304) return undefined;
  const etag = file.headers.get("etag");
  return new Response(file.body, {
    status: file.status,
    headers: {
      "content-type": TYPES[asset.slice(asset.lastIndexOf(".") + 1)] ?? TEXT,
      "cache-control": "no-cache",
      "content-security-policy": CONTENT_SECURITY_POLICY,
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
      ...(etag && { etag }),
    },
  });
}
