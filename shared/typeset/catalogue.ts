import { visible } from "./clusters.ts";
import type { FamilyName, FontFile } from "./families.ts";

/** The four families that draw the same ideographs, each in its own country's forms. */
const REGIONS = ["sc", "tc", "jp", "kr"] as const;
type Region = (typeof REGIONS)[number];

const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const LONE_SURROGATE = /\p{Cs}/u;
const HANGUL = /\p{sc=Hangul}/u;
const IDEOGRAPHS = /\p{sc=Han}/gu;
const EMOJI = /\p{Emoji_Presentation}|\ufe0f|\u20e3|\p{Extended_Pictographic}\u200d|\p{Emoji_Modifier}/u;
/** Ideographs that are enough to tell a text's region. */
const SAMPLE = 100;
/** The rank of an ideograph that a family lacks: rarer than its last slice. */
const ABSENT = 200;

/** Knows which font file has which character. */
export class Catalogue {
  /** A file's place among the slices of its family. */
  readonly #rank = new Map<FontFile, number>();
  /** By code point, to spare the search for characters that no file has. No visible one is past plane 3. */
  readonly #known = new Uint8Array(0x40000);
  readonly #holders = new Map<string, FontFile[]>();

  constructor(files: FontFile[]) {
    let rank = 0;
    for (const [i, file] of files.entries()) {
      rank = files[i - 1]?.family === file.family ? rank + 1 : 0;
      this.#rank.set(file, rank);
      for (let at = 0; at < file.characters.length; at++) this.#known[file.characters.codePointAt(at) ?? 0] = 1;
    }
  }

  /** Kana and Hangul settle it. Otherwise it is the region in which the text's ideographs are commonest. */
  region(text: string): Region {
    if (KANA.test(text)) return "jp";
    if (HANGUL.test(text)) return "kr";
    const ideographs = [...new Set(text.match(IDEOGRAPHS))].slice(0, SAMPLE);
    const rarity = (region: Region) => {
      let sum = 0;
      for (const ideograph of ideographs) {
        const file = this.#holding(ideograph).find((each) => each.family === region);
        sum += (file && this.#rank.get(file)) ?? ABSENT;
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
    if (!this.#known[character.codePointAt(0) ?? 0] || LONE_SURROGATE.test(character)) return [];
    let files = this.#holders.get(character);
    if (!files) {
      files = [...this.#rank.keys()].filter((file) => file.characters.includes(character));
      this.#holders.set(character, files);
    }
    return files;
  }
}
