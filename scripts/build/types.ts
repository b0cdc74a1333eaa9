import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";

/** Writes the library's declarations. Checking types is left to `npm run typecheck`. */
export async function buildTypes(): Promise<void> {
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "cli/tsconfig.library.json"], {
    stdio: "inherit",
  });
}
