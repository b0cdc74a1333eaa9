import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { testFolder } from "../support/system-tools.ts";

const BIOME = resolve("node_modules/@biomejs/biome/bin/biome");
const FOLDERS = ["shared", "worker", "agent", "cli", "scripts", "test"];

const FORMS = [
  (source) => `import { thing } from "${source}";`,
  (source) => `import type { Thing } from "${source}";`,
  (source) => `import "${source}";`,
  (source) => `export { thing } from "${source}";`,
  (source) => `await import("${source}");`,
];

/** Lints, under the project's settings, a file for each form of each import. Gives how many forms of each were refused. */
function refusals(imports: { file: string; source: string }[]): number[] {
  const project = testFolder();
  copyFileSync("biome.json", join(project, "biome.json"));
  const files = imports.map(({ file, source }, index) =>
    FORMS.map((form, number) => {
      const path = `${file}-${index}-${number}.ts`;
      mkdirSync(join(project, dirname(path)), { recursive: true });
      writeFileSync(join(project, path), `${form(source)}\n`);
      return path;
    }),
  );
  const args = [BIOME, "lint", "--vcs-enabled=false", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  const errors = stdout.split("\n").filter((line) => /^::error .*no(RestrictedImports|NodejsModules)/.test(line));
  return files.map((paths) => paths.filter((path) => errors.some((line) => line.includes(path))).length);
}

test.each([
  ["shared", ["shared"]],
  ["worker", ["shared", "worker"]],
  ["worker/dashboard", ["shared", "worker"]],
  ["agent", ["shared", "agent"]],
  ["scripts", ["shared", "worker", "agent", "scripts"]],
  ["cli", ["shared", "worker", "agent", "cli"]],
  ["test", FOLDERS],
])("the linter lets %s import only %j, from any depth and in any form", (folder, allowed) => {
  const imports = FOLDERS.flatMap((to) =>
    [folder, `${folder}/one/two`].flatMap((from) =>
      [`${to}/main.ts`, `${to}/three/four.ts`].map((target) => ({
        to,
        file: `${from}/probe`,
        source: relative(from, target).replace(/^(?!\.)/, "./"),
      })),
    ),
  );
  const counts = refusals(imports);
  expect(imports.filter(({ to }, index) => counts[index] !== (allowed.includes(to) ? 0 : FORMS.length))).toEqual([]);
});

test.each([
  ["shared", ["tillwire", "node:fs", "node:fs/promises", "cloudflare:workers"]],
  ["worker", ["tillwire", "node:fs", "node:fs/promises"]],
  ["agent", ["tillwire", "cloudflare:workers"]],
  ["scripts", ["tillwire"]],
])("the linter keeps %s from importing %j", (folder, sources) => {
  const counts = refusals(sources.map((source) => ({ file: `${folder}/probe`, source })));
  expect(counts).toEqual(sources.map(() => FORMS.length));
});
