import { expect } from "vitest";
import { BLOCK, box, DOTS, lines, rows, runs } from "../streams.ts";

/** Defines "A" as a hook: three dots down, and one beside the top. */
export const HOOK = "1B 26 03 41 41 02 E0 00 00 80 00 00";
export const HOOK_ROWS = ["##", "#.", "#."];
const OWN = "1B 25 01";

export const TEXT = {
  "ESC SP": {
    async "puts space right of each character, in units of 1/180 inch"() {
      expect((await runs(`1B 20 12 ${BLOCK} ${BLOCK} 0A`)).flat()).toEqual([0, 12, 32, 44]);
    },
    async "doubles with the width, and keeps its size when the unit changes"() {
      expect((await runs(`${DOTS} 1B 20 05 1D 50 0A 0A 1B 21 20 ${BLOCK} ${BLOCK} 0A`)).flat()).toEqual([
        0, 24, 34, 58,
      ]);
    },
    async "is at most 255/180 inch"() {
      expect((await runs(`1D 50 01 01 1B 20 FF 1B 4D 01 ${BLOCK} 1B 20 00 ${BLOCK} 0A`))[1][0]).toBe(9 + 287);
    },
    async "is set apart for page mode"() {
      expect(await box(`1B 20 12 1B 4C ${BLOCK} ${BLOCK} 0C`)).toEqual([0, 0, 24, 24]);
    },
  },
  "ESC !": {
    async "selects font B, double height and double width"() {
      expect(await box(`1B 21 00 ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
      expect(await box(`1B 21 01 ${BLOCK} 0A`)).toEqual([0, 0, 9, 17]);
      expect(await box(`1B 21 10 ${BLOCK} 0A`)).toEqual([0, 0, 12, 48]);
      expect(await box(`1B 21 20 ${BLOCK} 0A`)).toEqual([0, 0, 24, 24]);
      expect(await box(`1B 21 30 ${BLOCK} 0A`)).toEqual([0, 0, 24, 48]);
    },
    async "emphasizes, and underlines at the thickness that ESC - last chose"() {
      expect(await rows("1B 21 08 'H' 0A")).toEqual(await rows("1B 45 01 'H' 0A"));
      expect(await box("1B 2D 02 1B 2D 00 1B 21 80 ' ' 0A")).toEqual([0, 22, 12, 2]);
    },
    async "overrides an earlier ESC E, ESC - or GS !"() {
      expect(await rows("1B 45 01 1B 2D 01 1D 21 33 1B 21 00 'H' 0A")).toEqual(await rows("'H' 0A"));
    },
    async "does not enlarge Kanji"() {
      expect(await box("1C 26 1B 21 30 1D 42 01 A1 A1 0A")).toEqual([0, 0, 24, 24]);
    },
  },
  "ESC -": {
    async "underlines one or two dots thick at any size, spacing included"() {
      expect(await box("1B 2D 31 '  ' 0A")).toEqual([0, 23, 24, 1]);
      expect(await box(`${DOTS} 1B 20 03 1D 21 11 1B 2D 02 ' ' 0A`)).toEqual([0, 46, 30, 2]);
      expect(await box("1B 2D 01 1B 2D 30 ' ' 0A")).toBeUndefined();
    },
    async "leaves out tabs, turned characters and Kanji"() {
      expect((await runs("1B 2D 01 ' ' 09 ' ' 0A", 23)).flat()).toEqual([0, 12, 96, 108]);
      expect(await box("1B 2D 01 1B 56 01 ' ' 0A")).toBeUndefined();
      expect(await box("1B 2D 01 1C 26 A1 A1 0A")).toBeUndefined();
    },
  },
  "ESC E": {
    async "thickens strokes by its lowest bit"() {
      expect(await rows(`${HOOK} ${OWN} 1B 45 FF 'A' 0A`)).toEqual(["###", "##.", "##."]);
      expect(await rows(`${HOOK} ${OWN} 1B 45 01 1B 45 FE 'A' 0A`)).toEqual(HOOK_ROWS);
    },
  },
  "ESC G": {
    async "prints the same as emphasis, and is turned off apart from it"() {
      expect(await rows(`${HOOK} ${OWN} 1B 47 01 1B 45 00 'A' 0A`)).toEqual(["###", "##.", "##."]);
      expect(await rows(`${HOOK} ${OWN} 1B 47 01 1B 47 02 'A' 0A`)).toEqual(HOOK_ROWS);
    },
  },
  "ESC M": {
    "gives 48 columns in font A and 64 in font B"() {
      expect(lines("1B 4D 31 58*65 0A 1B 4D 00 58*49 0A").map((line) => line.length)).toEqual([64, 1, 48, 1]);
    },
    async "ignores a third font"() {
      expect(await box(`1B 4D 01 1B 4D 02 ${BLOCK} 0A`)).toEqual([0, 0, 9, 17]);
    },
  },
  "ESC R": {
    "swaps the national characters"() {
      const text = "'#$@[\\]{|}~' 0A";
      expect(lines(`1B 52 02 ${text} 1B 52 03 ${text} 1B 52 08 ${text} 1B 52 00 ${text}`)).toEqual([
        "#$§ÄÖÜäöüß",
        "£$@[\\]{|}~",
        "#$@[¥]{|}~",
        "#$@[\\]{|}~",
      ]);
    },
    "starts at 15 on the Simplified Chinese model"() {
      expect(lines("'$' 1B 52 00 '$' 0A", "code-soft-80-gb18030")).toEqual(["¥$"]);
    },
  },
  "ESC V": {
    async "turns each character a quarter clockwise"() {
      expect(await rows(`${HOOK} ${OWN} 1B 56 01 'A' 0A`)).toEqual(["###", "..#"]);
      expect(await rows(`${HOOK} ${OWN} 1B 56 31 1B 56 30 'A' 0A`)).toEqual(HOOK_ROWS);
    },
    async "makes double width enlarge along the paper"() {
      expect(await box(`1B 56 01 1B 21 20 ${BLOCK} 0A`)).toEqual([0, 0, 24, 24]);
    },
    async "waits for standard mode"() {
      expect(await rows(`${HOOK} ${OWN} 1B 4C 1B 56 01 'A' 0C`)).toEqual(HOOK_ROWS);
      expect(await box(`1B 4C 1B 56 01 1B 53 ${BLOCK} 0A`)).toEqual([0, 0, 24, 12]);
    },
  },
  "ESC t": {
    "picks the table for the upper half"() {
      const stream = "9B 1B 74 01 B1 1B 74 02 9B 1B 74 03 84 1B 74 04 84 1B 74 05 AF";
      expect(lines(`${stream} 1B 74 10 80 1B 74 11 86 1B 74 12 BD 1B 74 13 D5 0A`)).toEqual(["¢ｱøãÂ¤€ЖŻ€"]);
    },
    "does not guess a table that the manual only names"() {
      expect(lines("1B 74 07 'a' 80 0A")).toEqual(["a\ufffd"]);
    },
  },
  "GS !": {
    async "takes the width from bits 4 to 6 and the height from bits 0 to 2"() {
      expect(await box(`1D 21 72 ${BLOCK} 0A`)).toEqual([0, 0, 96, 72]);
      expect(await box("1C 26 1D 21 12 1D 42 01 A1 A1 0A")).toEqual([0, 0, 48, 72]);
    },
    async "ignores a size above 8"() {
      expect(await box(`1D 21 11 1D 21 80 1D 21 08 ${BLOCK} 0A`)).toEqual([0, 0, 24, 48]);
    },
    async "stands characters of different sizes on one baseline"() {
      const picture = await rows("'H' 1D 21 03 'H' 0A");
      const foot = (from: number) => picture.findLastIndex((row) => row.slice(from, from + 10).includes("#"));
      expect(foot(0)).toBe(foot(12));
    },
  },
  "GS B": {
    async "prints white on black, spacing included, but not tabs or the space between lines"() {
      expect((await runs(`${DOTS} 1B 20 04 1D 42 01 ' ' 09 ' ' 1D 42 02 ' ' 0A`)).flat()).toEqual([0, 16, 96, 112]);
      expect(await runs("1D 42 01 ' ' 0A ' ' 0A", 28)).toEqual([]);
      expect((await rows(`${HOOK} ${OWN} 1D 42 01 'A' 0A`))[1]).toBe(".###########");
    },
    async "hides the underline without cancelling it"() {
      expect(await box(`1B 2D 01 1D 42 01 ${BLOCK} 1D 42 00 ' ' 0A`)).toEqual([12, 23, 12, 1]);
    },
  },
  "ESC &": {
    async "defines characters in columns, with the high bit on top"() {
      expect(await rows(`${HOOK} ${OWN} 'A' 0A`)).toEqual(HOOK_ROWS);
      expect(await box(`1B 26 03 41 42 00 01 00 00 01 ${OWN} 'AB' 0A`)).toEqual([12, 23, 1, 1]);
    },
    async "keeps a set for each font, and uses 17 rows in font B"() {
      expect(lines(`${HOOK} ${OWN} 'A' 1B 4D 01 'A' 0A`)).toEqual(["\ufffcA"]);
      expect(await box(`1B 4D 01 1B 26 03 41 41 01 FF FF FF ${OWN} 'A' 0A`)).toEqual([0, 0, 1, 17]);
    },
    async "is cleared by ESC @ and GS *, and clears the downloaded image"() {
      expect(lines(`${HOOK} 1B 40 ${OWN} 'A' 0A ${HOOK} 1D 2A 01 01 FF*8 'A' 0A`)).toEqual(["A", "A"]);
      expect(await box(`1D 2A 01 01 FF*8 ${HOOK} 1D 2F 00`)).toBeUndefined();
    },
  },
  "ESC %": {
    "switches between defined and built-in characters"() {
      expect(lines(`${HOOK} 'A' 1B 25 03 'AB' 1B 25 02 'A' 0A`)).toEqual(["A\ufffcBA"]);
    },
  },
  "ESC ?": {
    "cancels one character, in the selected font only"() {
      expect(lines(`${HOOK} ${OWN} 1B 4D 01 1B 3F 41 1B 4D 00 1B 3F 42 'A' 1B 3F 41 'A' 0A`)).toEqual(["\ufffcA"]);
    },
  },
};
