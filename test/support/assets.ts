import { readFile } from "node:fs/promises";
import type { LoadAsset } from "../../shared/assets.ts";

/** Reads what `npm run build` wrote. */
export const loadAsset: LoadAsset = (path) => readFile(new URL(`../../dist/assets/${path}`, import.meta.url));
