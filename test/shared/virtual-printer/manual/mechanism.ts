import { expect } from "vitest";
import { BLOCK, box, device, fed, lines, print } from "../streams.ts";

/** 15 mm from the head to the blade. */
const BLADE = 119;
const MACRO = "1D 3A 'm' 0A 1D 3A";

export const MECHANISM = {
  "ESC @": {
    async "drops the line and resets the modes, but reads on"() {
      expect(await box(`1B 61 01 1D 21 11 1D 4C 20 00 1B 7B 01 1C 26 'lost' 1B 40 ${BLOCK} 0A`)).toEqual([
        0, 0, 12, 24,
      ]);
    },
    "keeps the macro, and may be part of it"() {
      expect(lines("1D 3A 1B 40 'm' 0A 1D 3A 1B 40 1D 5E 02 00 00")).toEqual(["m", "m", "m"]);
    },
  },
  "ESC =": {
    "ignores all data until it is enabled again"() {
      expect(print("1B 3D 02 'lost' 0A 1B 40 1B 70 00 01 01 1D 56 01 1B 3D 01 'kept' 0A")).toMatchObject({
        slips: [{ lines: ["kept"], cut: false }],
        pulses: [],
      });
    },
    "still runs real-time commands and sends automatic status"() {
      const { send, printer } = device();
      send("1D 61 08 1B 3D 00");
      expect(send("1D 72 01 10 04 01 10 14 01 00 01")).toEqual([0x12]);
      printer.setPaper("low");
      expect([send(), printer.pulses.length]).toEqual([[0x10, 0, 0x03, 0], 1]);
    },
  },
  "ESC c 3": {
    "selects the sensors behind the paper-end signal"() {
      const signal = (n: string, paper: string) => {
        const { send, printer } = device();
        send(`1B 63 33 ${n}`);
        printer.setPaper(paper);
        return printer.paperEndSignal;
      };
      expect([signal("01", "low"), signal("02", "low"), signal("04", "out"), signal("08", "out")]).not.toContain(false);
      expect([signal("0F", "ok"), signal("0C", "low"), signal("00", "out")]).not.toContain(true);
    },
  },
  "ESC c 4": {
    "stops printing and goes offline when the paper is low"() {
      const { send, printer, paper } = device();
      printer.setPaper("low");
      send("'a' 0A 1B 63 34 02 'b' 0A");
      expect([paper(), send("10 04 01 10 04 02")]).toEqual([["a"], [0x1a, 0x32]]);
      printer.setPaper("ok");
      expect(paper()).toEqual(["a", "b"]);
    },
  },
  "ESC c 5": {
    "turns the feed button off and on"() {
      const { send, printer } = device();
      send("'a' 0A 1B 63 35 01");
      printer.pressFeed();
      expect(printer.slips[0].strips).toHaveLength(1);
      send("1B 63 35 02");
      printer.pressFeed();
      expect(printer.slips[0].strips).toHaveLength(2);
    },
  },
  "GS V": {
    "cuts where the paper is, which is above the last line"() {
      for (const m of ["00", "01", "31"]) {
        expect(print(`'a' 0A 1D 56 ${m} 'b' 0A`).slips).toMatchObject([{ cut: true, cutShort: true }, { cut: false }]);
      }
    },
    async "with 66 first feeds to the blade, and n units more"() {
      expect(print("'a' 0A 1D 56 42 00").slips).toMatchObject([{ cut: true, cutShort: false }]);
      expect([await fed("1D 56 42 00"), await fed("1D 56 42 B4")]).toEqual([BLADE, BLADE + 101]);
    },
    "is ignored in mid-line"() {
      expect(print("'a' 1D 56 01 1D 56 42 'x' 0A").slips).toMatchObject([{ lines: ["a"], cut: false }]);
    },
  },
  "ESC p": {
    "pulses a pin for t1 × 2 ms, and rests at least as long"() {
      expect(print("1B 70 30 19 FA 1B 70 01 64 0A 1B 70 02 01 01").pulses).toEqual([
        { pin: 2, onMs: 50, offMs: 500 },
        { pin: 5, onMs: 200, offMs: 200 },
      ]);
    },
  },
  "ESC B": {
    "beeps up to nine times, for t × 50 ms"() {
      expect(print("1B 42 03 02 1B 42 0A 01 1B 42 01 00").beeps).toEqual([
        { times: 3, ms: 100, sound: true, light: false },
      ]);
    },
  },
  "ESC C": {
    "works the beeper, the alarm light, both or neither"() {
      expect(print("1B 43 14 14 00 1B 43 14 14 01 1B 43 01 01 02 1B 43 02 03 03 1B 43 15 01 01").beeps).toEqual([
        { times: 20, ms: 1000, sound: true, light: false },
        { times: 1, ms: 50, sound: false, light: true },
        { times: 2, ms: 150, sound: true, light: true },
      ]);
    },
  },
  "GS :": {
    "records what it prints until the next GS :"() {
      expect(lines(`${MACRO} 'x' 0A 1D 5E 01 00 00`)).toEqual(["m", "x", "m"]);
    },
    "leaves no macro when it is empty, or when GS ^ comes inside it"() {
      expect(lines(`${MACRO} 1D 3A 1D 3A 1D 5E 01 00 00`)).toEqual(["m"]);
      expect(lines("1D 3A 'm' 0A 1D 5E 01 00 00 1D 5E 01 00 00")).toEqual(["m"]);
    },
    "keeps only the first 2048 bytes"() {
      expect(lines("1D 3A 00*2046 'abc' 0A 1D 3A 1D 5E 01 00 00 0A")).toEqual(["abc", "ab"]);
    },
  },
  "GS ^": {
    "runs the macro r times, each after t × 100 ms, before reading on"() {
      const { send, clock, paper } = device();
      send(`${MACRO} 1D 5E 00 00 00 1D 5E 02 05 00 'end' 0A`);
      clock.pass(999);
      expect(paper()).toEqual(["m", "m"]);
      clock.pass(1);
      expect(paper()).toEqual(["m", "m", "m", "end"]);
    },
    "with m = 1 waits each time for the feed button, even a disabled one, which feeds nothing"() {
      const { send, clock, printer, paper } = device();
      send(`1B 63 35 01 ${MACRO} 1D 5E 02 00 01`);
      for (const count of [1, 2]) {
        clock.pass(60_000);
        expect(paper()).toHaveLength(count);
        printer.pressFeed();
      }
      expect(printer.slips[0].strips).toHaveLength(3);
    },
  },
};
