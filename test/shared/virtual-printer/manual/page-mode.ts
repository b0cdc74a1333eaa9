import { expect } from "vitest";
import { BLOCK, box, DOTS, fed, lines, print, rows } from "../streams.ts";
import { HOOK } from "./text.ts";

/** A page with an area at 20, 10 that is 200 dots wide and 100 high. */
const PAGE = `${DOTS} 1B 4C 1B 57 14 00 0A 00 C8 00 64 00`;
/** A bit image of 1 by 24 dots, which stands on the baseline. */
const STROKE = "1B 2A 21 01 00 FF FF FF";
/** 1662/360 inch. */
const FULL_PAGE = 937;

export const PAGE_MODE = {
  "ESC L": {
    "holds lines back until the page is printed"() {
      expect(lines("1B 4C 'a' 0A 'b' 0A")).toEqual([]);
      expect(lines("1B 4C 'a' 0A 1B 4C 'b' 0A 0C")).toEqual(["a", "b"]);
    },
    "is ignored in mid-line, and ended by ESC @"() {
      expect(lines("'a' 1B 4C 'b' 0A")).toEqual(["ab"]);
      expect(lines("1B 4C 'a' 1B 40 'b' 0A")).toEqual(["b"]);
    },
  },
  FF: {
    async "prints the page, forgets it and its area, and does not cut"() {
      expect(await fed(`${PAGE} 'a' 0C`)).toBe(110);
      expect(await fed(`${PAGE} 0C 1B 4C 0C`)).toBe(110 + FULL_PAGE);
      expect(print(`${PAGE} 'a' 0C 'b' 0A 1B 4C 0C`).slips).toMatchObject([{ lines: ["a", "b"], cut: false }]);
    },
    "does nothing in standard mode"() {
      expect(lines("'a' 0C 'b' 0A")).toEqual(["ab"]);
    },
  },
  "ESC FF": {
    async "prints the page and keeps its data, area and position"() {
      expect(lines(`${PAGE} 'a' 1B 0C 'b' 1B 0C`)).toEqual(["a", "ab"]);
      expect(await fed(`${PAGE} 1B 0C 1B 0C`)).toBe(220);
    },
    "does nothing in standard mode"() {
      expect(lines("'a' 1B 0C")).toEqual([]);
    },
  },
  "ESC S": {
    async "drops the page and its area"() {
      expect(lines(`${PAGE} 'a' 0A 'b' 1B 53 'c' 0A`)).toEqual(["c"]);
      expect(await fed(`${PAGE} 1B 53 1B 4C 0C`)).toBe(FULL_PAGE);
    },
    "does nothing in standard mode"() {
      expect(lines("'a' 1B 53 'b' 0A")).toEqual(["ab"]);
    },
  },
  CAN: {
    async "erases the present area, with what earlier areas put there"() {
      expect(lines(`${PAGE} 'a' 0A 'b' 18 'c' 0C`)).toEqual(["c"]);
      expect(await box(`${PAGE} ${BLOCK} ${BLOCK} 1B 57 1A 00 00 00 64 00 64 00 18 0C`)).toEqual([20, 10, 6, 24]);
    },
    "does nothing in standard mode"() {
      expect(lines("'a' 18 'b' 0A")).toEqual(["ab"]);
    },
  },
  "ESC W": {
    async "places, wraps and clips what follows"() {
      expect(await box(`${PAGE} ${BLOCK} 0C`)).toEqual([20, 10, 12, 24]);
      expect(await box(`${PAGE} 1B 33 18 DB*200 0C`)).toEqual([20, 10, 192, 100]);
    },
    async "counts in 1/180 inch across and 1/360 down, and may be set in standard mode"() {
      expect(await box(`1B 57 B4 00 68 01 64 00 64 00 1B 4C ${BLOCK} 0C`)).toEqual([203, 203, 12, 24]);
      expect(await box(`1B 57 B4 00 68 01 64 00 64 00 ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
    },
    async "is cut to the printable area"() {
      expect(await box(`${DOTS} 1B 4C 1B 57 64 00 64 00 FF FF FF FF 1B 54 02 ${BLOCK} 0C`)).toEqual([564, 913, 12, 24]);
    },
    async "ignores an area that is empty or starts outside the page"() {
      for (const area of ["00 00 00 00 00 00 64 00", "00 03 00 00 64 00 64 00", "00 00 00 04 64 00 64 00"]) {
        expect(await box(`${PAGE} 1B 57 ${area} ${BLOCK} 0C`)).toEqual([20, 10, 12, 24]);
      }
    },
  },
  "ESC T": {
    async "starts from each corner of the area"() {
      expect(await box(`${PAGE} 1B 54 30 ${BLOCK} 0C`)).toEqual([20, 10, 12, 24]);
      expect(await box(`${PAGE} 1B 54 01 ${BLOCK} 0C`)).toEqual([20, 98, 24, 12]);
      expect(await box(`${PAGE} 1B 54 02 ${BLOCK} 0C`)).toEqual([208, 86, 12, 24]);
      expect(await box(`${PAGE} 1B 54 33 ${BLOCK} 0C`)).toEqual([196, 10, 24, 12]);
    },
    async "turns characters with the direction"() {
      const hook = (n: number) => rows(`${HOOK} 1B 25 01 ${PAGE} 1B 54 0${n} 'A' 0C`);
      expect([await hook(1), await hook(2), await hook(3)]).toEqual([
        ["#..", "###"],
        [".#", ".#", "##"],
        ["###", "..#"],
      ]);
    },
    async "swaps the motion units when it runs along the paper"() {
      expect(await box(`1B 4C 1B 54 03 1B 24 68 01 1D 24 B4 00 ${STROKE} 0C`)).toEqual([576 - 203, 203, 24, 1]);
    },
    async "does not affect standard mode"() {
      expect(await box(`1B 54 01 ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
    },
  },
  "GS $": {
    async "sets the baseline in the area, and stays where it is across"() {
      expect(await box(`${PAGE} ' ' 1D 24 3C 00 ${STROKE} 0C`)).toEqual([32, 46, 1, 24]);
    },
    async "is ignored outside the area, and in standard mode"() {
      expect(await box(`${PAGE} 1D 24 3C 00 1D 24 65 00 ${STROKE} 0C`)).toEqual([20, 46, 1, 24]);
      expect(await box(`1D 24 3C 00 ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
    },
  },
  "GS \\": {
    async "moves down, or up by the complement of 65536"() {
      expect(await box(`${PAGE} 1D 24 3C 00 1D 5C 0A 00 ${STROKE} 0C`)).toEqual([20, 56, 1, 24]);
      expect(await box(`${PAGE} 1D 24 3C 00 1D 5C F6 FF ${STROKE} 0C`)).toEqual([20, 36, 1, 24]);
    },
    async "is ignored outside the area, and in standard mode"() {
      expect(await box(`${PAGE} 1D 24 3C 00 1D 5C 00 FF 1D 5C 32 00 ${STROKE} 0C`)).toEqual([20, 46, 1, 24]);
      expect(await box(`1D 5C 3C 00 ${BLOCK} 0A`)).toEqual([0, 0, 12, 24]);
    },
  },
};
