import bidiFactory from "bidi-js";

export type Direction = "ltr" | "rtl";

const bidi = bidiFactory();

const MAY_RUN_LEFTWARD =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const STAND_INS: Record<string, string> = { L: "a", R: "א", AL: "ا", EN: "1", AN: "١", NSM: "\u0300", BN: "\u200d" };
/** Nine digits or more, in groups, after a plus or from a zero. */
const PHONE_NUMBER = /(?<![\p{Nd}.,:])(?:\+\p{Nd}|\(?[0٠۰])(?:[ \u00a0()-]{0,2}\p{Nd}){8,14}(?![.,:]?\p{Nd})/gu;

/** bidi-js reads UTF-16 units, so it would take an emoji for two Latin letters. */
function withoutSurrogates(text: string): string {
  return text.replace(ASTRAL, (character) => (STAND_INS[bidi.getBidiCharTypeName(character)] ?? "*").repeat(2));
}

/** The direction of a paragraph's first letter. */
export function direction(paragraph: string): Direction {
  if (!MAY_RUN_LEFTWARD.test(paragraph)) return "ltr";
  return bidi.getEmbeddingLevels(withoutSurrogates(paragraph)).paragraphs[0]?.level ? "rtl" : "ltr";
}

/** The embedding level of each UTF-16 unit of a line. Odd levels run from right to left. */
export function embeddingLevels(line: string, base: Direction): Uint8Array {
  if (base === "ltr" && !MAY_RUN_LEFTWARD.test(line)) return new Uint8Array(line.length);
  // The algorithm would put a phone number's groups in reverse order, and a driver would call a stranger.
  const joined = withoutSurrogates(line).replace(PHONE_NUMBER, (number) => "1".repeat(number.length));
  return bidi.getEmbeddingLevels(joined, base).levels;
}

/** Puts runs in order from left to right: rule L2 of the bidi algorithm. */
export function visualOrder<Run extends { level: number }>(runs: Run[], level = 0): Run[] {
  if (runs.every((run) => run.level === level)) return level % 2 ? runs.toReversed() : runs;
  const groups: Run[][] = [];
  for (let start = 0; start < runs.length; ) {
    let end = start;
    while ((runs[end]?.level ?? level) > level) end++;
    groups.push(end > start ? visualOrder(runs.slice(start, end), level + 1) : runs.slice(start, ++end));
    start = end;
  }
  return (level % 2 ? groups.reverse() : groups).flat();
}
