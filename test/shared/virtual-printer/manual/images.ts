import { expect } from "vitest";
import { connectTo } from "../../../support/print-out.ts";
import { BLOCK, box, bytes, DOTS, device, fed, lines, print, rows } from "../streams.ts";
import { HOOK_ROWS } from "./text.ts";

/** Eight columns of one byte. */
const HOOK_COLUMNS = "E0 80 00*6";
const DOWNLOAD = `1D 2A 01 01 ${HOOK_COLUMNS}`;
const STORE_TWO = `1C 71 02 01 00 01 00 ${HOOK_COLUMNS} 02 00 01 00 FF*16`;
const EVERY_MODE = "1B 21 B8 1D 42 01 1B 56 01";
const TURNED_OVER = [".#", ".#", "##"];

function storedWidths(definition: string) {
  const { send, clock, printer } = device();
  send(definition);
  clock.pass(5000);
  send("0A 1C 70 01 00 1C 70 02 00");
  return printer.slips.flatMap((slip) => slip.items).map((item) => item.width);
}

export const IMAGES = {
  "ESC *": {
    async "prints columns at each of the four densities"() {
      expect(await rows("1B 2A 21 02 00 E0 00 00 80 00 00 0A")).toEqual(HOOK_ROWS);
      expect(await box("1B 2A 20 01 00 00 00 01 0A")).toEqual([0, 23, 2, 1]);
      expect(await box("1B 2A 01 01 00 40 0A")).toEqual([0, 3, 1, 3]);
      expect(await box("1B 2A 00 01 00 40 0A")).toEqual([0, 3, 2, 3]);
    },
    async "shares its line with text, and drops what passes the paper's edge"() {
      expect(await box(`${BLOCK} 1B 2A 21 02 00 FF*6 ${BLOCK} 0A`)).toEqual([0, 0, 26, 24]);
      expect(await box("1B 2A 01 00 03 FF*768 0A")).toEqual([0, 0, 576, 24]);
    },
    async "widens a narrow area, and then takes from the margin"() {
      expect(await box(`${DOTS} 1D 4C 64 00 1D 57 0A 00 1B 2A 01 C8 00 FF*200 0A`)).toEqual([100, 0, 200, 24]);
      expect(await box(`${DOTS} 1D 4C F4 01 1B 2A 01 C8 00 FF*200 0A`)).toEqual([376, 0, 200, 24]);
    },
    async "heeds no print mode but upside-down"() {
      expect(await rows(`${EVERY_MODE} 1B 7B 01 1B 2A 21 02 00 E0 00 00 80 00 00 0A`)).toEqual(TURNED_OVER);
    },
    "takes what follows a wrong m as normal data"() {
      expect(lines("1B 2A 02 'abc' 0A")).toEqual(["abc"]);
    },
  },
  "GS v 0": {
    async "prints rows at each of the four scales, and feeds just their height"() {
      expect(await rows("1D 76 30 00 01 00 03 00 C0 80 80")).toEqual(HOOK_ROWS);
      expect(await box("1D 76 30 31 01 00 01 00 80")).toEqual([0, 0, 2, 1]);
      expect(await box("1D 76 30 02 01 00 01 00 80")).toEqual([0, 0, 1, 2]);
      expect(await fed("1D 76 30 03 01 00 03 00 C0 80 80")).toBe(6);
    },
    async "follows the margin, the position and the justification, and drops what passes the area"() {
      expect(await box(`${DOTS} 1D 4C 05 00 09 1D 76 30 00 01 00 01 00 FF`)).toEqual([101, 0, 8, 1]);
      expect(await box("1B 61 01 1D 76 30 00 02 00 01 00 FF FF")).toEqual([280, 0, 16, 1]);
      expect(await box(`${DOTS} 1D 57 0B 00 1D 76 30 00 04 00 01 00 FF*4`)).toEqual([0, 0, 11, 1]);
    },
    async "heeds no print mode, not even upside-down"() {
      expect(await rows(`${EVERY_MODE} 1B 7B 01 1D 76 30 00 01 00 03 00 C0 80 80`)).toEqual(HOOK_ROWS);
    },
    async "prints nothing in mid-line or on a page"() {
      expect(await box("' ' 1D 76 30 00 01 00 01 00 FF 0A")).toBeUndefined();
      expect(await box("1B 4C 1D 76 30 00 01 00 01 00 FF 0C")).toBeUndefined();
    },
    "ends a macro definition and clears it"() {
      expect(lines("1D 3A 'a' 0A 1D 76 30 00 01 00 01 00 FF 1D 5E 01 00 00")).toEqual(["a"]);
    },
  },
  "GS *": {
    async "defines x × 8 columns of y bytes, and prints nothing"() {
      expect(await box("1D 2A 01 02 00 00 00 01 00*12 1D 2F 00")).toEqual([1, 15, 1, 1]);
      expect(await fed(DOWNLOAD)).toBe(0);
    },
    async "is disabled when x × y is over 1536, and cleared by ESC @"() {
      expect(lines("1D 2A 21 30 'abc' 0A")).toEqual(["abc"]);
      expect(await box(`${DOWNLOAD} 1B 40 1D 2F 00`)).toBeUndefined();
    },
  },
  "GS /": {
    async "prints the downloaded image at each scale, as often as asked"() {
      expect(await rows(`${DOWNLOAD} 1D 2F 30`)).toEqual(HOOK_ROWS);
      expect(await box(`${DOWNLOAD} 1D 2F 01`)).toEqual([0, 0, 4, 3]);
      expect(await box(`${DOWNLOAD} 1D 2F 02`)).toEqual([0, 0, 2, 6]);
      expect(await fed(`${DOWNLOAD} 1D 2F 33 1D 2F 00`)).toBe(24);
    },
    async "heeds no print mode but upside-down, works on a page, and is ignored in mid-line"() {
      expect(await rows(`${DOWNLOAD} ${EVERY_MODE} 1B 7B 01 1D 2F 00`)).toEqual(TURNED_OVER);
      expect(await rows(`${DOWNLOAD} 1B 4C 1D 2F 00 0C`)).toEqual(HOOK_ROWS);
      expect(await box(`${DOWNLOAD} ' ' 1D 2F 00 0A`)).toBeUndefined();
    },
  },
  "FS q": {
    "stores images that outlast ESC @ and the power"() {
      const { send, clock, printer } = device();
      send(STORE_TWO);
      clock.pass(5000);
      printer.powerCycle();
      connectTo(printer).send(bytes("1B 40 1C 70 02 00"));
      expect(printer.slips[0].items).toEqual([{ kind: "image", width: 16, height: 8 }]);
    },
    async "replaces every earlier image"() {
      expect(await box(`${STORE_TWO} 1C 71 01 01 00 01 00 FF*8 1C 70 02 00`)).toBeUndefined();
    },
    "resets the printer, and loses what is sent meanwhile"() {
      const { send, clock, paper } = device();
      expect(send(`1B 74 11 1D 3A 'macro' 0A ${STORE_TWO} 'lost' 0A`)).toEqual([]);
      expect(send("10 04 01")).toEqual([]);
      clock.pass(5000);
      send("1D 5E 01 00 00 86 0A");
      clock.pass(5000);
      expect(paper()).toEqual(["macro", "å"]);
    },
    "keeps the images before one that is out of range or overfills 64 KB"() {
      expect(storedWidths("1C 71 02 01 00 01 00 FF*8 00 04 01 00")).toEqual([8]);
      expect(storedWidths("1C 71 02 01 00 01 00 FF*8 40 00 80 00")).toEqual([8]);
      expect(storedWidths("1C 71 01 01 00 21 01")).toEqual([]);
    },
    "does nothing in mid-line or on a page"() {
      expect([print(`'a' ${STORE_TWO}`).flashWrites, print(`1B 4C ${STORE_TWO}`).flashWrites]).toEqual([0, 0]);
    },
  },
  "FS p": {
    async "prints a stored image at each scale, and feeds just its height"() {
      expect(await rows(`${STORE_TWO} 1C 70 01 00`)).toEqual(HOOK_ROWS);
      expect(await box(`${STORE_TWO} 1C 70 02 31`)).toEqual([0, 0, 32, 8]);
      expect(await fed(`${STORE_TWO} 1C 70 02 02`)).toBe(16);
      expect(await rows(`${STORE_TWO} ${EVERY_MODE} 1B 7B 01 1C 70 01 00`)).toEqual(TURNED_OVER);
    },
    async "does nothing for an unknown image, in mid-line or on a page"() {
      for (const rest of ["1C 70 03 00", "' ' 1C 70 01 00 0A", "1B 4C 1C 70 01 00 0C"]) {
        expect(await box(`${STORE_TWO} ${rest}`)).toBeUndefined();
      }
    },
  },
};
