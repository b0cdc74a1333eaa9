import { expect } from "vitest";
import { scan } from "../../receipt/paper.ts";
import { box, DOTS, fed, lines, picture, print, runs } from "../streams.ts";

const EAN8 = "1D 6B 44 07 '1234567'";
/** 67 modules of three dots. */
const EAN8_WIDTH = 201;
const scanned = async (source: string) => scan(await picture(`1B 61 01 1D 77 02 0A ${source} 0A`));
const thicknesses = async (source: string) =>
  [...new Set((await runs(source)).map(([start, end]) => end - start))].sort((a, b) => a - b);

function captions(source: string) {
  const marks = print(source).slips[0].strips.flatMap((strip) => strip.marks);
  return marks.filter(({ ink }) => ink.caption).map(({ ink, y, height }) => [ink.glyphs.join(""), y, height]);
}

export const BARCODES = {
  "GS k": {
    async "prints all nine systems so that a scanner reads them, adding check digits"() {
      // The scanner gives every UPC number as EAN-13.
      const systems = [
        ["41 0B '03600029145'", "0036000291452"],
        ["42 0B '04210000526'", "0042100005264"],
        ["43 0C '400638133393'", "4006381333931"],
        ["44 07 '9638507'", "96385074"],
        ["45 07 'AB-12 .'", "AB-12 ."],
        ["46 06 '123456'", "123456"],
        ["47 07 'A40156B'", "A40156B"],
        ["48 06 'Code93'", "Code93"],
        ["49 0A 7B 42 4E 6F 2E 7B 43 0C 22 38", "No.123456"],
      ];
      for (const [code, text] of systems) expect(await scanned(`1D 6B ${code}`)).toEqual([text]);
    },
    async "takes the older form, which ends in NUL or at the system's full length"() {
      expect(await scanned("1D 6B 04 'TILL' 00")).toEqual(["TILL"]);
      expect(await scanned("1D 6B 05 '1234567' 00")).toEqual(["123456"]);
      expect(print("1D 6B 03 '96385074rest' 0A").slips).toMatchObject([
        { items: [{ text: "96385074" }], lines: ["rest"] },
      ]);
    },
    async "shifts, switches sets and spells a brace in CODE128"() {
      expect(await scanned("1D 6B 49 0B '{AA{Sb{B{{c'")).toEqual(["Ab{c"]);
    },
    "takes the data as text when n is out of range, or in mid-line"() {
      expect(lines("1D 6B 43 03 '123' 0A")).toEqual(["123"]);
      expect(lines("'a' 1D 6B 04 'BC' 00 0A")).toEqual(["aBC"]);
    },
    async "only feeds at a character out of range, and takes what follows as text"() {
      for (const code of ["1D 6B 45 05 'ABcDE'", "1D 6B 04 'ABcDE' 00", "1D 6B 46 05 '12xDE'"]) {
        expect(print(`${code} 0A`).slips).toMatchObject([{ items: [], lines: ["DE"] }]);
      }
      expect(await fed("1D 6B 45 01 'c'")).toBe(162);
    },
    async "only feeds when it is wider than the area"() {
      const narrow = `${DOTS} 1D 57 C8 00 ${EAN8}`;
      expect([await box(narrow), await fed(narrow)]).toEqual([undefined, 162]);
    },
    async "heeds no print mode but upside-down, and feeds its own height"() {
      expect(await box(`1D 21 11 1D 42 01 1B 7B 01 ${EAN8}`)).toEqual([576 - EAN8_WIDTH, 0, EAN8_WIDTH, 162]);
      expect(await fed(`1B 33 FF 1D 68 0A ${EAN8}`)).toBe(10);
    },
    async "moves past itself on a page"() {
      expect(await box(`1B 4C ${EAN8} ${EAN8} 0C`)).toEqual([0, 0, 2 * EAN8_WIDTH, 162]);
    },
  },
  "GS h": {
    async "sets the height in dots, 162 by default, and ignores 0"() {
      expect(await box(EAN8)).toEqual([0, 0, EAN8_WIDTH, 162]);
      expect(await box(`1D 68 32 1D 68 00 ${EAN8}`)).toEqual([0, 0, EAN8_WIDTH, 50]);
    },
  },
  "GS w": {
    async "sets the module of multi-level codes, and ignores 7"() {
      expect(await box(`1D 77 06 1D 77 07 ${EAN8}`)).toEqual([0, 0, 402, 162]);
    },
    async "sets thin and thick bars by the manual's table"() {
      const millimetres = { 2: [0.25, 0.625], 3: [0.375, 1], 4: [0.5, 1.25], 5: [0.625, 1.625], 6: [0.75, 1.875] };
      for (const [n, widths] of Object.entries(millimetres)) {
        for (const code of ["45 01 'A'", "46 02 '12'", "47 03 'A1B'"]) {
          expect(await thicknesses(`1D 77 0${n} 1D 6B ${code}`)).toEqual(widths.map((mm) => mm * 8));
        }
      }
    },
  },
  "GS H": {
    "prints the text above, below, on both sides or not at all"() {
      const sides = (n: string) => captions(`1D 48 ${n} ${EAN8}`).map(([, y]) => (y === 0 ? "above" : "below"));
      expect(["00", "31", "02", "33"].map(sides)).toEqual([[], ["above"], ["below"], ["above", "below"]]);
      expect(captions(`1D 48 02 ${EAN8}`)[0][0]).toBe("12345670");
    },
    "marks CODE93's start, stop and control characters"() {
      expect(captions("1D 48 02 1D 6B 48 03 'a' 0D 'b'")[0][0]).toBe("□a■Mb□");
    },
  },
  "GS f": {
    "picks that text's font, which GS ! and ESC M do not change"() {
      const height = (modes: string) => captions(`${modes} 1D 48 02 ${EAN8}`)[0][2];
      expect(["1D 66 31", "1D 66 01 1D 66 00", "1B 4D 01 1D 21 11"].map(height)).toEqual([17, 24, 24]);
    },
  },
};
