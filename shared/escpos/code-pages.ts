// A printer's own characters. Every table is built on first use.
import CodepageEncoder, { type Codepage } from "@point-of-sale/codepage-encoder";

/** One of `CODE_PAGES`. The package's own type would reach the library's declarations, whose users do not have it. */
export type CodePage = string;
export const CODE_PAGES: readonly CodePage[] = CodepageEncoder.getEncodings();

const upperHalves = new Map<CodePage, (string | undefined)[]>();

function upperHalf(page: CodePage): (string | undefined)[] {
  let characters = upperHalves.get(page);
  if (!characters) {
    characters = Array.from(CodepageEncoder.getCodepoints(page as Codepage, true).slice(0x80), (point) =>
      point >= 0xa0 && point !== 0xfffd ? String.fromCodePoint(point) : undefined,
    );
    upperHalves.set(page, characters);
  }
  return characters;
}

/** The character that a byte prints, if any. Below 0x80 every page is ASCII. */
export function characterAt(page: CodePage, byte: number): string | undefined {
  if (byte >= 0x80) return upperHalf(page)[byte - 0x80];
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : undefined;
}

export const KANJI_ENCODINGS = ["gb18030", "big5", "shift_jis", "euc-kr"] as const;
export type KanjiEncoding = (typeof KANJI_ENCODINGS)[number];

type Range = [first: number, last: number];

/**
 * The two-byte codes that every printer of a kind has. Makers' extensions are left out, and so are the four-byte
 * codes of GB18030, which most printers take for two characters.
 */
const KANJI_CODES: Record<KanjiEncoding, { codes: Range[]; trails: Range }> = {
  gb18030: {
    codes: [
      [0x8140, 0xa2e2],
      [0xa2e5, 0xa6d8],
      [0xa7a1, 0xa8bb],
      [0xb040, 0xfd9b],
    ],
    trails: [0x40, 0xfe],
  },
  big5: {
    codes: [
      [0xa140, 0xa3bf],
      [0xa440, 0xc67e],
      [0xc940, 0xf9d5],
    ],
    trails: [0x40, 0xfe],
  },
  shift_jis: {
    codes: [
      [0x8140, 0x84be],
      [0x889f, 0x9ffc],
      [0xe040, 0xeaa4],
    ],
    trails: [0x40, 0xfc],
  },
  "euc-kr": {
    codes: [
      [0xa1a1, 0xa2e5],
      [0xa3a1, 0xc8fe],
      [0xcaa1, 0xfdfe],
    ],
    trails: [0xa1, 0xfe],
  },
};

interface KanjiTable {
  /** Both are indexed by a 16-bit number, and hold 0 where there is nothing. */
  codeOf: Uint16Array;
  pointOf: Uint16Array;
}

const kanjiTables = new Map<KanjiEncoding, KanjiTable>();

/** Node and workerd both decode these encodings, so the tables come from `TextDecoder` and cost the bundle nothing. */
function buildKanjiTable(encoding: KanjiEncoding): KanjiTable {
  const { codes: ranges, trails } = KANJI_CODES[encoding];
  const codes = ranges
    .flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i))
    .filter((code) => (code & 0xff) >= trails[0] && (code & 0xff) <= trails[1] && (code & 0xff) !== 0x7f);
  const lines = new Uint8Array(codes.length * 3);
  for (const [i, code] of codes.entries()) lines.set([code >> 8, code & 0xff, 0x0a], i * 3);
  const characters = new TextDecoder(encoding).decode(lines).split("\n");

  const table = { codeOf: new Uint16Array(0x10000), pointOf: new Uint16Array(0x10000) };
  for (const [i, code] of codes.entries()) {
    const point = characters[i]?.length === 1 ? characters[i].charCodeAt(0) : 0;
    if (point < 0xa0 || point === 0xfffd || (point >= 0xe000 && point <= 0xf8ff)) continue;
    table.pointOf[code] = point;
    table.codeOf[point] ||= code;
  }
  kanjiTables.set(encoding, table);
  return table;
}

function kanjiTable(encoding: KanjiEncoding): KanjiTable {
  return kanjiTables.get(encoding) ?? buildKanjiTable(encoding);
}

/** Whether, in Kanji mode, this byte starts a two-byte character. Shift-JIS keeps A1 to DF for half-width katakana. */
export function isKanjiLead(encoding: KanjiEncoding, byte: number): boolean {
  if (encoding === "shift_jis") return (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xfc);
  return byte >= (encoding === "euc-kr" ? 0xa1 : 0x81) && byte <= 0xfe;
}

/** The character that a two-byte code prints, if any. */
export function kanjiAt(encoding: KanjiEncoding, lead: number, trail: number): string | undefined {
  const point = kanjiTable(encoding).pointOf[(lead << 8) | trail];
  return point ? String.fromCharCode(point) : undefined;
}

/** A character's two-byte code, with the lead byte high, if the printer has it. */
export function kanjiCodeFor(encoding: KanjiEncoding, character: string): number | undefined {
  return (character.length === 1 && kanjiTable(encoding).codeOf[character.charCodeAt(0)]) || undefined;
}
