import { createHash } from "node:crypto";
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { FAMILIES, type FamilyName, type FontFile } from "../../shared/typeset/families.ts";
import { loadInstancer } from "./fonts/instance.ts";
import { type FontSource, fontSource } from "./fonts/sources.ts";

const OUT = "dist/assets/fonts";
const CACHE = "node_modules/.cache/tillwire-fonts";

/** Writes the fonts, their licences, the index of their characters, and HarfBuzz for Node. */
export async function buildFonts(): Promise<void> {
  rmSync(OUT, { recursive: true, force: true });
  const index: FontFile[] = [];
  for (const family of Object.keys(FAMILIES) as FamilyName[]) {
    const source = fontSource(family);
    const converted = `${CACHE}/${family}-${fingerprint(source)}`;
    if (!existsSync(converted)) await convert(family, source, converted);
    cpSync(`${converted}/fonts`, `${OUT}/${family}`, { recursive: true });
    copyFileSync(source.licence, `${OUT}/${family}/LICENSE.txt`);
    index.push(...JSON.parse(readFileSync(`${converted}/index.json`, "utf8")));
  }
  writeFileSync(`${OUT}/index.json`, JSON.stringify(index));
  copyFileSync("node_modules/harfbuzzjs/dist/harfbuzz.wasm", `${OUT}/harfbuzz.wasm`);
  copyFileSync("node_modules/harfbuzzjs/LICENSE", `${OUT}/harfbuzz-LICENSE.txt`);
}

function fingerprint(source: FontSource): string {
  const hash = createHash("sha256").update(String(source.weight));
  for (const file of ["scripts/build/fonts/instance.ts", ...source.files]) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

async function convert(family: FamilyName, source: FontSource, directory: string): Promise<void> {
  const { default: decompress } = await import("woff2-encoder/decompress");
  const hb = await import("harfbuzzjs");
  const instance = await loadInstancer();
  // Renamed when whole, so that an interrupted build leaves nothing that looks finished.
  const draft = `${directory}.${process.pid}`;
  mkdirSync(`${draft}/fonts`, { recursive: true });
  const index: FontFile[] = [];
  for (const [slice, file] of source.files.entries()) {
    const packed = readFileSync(file);
    const font = instance(file.endsWith(".woff2") ? await decompress(packed) : packed, source.weight);
    writeFileSync(`${draft}/fonts/${slice}.ttf`, font);
    const characters = String.fromCodePoint(...new hb.Face(new hb.Blob(font)).collectUnicodes());
    index.push({ family, path: `fonts/${family}/${slice}.ttf`, characters });
  }
  writeFileSync(`${draft}/index.json`, JSON.stringify(index));
  renameSync(draft, directory);
}
