import { LineBreaker } from "linebreak";

/** Scripts written without spaces, whose words only a dictionary can tell. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+/gu;
const STARTS_WORD = /^[^\p{M}\p{P}\p{N}\p{Lm}ฯຯ]/u;
/** Node 20 copies the whole text for every segment, so long texts are given to it in parts. */
const PART = 512;

const segmenters: Partial<Record<"word" | "grapheme", Intl.Segmenter>> = {};

function segments(text: string, granularity: "word" | "grapheme"): string[] {
  segmenters[granularity] ??= new Intl.Segmenter("en", { granularity });
  const found: string[] = [];
  for (let start = 0; start < text.length; ) {
    const end = start + PART + ((text.codePointAt(start + PART - 1) ?? 0) > 0xffff ? 1 : 0);
    const part = Array.from(segmenters[granularity].segment(text.slice(start, end)), (each) => each.segment);
    // The last one may go on in the next part.
    if (end < text.length && part.length > 1) part.pop();
    for (const segment of part) {
      found.push(segment);
      start += segment.length;
    }
  }
  return found;
}

export function graphemes(text: string): string[] {
  return segments(text, "grapheme");
}

/** The offsets at which a line may end, ascending. The last is the text's length. */
export function lineBreaks(text: string): number[] {
  const offsets = new Set<number>();
  const breaker = new LineBreaker(text);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) offsets.add(next.position);
  for (const run of text.matchAll(UNSPACED)) {
    let offset = run.index;
    for (const word of segments(run[0], "word")) {
      if (offset > run.index && STARTS_WORD.test(word)) offsets.add(offset);
      offset += word.length;
    }
  }
  return [...offsets].sort((a, b) => a - b);
}
