import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";

const OUT = "dist/assets/dashboard";
const BUNDLED = ["preact", "@preact/signals", "lucide-preact", "@fontsource-variable/geist"];

const FOR_BROWSERS: BuildOptions = {
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  jsx: "automatic",
  jsxImportSource: "preact",
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  assetNames: "[name]",
  logLevel: "warning",
};

export async function buildDashboard(): Promise<void> {
  rmSync(OUT, { recursive: true, force: true });
  const files = ["index.html", "icon.svg", "icon-trouble.svg", "main.tsx", "main.css"];
  await build({ ...FOR_BROWSERS, entryPoints: files.map((file) => `worker/dashboard/${file}`), outdir: OUT });
  const licences = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync(`${OUT}/licences.txt`, licences.join("\n\n"));

  // Outside dist/assets, so that it is never deployed.
  const panel = ["cli/demo/panel/panel.tsx", "cli/demo/panel/panel.css"];
  await build({ ...FOR_BROWSERS, entryPoints: panel, outdir: "dist/demo" });
}
