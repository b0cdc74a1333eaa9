import { expect } from "vitest";
import { BLOCK, box, DOTS, fed, LINE, lines, rows, runs } from "../streams.ts";
import { HOOK } from "./text.ts";

const starts = async (source: string) => (await runs(source)).map(([start]) => start);

export const POSITION = {
  HT: {
    async "moves to every eighth column"() {
      expect(await starts(`${BLOCK} 09 ${BLOCK} 09 09 ${BLOCK} 0A`)).toEqual([0, 96, 288]);
    },
    async "is ignored past the last tab"() {
      expect(await box(`1B 44 02 00 09 09 ${BLOCK} 0A`)).toEqual([24, 0, 12, 24]);
    },
    async "stops past the area's edge, and from there tabs on the next line"() {
      expect(await box(`${DOTS} 1D 57 96 00 09 09 ${BLOCK} 0A`)).toEqual([0, LINE, 12, 24]);
      expect(await box(`${DOTS} 1D 57 96 00 09 09 09 ${BLOCK} 0A`)).toEqual([96, LINE, 12, 24]);
    },
  },
  LF: {
    async "prints the line, feeds one line and goes back to the start"() {
      expect(lines("'one' 0A 'two'")).toEqual(["one"]);
      expect(await box(`'  ' 0A ${BLOCK} 0A`)).toEqual([0, LINE, 12, 24]);
    },
    async "feeds no less than the line is tall"() {
      expect(await fed("1D 21 02 'A' 0A")).toBe(72);
    },
    async "adds no blank line after a line that is just full"() {
      expect(await fed("58*48 0A")).toBe(LINE);
    },
  },
  "ESC D": {
    async "sets tabs in the width that characters have at the time"() {
      expect(await starts(`${DOTS} 1B 20 02 1B 21 20 1B 44 02 05 00 1B 21 00 09 ${BLOCK} 09 ${BLOCK} 0A`)).toEqual([
        56, 140,
      ]);
    },
    "cancels every tab when empty"() {
      expect(lines("1B 44 00 'a' 09 'b' 0A")).toEqual(["ab"]);
    },
    "ends at a column that does not rise, or after 32"() {
      expect(lines("1B 44 04 04 'a' 09 'b' 0A")).toEqual(["a   b"]);
      const columns = Array.from({ length: 32 }, (_, i) => (i + 1).toString(16).padStart(2, "0").toUpperCase());
      expect(lines(`1B 44 ${columns.join(" ")} 'xy' 0A`)).toEqual(["xy"]);
    },
  },
  "ESC $": {
    async "counts from the margin, in units of 1/180 inch"() {
      expect(await starts(`1B 24 68 01 ${BLOCK} 0A`)).toEqual([406]);
      expect(await starts(`${DOTS} 1D 4C 14 00 1B 24 64 00 ${BLOCK} 1B 24 0A 00 ${BLOCK} 0A`)).toEqual([30, 120]);
    },
    async "ignores a place outside the area"() {
      expect(await starts(`${DOTS} ' ' 1B 24 41 02 ${BLOCK} 0A`)).toEqual([12]);
    },
  },
  "ESC \\": {
    async "moves right, or left by the complement of 65536"() {
      expect(await starts(`${DOTS} 1B 5C 64 00 ${BLOCK} 1B 5C CE FF ${BLOCK} 0A`)).toEqual([62, 100]);
    },
    async "ignores a move out of the area"() {
      expect(await starts(`${DOTS} ' ' 1B 5C F0 FF 1B 5C 40 02 ${BLOCK} 0A`)).toEqual([12]);
    },
  },
  "ESC 2": {
    async "goes back to 1/6 inch"() {
      expect(await fed("1B 33 FF 1B 32 0A")).toBe(LINE);
    },
  },
  "ESC 3": {
    async "sets the spacing in units of 1/360 inch, and keeps it when the unit changes"() {
      expect(await fed("1B 33 B4 1D 50 01 01 0A 0A")).toBe(202);
    },
    async "feeds at most 40 inches"() {
      expect(await fed("1D 50 01 01 1B 33 FF 0A")).toBe(40 * 203);
    },
    async "is set apart for page mode"() {
      expect(await fed("1B 4C 1B 33 FF 1B 53 0A")).toBe(LINE);
      expect(await box(`1B 33 FF 1B 4C ${BLOCK} 0A ${BLOCK} 0C`)).toEqual([0, 0, 12, LINE + 24]);
    },
  },
  "ESC J": {
    async "prints, feeds that once, and goes back to the start"() {
      expect(await box(`' ' 1B 4A B4 ${BLOCK} 0A`)).toEqual([0, 101, 12, 24]);
      expect(await fed("1B 4A B4 0A")).toBe(101 + LINE);
    },
  },
  "ESC d": {
    async "prints and feeds whole lines, at most 40 inches"() {
      expect(await box(`' ' 1B 64 03 ${BLOCK} 0A`)).toEqual([0, 3 * LINE, 12, 24]);
      expect(lines("'a' 1B 64 00")).toEqual(["a"]);
      expect(await fed("1B 64 FF")).toBe(40 * 203);
    },
  },
  "ESC a": {
    async "aligns the line in the printing area"() {
      expect(await starts(`1B 61 01 ${BLOCK} 0A`)).toEqual([282]);
      expect(await starts(`${DOTS} 1D 4C 0A 00 1D 57 64 00 1B 61 32 ${BLOCK} 0A`)).toEqual([98]);
    },
    async "counts skipped space as part of the line"() {
      expect(await starts(`1B 61 02 ${BLOCK} 09 0A`)).toEqual([480]);
    },
    async "is ignored in mid-line, and has no effect on a page"() {
      expect(await starts(`' ' 1B 61 02 ${BLOCK} 0A`)).toEqual([12]);
      expect(await starts(`1B 4C 1B 61 02 ${BLOCK} 0C`)).toEqual([0]);
      expect(await starts(`1B 4C 1B 61 02 1B 53 ${BLOCK} 0A`)).toEqual([564]);
    },
  },
  "ESC {": {
    async "turns the whole line over"() {
      expect(await rows(`${HOOK} 1B 25 01 1B 7B 01 'A' 0A`)).toEqual([".#", ".#", "##"]);
      expect(await box(`1B 7B 01 ' ' ${BLOCK} 0A`)).toEqual([552, 0, 12, 24]);
    },
    async "is ignored in mid-line, and has no effect on a page"() {
      expect(await starts(`' ' 1B 7B 01 ${BLOCK} 0A`)).toEqual([12]);
      expect(await starts(`1B 7B 01 1B 4C ${BLOCK} 0C`)).toEqual([0]);
    },
  },
  "GS L": {
    async "moves each line's start, and leaves less room"() {
      expect(await box(`1D 4C B4 00 ${BLOCK} 0A ${BLOCK} 0A`)).toEqual([203, 0, 12, LINE + 24]);
      expect(lines(`${DOTS} 1D 4C 1C 02 'abcd' 0A`)).toEqual(["abc", "d"]);
    },
    async "gives way when it leaves no room for one character"() {
      expect(await starts(`1D 4C FF FF ${BLOCK} 0A`)).toEqual([564]);
    },
    async "is ignored in mid-line, and has no effect on a page"() {
      expect(await starts(`' ' 1D 4C 64 00 ${BLOCK} 0A`)).toEqual([12]);
      expect(await starts(`1D 4C 64 00 1B 4C ${BLOCK} 0C`)).toEqual([0]);
    },
  },
  "GS W": {
    "wraps lines at the width, but always takes one character"() {
      expect(lines(`${DOTS} 1D 57 24 00 'abcd' 0A 1D 57 01 00 'ef' 0A`)).toEqual(["abc", "d", "e", "f"]);
    },
    "is ignored in mid-line, and is cut to the paper"() {
      expect(lines("'a' 1D 57 01 00 'b' 0A")).toEqual(["ab"]);
      expect(lines("1D 57 FF FF 58*33 0A", "code-soft-58").map((line) => line.length)).toEqual([32, 1]);
    },
  },
  "GS P": {
    async "sets both units, and 0 restores a default"() {
      expect(await box(`1D 50 01 02 1B 4A 01 1B 24 02 00 ${BLOCK} 0A`)).toEqual([406, 101, 12, 24]);
      expect(await box(`1D 50 01 01 1D 50 00 00 1B 4A B4 1B 24 B4 00 ${BLOCK} 0A`)).toEqual([203, 101, 12, 24]);
    },
  },
};
