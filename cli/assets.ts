import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { LoadAsset } from "../shared/assets.ts";

/** A path inside the installed package. This code runs from `dist/cli/`. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const loadAsset: LoadAsset = (path) => readFile(packagePath(`dist/assets/${path}`));
