import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { OFFLINE_WRANGLER } from "../wrangler.ts";

/** Writes the very bundle that `wrangler deploy` would upload. `tillwire serve` runs it. */
export async function buildWorker(): Promise<void> {
  rmSync("dist/worker", { recursive: true, force: true });
  execFileSync(
    process.execPath,
    ["node_modules/wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", "dist/worker"],
    { env: { ...process.env, ...OFFLINE_WRANGLER }, stdio: ["ignore", "ignore", "inherit"] },
  );
}
