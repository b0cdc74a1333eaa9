import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

/** Bundles the `tillwire` command and the library, so that an install needs few packages and runs on Node 20. */
export async function buildCli(): Promise<void> {
  rmSync("dist/cli", { recursive: true, force: true });
  await build({
    entryPoints: ["cli/main.ts", "cli/library.ts"],
    outdir: "dist/cli",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["workerd", "serialport"],
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
  chmodSync("dist/cli/main.js", 0o755);
}
