// Makes users' text safe to print: whatever it holds, it stays text.
import type { CharacterSet } from "./character-set.ts";

/** Printable Latin and currency signs, which most receipts consist of, need no cleaning. */
const NOT_PLAIN = /[^\n -~\u00a0-\u00ac\u00ae-\u017f\u20ac]/;
const LINE_ENDS = /\r\n?|[\u0085\u2028\u2029]/g;
const CONTROLS = /[^\P{Cc}\t\n]/gu;
const NO_BREAK_SPACES = /[\u2007\u202f]/g;
const ODD_SPACES = /[\u2000-\u2006\u2008-\u200a\u205f]/g;
const LONE_SURROGATES = /\p{Cs}/gu;
/** No script stacks this many marks, and a pile of them would make one line as tall as a page. */
const PILED_MARKS = /(\p{M}{8})\p{M}+/gu;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const TAB_COLUMNS = 8;

/** Stand-ins that read the same, so that a curly quote alone does not cause a line to be drawn. */
const STAND_INS: Record<string, string> = {
  "‘": "'",
  "’": "'",
  "‚": ",",
  "′": "'",
  "“": '"',
  "”": '"',
  "„": '"',
  "″": '"',
  "‐": "-",
  "‑": "-",
  "‒": "-",
  "–": "-",
  "—": "-",
  "−": "-",
  "…": "...",
};
const HAS_STAND_IN = new RegExp(`[${Object.keys(STAND_INS).join("")}]`, "g");

export function isPlainLine(text: string): boolean {
  return !NOT_PLAIN.test(text) && !text.includes("\n");
}

export function hasControls(text: string): boolean {
  return NOT_PLAIN.test(text) && text.replace(LINE_ENDS, "").search(CONTROLS) >= 0;
}

export function cleanText(text: string, characters: CharacterSet): string {
  if (!NOT_PLAIN.test(text)) return text;
  const clean = expandTabs(
    text
      .replace(LINE_ENDS, "\n")
      .replace(CONTROLS, "")
      .replace(LONE_SURROGATES, "\ufffd")
      .replace(/[\u00ad\ufeff]/g, "")
      .replace(NO_BREAK_SPACES, "\u00a0")
      .replace(ODD_SPACES, " ")
      .replace(PILED_MARKS, "$1")
      .normalize("NFC"),
  );
  const simpler = clean
    .replace(INVISIBLE, (character) => (character === "\ufe0f" ? character : ""))
    .replace(HAS_STAND_IN, (mark) => (characters.isSingleByte(mark.charCodeAt(0)) ? mark : (STAND_INS[mark] ?? mark)));
  return characters.countKanji(simpler) >= 0 ? simpler : clean;
}

function expandTabs(text: string): string {
  if (!text.includes("\t")) return text;
  const toStop = (line: string, part: string) => line + " ".repeat(TAB_COLUMNS - (line.length % TAB_COLUMNS)) + part;
  return text.replace(/.+/g, (line) => line.split("\t").reduce(toStop));
}
