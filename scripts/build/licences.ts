import { existsSync, globSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const SOURCES = "{agent,cli,shared,worker}/**/*.{ts,tsx,js}";
const PACKAGE_IMPORT = /(?:from|import)\s*\(?"((?:@[\w.-]+\/)?[a-z][\w.-]*)(?:\/[^"]*)?"/g;
/** Loaded from the user's own install, with its licence beside it. */
const NOT_BUNDLED = ["workerd", "serialport"];

const HEADING = `Tillwire's bundles hold code and tables from the packages below.
Each font's licence, and HarfBuzz's, is beside it under fonts/.`;

/** Bundling strips the notices that these licences ask us to pass on, so they are gathered in one file. */
export async function buildLicences(): Promise<void> {
  const folders = new Set<string>();
  for (const file of globSync(SOURCES)) {
    for (const [, name = ""] of readFileSync(file, "utf8").matchAll(PACKAGE_IMPORT)) {
      if (!NOT_BUNDLED.includes(name)) gather(name, ".", folders);
    }
  }
  const notices = [...folders].sort().map(noticeOf);
  writeFileSync("dist/assets/LICENSES.txt", `${[HEADING, ...notices].join(`\n\n${"=".repeat(80)}\n`)}\n`);
}

const manifestOf = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Adds the package that `from` means by `name`, and all that it depends on. */
function gather(name: string, from: string, folders: Set<string>): void {
  const folder = join(from, "node_modules", name);
  if (!existsSync(folder)) {
    if (from !== ".") gather(name, dirname(from), folders);
  } else if (!folders.has(folder)) {
    folders.add(folder);
    for (const needed of Object.keys(manifestOf(folder).dependencies ?? {})) gather(needed, folder, folders);
  }
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => /licen[cs]e|^notice|^copying/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} is bundled, but names no licence.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const credit = author ? `, by ${author.name ?? author}` : "";
  return [`${name} ${version} (${license ?? "see below"})${credit}`, ...texts].join("\n\n");
}
