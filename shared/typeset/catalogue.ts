import { visible } from "./clusters.ts";
import type { FamilyName, FontFile } from "./families.ts";

/** The four families that draw the same ideographs, each in its own country's forms. */
const REGIONS = ["sc", "tc", "jp", "kr"] as const;
export type Region = (typeof REGIONS)[number];

const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const HANGUL = /\p{sc=Hangul}/u;
const IDEOGRAPHS = /\p{sc=Han}/gu;
const EMOJI = /\p{Emoji_Presentation}|\ufe0f|\u20e3|\p{Extended_Pictographic}\u200d|\p{Emoji_Modifier}/u;
const REMEMBERED = 10_000;
/** Ideographs that are enough to tell a text's region. */
const SAMPLE = 100;

/** Knows which font file has which character. */
export class Catalogue {
  readonly #files: FontFile[];
  readonly #holders = new Map<string, FontFile[]>();

  constructor(files: FontFile[]) {
    this.#files = files;
  }

  /** Kana and Hangul settle it. Otherwise it is the region in which the text's ideographs are commonest. */
  region(text: string): Region {
    if (KANA.test(text)) return "jp";
    if (HANGUL.test(text)) return "kr";
    const ideographs = [...new Set(text.match(IDEOGRAPHS))].slice(0, SAMPLE);
    const rarity = (region: Region) => {
      const slices = this.#files.filter((file) => file.family === region);
      let sum = 0;
      for (const ideograph of ideographs) {
        const file = this.#holding(ideograph).find((each) => each.family === region);
        sum += file ? slices.indexOf(file) : slices.length * 2;
      }
      return sum;
    };
    const [sc, tc, jp] = [rarity("sc"), rarity("tc"), rarity("jp")];
    if (jp * 2 < Math.min(sc, tc)) return "jp";
    return tc < sc ? "tc" : "sc";
  }

  /** The file that has all of a cluster, if there is one. */
  choose(cluster: string, region: Region): FontFile | undefined {
    const [first, ...rest] = visible(cluster);
    if (first === undefined) return undefined;
    const files = this.#holding(first).filter((file) => rest.every((each) => file.characters.includes(each)));
    const of = (family: FamilyName) => files.find((file) => file.family === family);
    if (EMOJI.test(cluster) && !cluster.includes("\ufe0e")) return of("emoji") ?? files[0];
    const best = files[0];
    return best && REGIONS.some((each) => each === best.family) ? (of(region) ?? best) : best;
  }

  #holding(character: string): FontFile[] {
    let files = this.#holders.get(character);
    if (!files) {
      files = this.#files.filter((file) => file.characters.includes(character));
      if (this.#holders.size >= REMEMBERED) this.#holders.clear();
      this.#holders.set(character, files);
    }
    return files;
  }
}
