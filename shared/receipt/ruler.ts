// Chooses between the printer's own characters and drawn text, and measures either the same way.
import type { Typesetter } from "../typeset/typesetter.ts";
import { KANJI_DOTS } from "./character-set.ts";
import { advanceOf, type Look } from "./look.ts";
import { type Paragraph, textOf } from "./paragraph.ts";
import type { Run, Sheet } from "./strip.ts";

export interface Ruler extends Pick<Typesetter, "lineBreaks" | "graphemes" | "direction"> {
  drawn: boolean;
  /** In dots. */
  measure(runs: Run[]): number;
}

const WIDE = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fc\uff01-\uff60]`;
const CLOSING = String.raw`[ \p{Pe}\p{Pf}\p{Po}\p{Lm}ぁぃぅぇぉっゃゅょァィゥェォッャュョ]`;
/** Unicode's rules as far as a printer's characters need them: after spaces, dashes and ideographs, and before ideographs. */
const BREAK = new RegExp(
  String.raw` +|(?<=\p{L})[-–—/](?=\p{L})|(?![\p{Ps}\p{Pi}])(?:${WIDE}|.(?=${WIDE}))(?!${CLOSING})`,
  "gu",
);

export function printerRuler({ profile, characters }: Pick<Sheet, "profile" | "characters">): Ruler {
  return {
    drawn: false,
    measure(runs) {
      let dots = 0;
      for (const { text, look } of runs) {
        const kanji = characters.kanji ? characters.countKanji(text) : 0;
        dots += (text.length - kanji) * advanceOf(look, profile) + kanji * (KANJI_DOTS + look.spacing) * look.width;
      }
      return dots;
    },
    lineBreaks: (text) => [...Array.from(text.matchAll(BREAK), (match) => match.index + match[0].length), text.length],
    graphemes: (text) => text.split(""),
    direction: () => "ltr",
  };
}

/** Stands in until the fonts are loaded. It never overestimates, so no limit is reached falsely. */
const UNSET: Ruler = {
  drawn: true,
  measure: () => 0,
  lineBreaks: (text) => [text.length],
  graphemes: (text) => [text],
  direction: () => "ltr",
};

/** One ruler serves all that shares a line, since a printer cannot put its characters beside a raster. */
export function rulerFor(paragraphs: Paragraph[], sheet: Sheet, bar: boolean): Ruler {
  const first = paragraphs[0]?.[0]?.look;
  const printable = (run: Run) => canPrint(run, sheet) && (!bar || fillsBar(run.look, first));
  if (!sheet.drawsAll && paragraphs.every((runs) => runs.every(printable))) return printerRuler(sheet);

  const { typesetter } = sheet;
  if (!typesetter) {
    for (const text of paragraphs.map(textOf)) {
      sheet.unset.push(text);
      sheet.spent.dots += leastArea(text) / sheet.width;
    }
    return UNSET;
  }
  return {
    drawn: true,
    measure: (runs) => typesetter.measure(spansOf(runs)),
    lineBreaks: (text) => typesetter.lineBreaks(text),
    graphemes: (text) => typesetter.graphemes(text),
    direction: (text) => typesetter.direction(text),
  };
}

/** Square dots that a text must cover even in the small font, so that one far too long is refused without shaping it. */
function leastArea(text: string): number {
  const count = (letters: RegExp) => text.length - text.replace(letters, "").length;
  return (count(/\p{L}/gu) * 3 + count(/[\u3041-\u3096\u4e00-\u9fff\uac00-\ud7a3]/g) * 13) * 20;
}

export function spansOf(runs: Run[]): (Look & { text: string })[] {
  return runs.map(({ text, look }) => ({ ...look, text }));
}

/** Printers have Kanji in one font only, and differ in how they space turned characters. */
function canPrint({ text, look }: Run, { characters }: Sheet): boolean {
  const kanji = characters.countKanji(text);
  if (kanji > 0) return look.font === "a" && !look.rotate;
  return kanji === 0 && !(look.rotate && look.spacing > 0);
}

/** A printed bar is made of inverted characters, which must all be equally tall and stay on the grid of columns. */
function fillsBar(look: Look, first: Look | undefined): boolean {
  return look.font === "a" && look.height === first?.height && !look.rotate && look.spacing === 0;
}
