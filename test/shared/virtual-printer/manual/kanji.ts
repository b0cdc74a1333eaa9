import { expect } from "vitest";
import { BLOCK, box, DOTS, lines, rows, runs } from "../streams.ts";

/** Defines FE A1 as a solid cell, and selects Kanji mode. */
const KANJI_MODE = "1C 32 FE A1 FF*72 1C 26";
const SOLID = "FE A1";
const SPACE = "A1 A1";

export const KANJI = {
  "FS &": {
    "reads two bytes as one character, in the model's encoding"() {
      expect(lines("1C 26 'a' D6 D0 CE C4 0A", "code-soft-80-gb18030")).toEqual(["a中文"]);
      expect(lines("1C 26 A4 A4 A4 E5 0A", "code-soft-80-big5")).toEqual(["中文"]);
      expect(lines("1C 26 93 FA 96 7B B1 0A", "code-soft-80-shift-jis")).toEqual(["日本ｱ"]);
      expect(lines("1C 26 C7 D1 B1 DB 0A", "code-soft-80-euc-kr")).toEqual(["한글"]);
    },
    "reads pairs of ASCII bytes once FS C has chosen JIS"() {
      expect(lines("1C 43 00 1C 26 46 7C 4B 5C 1C 2E 'F|' 0A", "code-soft-80-shift-jis")).toEqual(["日本F|"]);
    },
    "fits 24 of them on a line"() {
      expect(lines(`1C 26 ${"D6 D0 ".repeat(25)} 0A`).map((line) => line.length)).toEqual([24, 1]);
    },
  },
  "FS .": {
    "goes back to single bytes"() {
      expect(lines("D6 D0 1C 2E D6 D0 0A", "code-soft-80-gb18030")).toEqual(["中╓╨"]);
    },
  },
  "FS !": {
    async "doubles the width or height of Kanji, and of nothing else"() {
      expect(await box(`${KANJI_MODE} 1C 21 04 ${SOLID} 0A`)).toEqual([0, 0, 48, 24]);
      expect(await box(`${KANJI_MODE} 1C 21 08 ${SOLID} 0A`)).toEqual([0, 0, 24, 48]);
      expect(await box(`1C 21 0C ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
    },
    async "underlines at the thickness that FS - last chose"() {
      expect(await box(`1C 26 1C 2D 02 1C 2D 00 1C 21 80 ${SPACE} 0A`)).toEqual([0, 22, 24, 2]);
    },
  },
  "FS -": {
    async "underlines Kanji with their spacing, and nothing else"() {
      expect(await box(`${DOTS} 1C 26 1C 53 02 03 1C 2D 31 ${SPACE} ' ' 1C 2D 30 ${SPACE} 0A`)).toEqual([0, 23, 29, 1]);
    },
  },
  "FS 2": {
    async "defines a character of 24 columns of three bytes"() {
      expect(await rows("1C 32 FE A2 C0 00 00 80 00*68 1C 26 FE A2 0A")).toEqual(["##", "#."]);
      expect(await box("1C 32 EC 40 00*71 01 1C 26 EC 40 0A", "code-soft-80-shift-jis")).toEqual([23, 23, 1, 1]);
    },
    async "leaves the others blank"() {
      expect(await box(`${KANJI_MODE} FE A2 ${SOLID} 0A`)).toEqual([24, 0, 24, 24]);
    },
  },
  "FS S": {
    async "puts space on both sides, doubled at double width"() {
      const spaced = `${DOTS} ${KANJI_MODE} 1C 53 03 05`;
      expect((await runs(`${spaced} ${SOLID} ${SOLID} 0A`)).flat()).toEqual([3, 27, 35, 59]);
      expect((await runs(`${spaced} 1C 21 04 ${SOLID} ${SOLID} 0A`)).flat()).toEqual([6, 54, 70, 118]);
    },
    async "is apart from ESC SP"() {
      expect(await box(`${KANJI_MODE} 1B 20 20 ${SOLID} ${SOLID} 0A`)).toEqual([0, 0, 48, 24]);
      expect(await box(`1C 53 09 09 ${BLOCK} ${BLOCK} 0A`)).toEqual([0, 0, 24, 24]);
    },
  },
  "FS W": {
    async "prints Kanji at four times the size, until FS W, FS ! or GS ! says otherwise"() {
      expect(await box(`${KANJI_MODE} 1C 57 01 ${SOLID} 0A`)).toEqual([0, 0, 48, 48]);
      for (const undo of ["1C 57 02", "1C 21 00", "1D 21 00"]) {
        expect(await box(`${KANJI_MODE} 1C 57 01 ${undo} ${SOLID} 0A`)).toEqual([0, 0, 24, 24]);
      }
    },
  },
};
