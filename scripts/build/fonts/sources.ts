import { readdirSync } from "node:fs";
import type { FamilyName } from "../../../shared/typeset/families.ts";

export interface FontSource {
  files: string[];
  licence: string;
  /** Chosen so that a stem is two dots wide, like the printer's. Dense ideographs need lighter ones. */
  weight: number;
}

/** Where a family is in its npm package. */
export function fontSource(family: FamilyName): FontSource {
  switch (family) {
    case "mono":
      return whole("noto-sans-mono", "500Medium/NotoSansMono_500Medium.ttf");
    case "emoji":
      return whole("noto-emoji", "500Medium/NotoEmoji_500Medium.ttf");
    case "myanmar":
      return sliced(`@fontsource/noto-sans-${family}`, /-myanmar-400-normal\.woff2$/, 400);
    case "symbols-2":
      return sliced(`@fontsource/noto-sans-${family}`, /-(symbols|braille)-400-normal\.woff2$/, 400);
    case "sc":
    case "tc":
    case "jp":
    case "kr":
      return sliced(`@fontsource-variable/noto-sans-${family}`, /-\d+-wght-normal\.woff2$/, 400);
    default:
      return sliced(
        `@fontsource-variable/noto-sans-${family}`,
        new RegExp(`-${family}-${family}-wght-normal\\.woff2$`),
        430,
      );
  }
}

function whole(name: string, file: string): FontSource {
  const root = `node_modules/@expo-google-fonts/${name}`;
  return { files: [`${root}/${file}`], licence: `${root}/LICENSE_FONT`, weight: 500 };
}

function sliced(name: string, slice: RegExp, weight: number): FontSource {
  const root = `node_modules/${name}`;
  const files = readdirSync(`${root}/files`)
    .filter((file) => slice.test(file))
    // The highest numbers hold the commonest characters.
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .map((file) => `${root}/files/${file}`);
  if (files.length === 0) throw new Error(`${name} has no file like ${slice}.`);
  return { files, licence: `${root}/LICENSE`, weight };
}
