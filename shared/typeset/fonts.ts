import type { LoadAsset } from "../assets.ts";
import { Catalogue } from "./catalogue.ts";
import { clusters, composed, visible } from "./clusters.ts";
import { FAMILIES, type Family, type FontFile } from "./families.ts";
import { type Face, type OpenFace, startHarfBuzz } from "./harfbuzz.ts";

export interface Font {
  path: string;
  family: Family;
  face: Face;
}

/** The fonts loaded for some texts. */
export interface Fonts {
  /** Has ASCII, and the box that stands for a missing character. */
  mono: Font;
  /** The font that has all of a cluster. */
  find(cluster: string): Font | undefined;
}

/** Workers allows six open requests at a time. */
const AT_ONCE = 6;

// Only finished results are shared: in workerd, one request must not wait on another's I/O.
// Nothing is ever closed, because all the fonts together are only 24 MB.
let started: { catalogue: Catalogue; openFace: OpenFace } | undefined;
const opened = new Map<string, Font>();

export async function loadFonts(texts: Iterable<string>, loadAsset: LoadAsset): Promise<Fonts> {
  if (!started) {
    const [index, openFace] = await Promise.all([loadAsset("fonts/index.json"), startHarfBuzz(loadAsset)]);
    started ??= { catalogue: new Catalogue(JSON.parse(new TextDecoder().decode(index))), openFace };
  }
  const { catalogue, openFace } = started;
  const distinct = Array.from(new Set([" ", ...texts]), composed);
  const region = catalogue.region(distinct.join(""));
  const chosen = new Map<string, FontFile | undefined>();
  const choose = (cluster: string) => {
    if (!chosen.has(cluster)) chosen.set(cluster, catalogue.choose(cluster, region));
    return chosen.get(cluster);
  };
  for (const cluster of new Set(distinct.flatMap(clusters))) {
    if (!choose(cluster)) for (const character of visible(cluster)) choose(character);
  }

  const wanted = [...new Set(chosen.values())].filter((file) => file !== undefined);
  const waiting = wanted.filter((file) => !opened.has(file.path));
  const loadWaiting = async () => {
    for (let file = waiting.pop(); file; file = waiting.pop()) {
      const { path, family } = file;
      const bytes = await loadAsset(path);
      if (!opened.has(path)) opened.set(path, { path, family: FAMILIES[family], face: openFace(bytes) });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, loadWaiting));

  const fonts = new Map(wanted.map((file) => [file, opened.get(file.path)]));
  const find = (cluster: string) => {
    const file = choose(cluster);
    return file && fonts.get(file);
  };
  return { mono: find(" ") as Font, find };
}
