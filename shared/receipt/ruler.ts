// Chooses between the printer's own characters and drawn text, and measures either the same way.
import type { Profile } from "../escpos/profiles.ts";
import type { Typesetter } from "../typeset/typesetter.ts";
import { type CharacterSet, KANJI_DOTS } from "./character-set.ts";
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

/** Measures the printer's own characters. */
export class PrinterRuler implements Ruler {
  readonly drawn = false;
  readonly #profile: Profile;
  readonly #characters: CharacterSet;

  constructor(profile: Profile, characters: CharacterSet) {
    this.#profile = profile;
    this.#characters = characters;
  }

  measure(runs: Run[]): number {
    let dots = 0;
    for (const { text, look } of runs) {
      const kanji = this.#characters.kanji ? this.#characters.countKanji(text) : 0;
      dots += (text.length - kanji) * advanceOf(look, this.#profile) + kanji * (KANJI_DOTS + look.spacing) * look.width;
    }
    return dots;
  }

  lineBreaks(text: string): number[] {
    return [...Array.from(text.matchAll(BREAK), (match) => match.index + match[0].length), text.length];
  }

  graphemes(text: string): string[] {
    return text.split("");
  }

  direction(): "ltr" {
    return "ltr";
  }
}

/** Stands in until the fonts are loaded. It never overestimates, so no limit is reached falsely. */
const UNSET: Ruler = {
  drawn: true,
  measure: () => 0,
  lineBreaks: (text) => [text.length],
  graphemes: (text) => [text],
  direction: () => "ltr",
};

type Written = { paragraphs: Paragraph[] };

/** One ruler serves all that shares a line, since a printer cannot put its characters beside a raster. */
export function rulerFor(boxes: Written[], sheet: Sheet, bar: boolean): Ruler {
  if (!sheet.drawsAll && canPrintAll(boxes, sheet, bar)) return new PrinterRuler(sheet.profile, sheet.characters);
  return drawnRuler(boxes, sheet);
}

function drawnRuler(boxes: Written[], sheet: Sheet): Ruler {
  const { typesetter } = sheet;
  if (!typesetter) {
    for (const runs of boxes.flatMap(({ paragraphs }) => paragraphs)) {
      sheet.unset.push(textOf(runs));
      for (const run of runs) sheet.spent.dots += leastArea(run, sheet.profile) / sheet.width;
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

/** Square dots that a run must cover even if it is shrunk, so that one far too long is refused without shaping it. */
function leastArea({ text, look }: Run, { fonts }: Profile): number {
  const { width, height } = fonts[look.font];
  const count = (letters: RegExp) => text.length - text.replace(letters, "").length;
  const narrow = count(/[\p{L}\p{N}\p{P}\p{S}]|(?<=\p{L}) (?=\p{L})/gu);
  const fixed = count(/[!-~\u00c0-\u024f\u0391-\u045f]/g);
  const wide = count(/[\u3041-\u3096\u4e00-\u9fff\uac00-\ud7a3]/g);
  return (narrow * 0.4 + fixed * 0.6 + wide * 1.4) * width * (look.rotate ? width : height);
}

export function spansOf(runs: Run[]): (Look & { text: string })[] {
  return runs.map(({ text, look }) => ({ ...look, text }));
}

function canPrintAll(boxes: Written[], sheet: Sheet, bar: boolean): boolean {
  const first = boxes[0]?.paragraphs[0]?.[0]?.look;
  for (const { paragraphs } of boxes) {
    for (const runs of paragraphs) {
      for (const run of runs) if (!canPrint(run, sheet) || (bar && !fillsBar(run.look, first))) return false;
    }
  }
  return true;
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
