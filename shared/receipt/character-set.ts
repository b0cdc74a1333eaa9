// Which characters a printer has of its own, and in which of its code pages.
import { type CodePage, characterAt, type KanjiEncoding, kanjiCodeFor } from "../escpos/code-pages.ts";
import type { Profile } from "../escpos/profiles.ts";

export const KANJI_DOTS = 24;

/** Some pages hold these, but a printer neither joins, reorders nor stacks, and it squeezes Han into half a cell. */
const NEEDS_DRAWING = /[\p{M}\p{Cf}\p{scx=Arabic}\p{scx=Hebrew}\p{sc=Thai}\p{sc=Khmer}\p{sc=Han}]/u;
/** Below this, Kanji tables hold only Greek, Cyrillic and Latin letters, which they print twice too wide. */
const FIRST_KANJI_SYMBOL = 0x2010;
/** PC437 is on every printer, and PC858 is the surest home of the euro sign. */
const FIRST_CHOICES = ["cp437", "cp858"];

export interface Page {
  slot: number;
  /** What it has above ASCII, in its own order. */
  characters: string[];
  /** By UTF-16 unit. It ends after the last that the page has. */
  bytes: Uint8Array;
}

function pageOf(slot: number, name: CodePage): Page {
  const held = new Map<string, number>();
  for (let byte = 0x80; byte <= 0xff; byte++) {
    const character = characterAt(name, byte);
    if (character?.length !== 1 || character === "\u00a0") continue;
    if (character <= "\u02ff" || !NEEDS_DRAWING.test(character)) held.set(character, byte);
  }
  const characters = [...held.keys()];
  const bytes = new Uint8Array(1 + Math.max(0, ...characters.map((character) => character.charCodeAt(0))));
  for (const [character, byte] of held) bytes[character.charCodeAt(0)] = byte;
  return { slot, characters, bytes };
}

export class CharacterSet {
  static readonly #byProfile = new WeakMap<Profile["codePages"], CharacterSet[]>();

  readonly kanji: KanjiEncoding | false;
  /** Best first. */
  readonly pages: Page[] = [];
  /** For each UTF-16 unit above ASCII, the pages that have it. */
  readonly #homes = new Map<number, Page[]>();

  static of(profile: Profile): CharacterSet {
    const known = CharacterSet.#byProfile.get(profile.codePages) ?? [];
    let set = known.find(({ kanji }) => kanji === profile.kanji);
    if (!set) {
      set = new CharacterSet(profile);
      CharacterSet.#byProfile.set(profile.codePages, [...known, set]);
    }
    return set;
  }

  private constructor({ codePages, kanji }: Profile) {
    this.kanji = kanji;
    const rank = (name: string) => (FIRST_CHOICES.includes(name) ? FIRST_CHOICES.indexOf(name) : FIRST_CHOICES.length);
    for (const [slot, name] of Object.entries(codePages).sort(([, a], [, b]) => rank(a) - rank(b))) {
      const page = pageOf(Number(slot), name);
      this.pages.push(page);
      for (const character of page.characters) {
        const unit = character.charCodeAt(0);
        this.#homes.set(unit, [...(this.#homes.get(unit) ?? []), page]);
      }
    }
  }

  /** A no-break space counts, since it is printed as a space. */
  isSingleByte(unit: number): boolean {
    return unit < 0x80 || unit === 0xa0 || this.#homes.has(unit);
  }

  kanjiCode(unit: number): number | undefined {
    return this.kanji && unit >= FIRST_KANJI_SYMBOL ? kanjiCodeFor(this.kanji, String.fromCharCode(unit)) : undefined;
  }

  /** How many of the text's characters take two bytes, or -1 if the printer lacks any of them. */
  countKanji(text: string): number {
    let count = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0x80 || this.isSingleByte(unit)) continue;
      if (!this.kanjiCode(unit)) return -1;
      count++;
    }
    return count;
  }

  /** The page for the character at `start` that will also serve longest for those after it. */
  bestPage(text: string, start: number): Page | undefined {
    let choices = this.#homes.get(text.charCodeAt(start)) ?? [];
    for (let i = start + 1; i < text.length && choices.length > 1; i++) {
      const unit = text.charCodeAt(i);
      if (unit <= 0xa0) continue;
      const remaining = choices.filter((page) => page.bytes[unit]);
      if (remaining.length === 0) break;
      choices = remaining;
    }
    return choices[0];
  }
}
