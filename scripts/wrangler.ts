import { type SpawnSyncReturns, type StdioOptions, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";

/** Wrangler and miniflare call Cloudflare by default; builds and tests must not. */
export const OFFLINE_WRANGLER: Record<string, string> = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
};

export const TOKEN_NAME = "TILLWIRE_ADMIN_TOKEN";

export function newAdminToken(): string {
  return randomBytes(24).toString("hex");
}

interface Options {
  stdio?: StdioOptions;
  input?: string;
  env?: Record<string, string>;
}

export function wrangler(args: string[], { env, ...options }: Options = {}): SpawnSyncReturns<string> {
  const program = fileURLToPath(new URL("../node_modules/wrangler/bin/wrangler.js", import.meta.url));
  return spawnSync(process.execPath, [program, ...args], {
    stdio: "inherit",
    ...options,
    encoding: "utf8",
    env: { ...process.env, ...OFFLINE_WRANGLER, ...env },
  });
}
