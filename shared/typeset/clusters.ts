/** A character with the marks, joiners and modifiers that must come from the same font. */
const CLUSTER =
  /\p{RI}\p{RI}|.(?:[\p{M}\p{Emoji_Modifier}\u200c\u0e33\u0eb3\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic}?){0,30}/gsu;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}\p{Zl}\p{Zp}]/gu;

/** No language puts this many on one letter, and each can make the line taller. */
const SURPLUS_MARKS = /([\p{M}\p{Default_Ignorable_Code_Point}]{12})[\p{M}\p{Default_Ignorable_Code_Point}]+/gu;

/** Text in the form in which fonts have it: Hangul as syllables, accents with their letters. */
export function composed(text: string): string {
  return text.replace(SURPLUS_MARKS, "$1").normalize("NFC");
}

export function clusters(text: string): string[] {
  return text.match(CLUSTER) ?? [];
}

/** The characters of a cluster that need a glyph. */
export function visible(cluster: string): string[] {
  return [...cluster.replace(INVISIBLE, "")];
}
