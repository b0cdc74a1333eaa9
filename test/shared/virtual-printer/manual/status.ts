import { expect } from "vitest";
import { device, print } from "../streams.ts";

function jammed(stream: string) {
  const running = device();
  running.printer.jamNextCut();
  running.send(stream);
  return running;
}

export const STATUS = {
  "DLE EOT": {
    "answers each question by the manual's tables"() {
      const answers = (change) => {
        const { send, printer } = device();
        change(printer);
        return send("10 04 01 10 04 02 10 04 03 10 04 04 10 04 05 10 04 00");
      };
      expect(answers(() => {})).toEqual([0x12, 0x12, 0x12, 0x12]);
      expect(answers((it) => it.setDrawer(true))).toEqual([0x16, 0x12, 0x12, 0x12]);
      expect(answers((it) => it.setCover(true))).toEqual([0x1a, 0x16, 0x12, 0x12]);
      expect(answers((it) => it.setPaper("low"))).toEqual([0x12, 0x12, 0x12, 0x1e]);
      expect(answers((it) => it.setPaper("out"))).toEqual([0x1a, 0x32, 0x12, 0x7e]);
      expect(answers((it) => it.setError("cutter"))).toEqual([0x1a, 0x52, 0x1a, 0x12]);
      expect(answers((it) => it.setError("fatal"))).toEqual([0x1a, 0x52, 0x32, 0x12]);
      expect(answers((it) => it.setError("overheated"))).toEqual([0x1a, 0x52, 0x52, 0x12]);
    },
    "is answered ahead of buffered data, even when it comes byte by byte"() {
      const { send, paper } = device({ speed: 100 });
      expect([send("'a' 0A 1D 72 01 10"), send("04"), send("01"), paper()]).toEqual([[], [], [0x12], []]);
    },
    "acts inside an image, and stays part of it"() {
      const { send, printer } = device();
      expect(send("1B 2A 00 03 00 10 04 01 0A")).toEqual([0x12]);
      expect(printer.slips[0].items).toEqual([{ kind: "image", width: 6, height: 24 }]);
    },
    "becomes the parameter of a command that it interrupts"() {
      const { send, printer } = device();
      expect(send("1B 33 10 04 03 0A 'a' 0A")).toEqual([0x12]);
      expect(printer.slips[0].strips[0].height).toBe(Math.trunc((0x10 * 203) / 360));
    },
  },
  "DLE ENQ": {
    "with 1 goes on from the cut that jammed"() {
      const { send, printer } = jammed("'a' 0A 1D 56 42 00 'b' 0A");
      expect(printer.slips).toMatchObject([{ lines: ["a"], cut: false }]);
      send("10 05 01");
      expect(printer.slips).toMatchObject([{ lines: ["a"], cut: true }, { lines: ["b"] }]);
    },
    "with 2 clears the buffers but keeps the settings"() {
      const { send, paper } = jammed("1B 74 11 'a' 0A 1D 56 01 'lost' 0A");
      send("10 05 02 86 0A");
      expect(paper()).toEqual(["a", "Ж"]);
    },
    "with 2 also clears a page"() {
      const { send, printer, paper } = device();
      send("1B 4C 'lost' 0A 'too'");
      printer.jamCutter();
      send("10 05 02 'new' 0C");
      expect(paper()).toEqual(["new"]);
    },
    "does nothing unless the cutter jammed"() {
      const { send, printer, paper } = device();
      printer.setError("overheated");
      send("'kept' 0A 10 05 02");
      expect(printer.condition.error).toBe("overheated");
      printer.setError(undefined);
      expect(paper()).toEqual(["kept"]);
    },
  },
  "DLE DC4": {
    "pulses for t × 100 ms, even from inside an image"() {
      expect(print("10 14 01 01 08 10 14 01 00 09 1B 2A 00 05 00 10 14 01 00 01").pulses).toEqual([
        { pin: 5, onMs: 800, offMs: 800 },
        { pin: 2, onMs: 100, offMs: 100 },
      ]);
    },
    "acts while offline, but not during an error"() {
      const { send, printer } = device();
      printer.setPaper("out");
      send("10 14 01 00 01");
      printer.jamCutter();
      send("10 14 01 00 01");
      expect(printer.pulses).toHaveLength(1);
    },
  },
  "GS r": {
    "reports the paper and the drawer"() {
      const { send, printer } = device();
      expect(send("1D 72 01 1D 72 02 1D 72 03")).toEqual([0, 0]);
      printer.setPaper("low");
      printer.setDrawer(true);
      expect(send("1D 72 31 1D 72 32")).toEqual([0x03, 0x01]);
    },
    "waits its turn, and is not run while the paper is out"() {
      const { send, printer, clock } = device({ speed: 100 });
      expect(send("'a' 0A 1D 72 01")).toEqual([]);
      printer.setPaper("out");
      clock.pass(60_000);
      expect(send()).toEqual([]);
      printer.setPaper("ok");
      expect(send()).toEqual([0]);
    },
  },
  "GS a": {
    "sends four bytes at once, and again at each change"() {
      const { send, printer } = device();
      expect(send("1D 61 FF")).toEqual([0x10, 0, 0, 0]);
      printer.setDrawer(true);
      expect(send()).toEqual([0x14, 0, 0, 0]);
      printer.setCover(true);
      expect(send()).toEqual([0x3c, 0, 0, 0]);
      printer.jamCutter();
      expect(send()).toEqual([0x3c, 0x08, 0, 0]);
      printer.setPaper("out");
      expect(send()).toEqual([0x3c, 0x08, 0x0f, 0]);
    },
    "speaks only when an enabled item changes, and then tells all"() {
      const { send, printer } = device();
      send("1D 61 08");
      printer.setDrawer(true);
      expect(send()).toEqual([]);
      printer.setPaper("low");
      expect(send()).toEqual([0x14, 0, 0x03, 0]);
    },
    "is turned off by 0 and by ESC @"() {
      for (const off of ["1D 61 00", "1B 40"]) {
        const { send, printer } = device();
        send(`1D 61 FF ${off}`);
        printer.setPaper("out");
        expect(send()).toEqual([]);
      }
    },
  },
};
