import { rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const GENERATOR = "dist/openapi-generator.mjs";

/** The Worker's source is written for a bundler, so Node cannot import the routes as they are. */
export async function buildOpenApi(): Promise<void> {
  await build({
    entryPoints: ["worker/openapi/document.ts"],
    outfile: GENERATOR,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "warning",
  });
  try {
    const { openApiDocument } = await import(pathToFileURL(GENERATOR).href);
    writeFileSync("dist/assets/openapi.json", `${JSON.stringify(openApiDocument(), null, 2)}\n`);
  } finally {
    rmSync(GENERATOR);
  }
}
