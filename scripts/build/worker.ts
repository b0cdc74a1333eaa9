import { rmSync } from "node:fs";
import { wrangler } from "../wrangler.ts";

/** Writes the very bundle that `wrangler deploy` would upload. `tillwire serve` runs it. */
export async function buildWorker(): Promise<void> {
  rmSync("dist/worker", { recursive: true, force: true });
  const { status } = wrangler(["deploy", "--dry-run", "--outdir", "dist/worker"], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  if (status !== 0) throw new Error("Wrangler could not bundle the Worker.");
}
