// `npm run build` runs every step; `npm run build -- agent cli` runs only those.
import { mkdirSync } from "node:fs";
import { buildAgent } from "./build/agent.ts";
import { buildCli } from "./build/cli.ts";
import { buildDashboard } from "./build/dashboard.ts";
import { buildFonts } from "./build/fonts.ts";
import { buildLicences } from "./build/licences.ts";
import { buildOpenApi } from "./build/openapi.ts";
import { buildTypes } from "./build/types.ts";
import { buildWorker } from "./build/worker.ts";

// The Worker comes last: wrangler reads the assets that the other steps write.
const steps: Record<string, () => Promise<void>> = {
  cli: buildCli,
  types: buildTypes,
  agent: buildAgent,
  fonts: buildFonts,
  dashboard: buildDashboard,
  licences: buildLicences,
  openapi: buildOpenApi,
  worker: buildWorker,
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !(name in steps));
if (unknown) throw new Error(`No build step "${unknown}". The steps are: ${Object.keys(steps).join(", ")}.`);

mkdirSync("dist/assets", { recursive: true });
for (const [name, step] of Object.entries(steps)) {
  if (chosen.length === 0 || chosen.includes(name)) await step();
}
