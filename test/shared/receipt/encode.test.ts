import { describe, expect, test } from "vitest";
import { tokens } from "../../../shared/escpos/parser.ts";
import { PROFILES, resolveProfile } from "../../../shared/escpos/profiles.ts";
import { turn } from "../../../shared/receipt/dots.ts";
import { encodeStoredLogo } from "../../../shared/receipt/stored-logo.ts";
import { testPage } from "../../../shared/receipt/test-page.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { printOut } from "../../support/print-out.ts";
import { dotsIn, encode, inkBox, print, right, row, scan } from "./paper.ts";
import { imageOf, pngOf } from "./pictures.ts";

const CUT = { type: "cut" };
const DRAWER = { type: "drawer" };
const command = (name, ...args) => ({ type: "command", name, args });

describe("the end of a receipt", () => {
  test.each([
    ["is a cut", ["a"], {}, [true]],
    ["is not cut twice", ["a", CUT, DRAWER, { type: "feed" }], {}, [true]],
    ["follows the last of several slips", ["a", CUT, "b"], {}, [true, true]],
    ["is left alone with cut: false", ["a"], { cut: false }, [false]],
    ["is only a feed where there is no cutter", ["a"], { overrides: { cutter: "none" } }, [false]],
  ])("%s", async (_, blocks, options, cuts) => {
    expect((await print(blocks, options)).slips.map(({ cut }) => cut)).toEqual(cuts);
  });

  test("a drawer or a beep alone uses no paper, even with a notice", async () => {
    const { paperMm, slips, opened, beeps } = await print([DRAWER, { type: "beep" }], { notices: ["LATE"] });
    expect([paperMm, slips, opened.length, beeps.length]).toEqual([0, [], 1, 1]);
  });
});

test("notices print above the receipt and do not shift error paths", async () => {
  const notices = ["REPRINT", { type: "rule", style: "dashed" }];
  expect((await print(["a"], { notices })).lines).toEqual(["REPRINT", "-".repeat(48), "a"]);
  const { errors } = await encode(["a", { type: "barcode", format: "ean8", data: "1" }], { notices });
  expect(errors[0].path).toBe("receipt[1].data");
});

test("every slip of a receipt carries the notices", async () => {
  const cut = { type: "cut" };
  const { slips } = await print([cut, "a", cut, "b", cut, DRAWER], { notices: ["REPRINT"] });
  expect(slips.map(({ lines }) => lines).filter((lines) => lines.length > 0)).toEqual([
    ["REPRINT", "a"],
    ["REPRINT", "b"],
  ]);
});

test("drawer pulses can be cut out or moved to the front", async () => {
  const { bytes, pulses, opened } = await print(["a", DRAWER, "b", { type: "drawer", pin: 5, ms: 32 }]);
  expect(opened).toMatchObject([
    { pin: 2, onMs: 100 },
    { pin: 5, onMs: 32 },
  ]);
  const isPulse = (_, at) => pulses.some(([start, end]) => at >= start && at < end);
  const rest = bytes.filter((byte, at) => !isPulse(byte, at));
  for (const [stream, count] of [
    [rest, 0],
    [Uint8Array.from([...bytes.filter(isPulse), ...rest]), 2],
  ]) {
    const printer = printOut(stream);
    expect([printer.slips[0].lines, printer.pulses.length]).toEqual([["a", "b"], count]);
  }
});

test("breaks follow the reset, then come about every kilobyte, between commands and outside macros", async () => {
  const lines = (count) => Array.from({ length: count }, () => "x".repeat(47));
  const { bytes, breaks } = await print([
    ...lines(60),
    command("GS :"),
    ...lines(35),
    command("GS :"),
    imageOf(576, 500),
    "end",
  ]);
  const all = [...tokens(bytes)];
  const [open, close] = all.filter((token) => token.command?.mnemonic === "GS :").map(({ start }) => start);
  expect(breaks.slice(0, 3).map((at) => Math.round(at / 1024))).toEqual([0, 1, 2]);
  expect(breaks[0]).toBe(2);
  expect(breaks.filter((at) => at > open && at <= close)).toEqual([]);
  expect(breaks.filter((at) => !all.some(({ start }) => start === at))).toEqual([]);
});

test.each(PROFILES.map(({ id }) => id))("the test page prints on %s, and its length is known", async (id) => {
  const profile = resolveProfile(id);
  const { lines, slips, warnings, picture, paperMm } = await print(
    testPage(profile, { location: "Café", printer: "till" }),
    { id },
  );
  expect(lines).toContain(`<${"-".repeat(Math.floor(profile.width / 12) - 2)}>`);
  expect([slips.length, warnings]).toEqual([1, []]);
  const dots = slips[0].strips.reduce((sum, { height }) => sum + height, 0);
  expect(Math.abs(paperMm - (dots * 25.4) / profile.dpi)).toBeLessThan(3);
  expect((await scan(await picture())).sort()).toEqual(["TILLWIRE", "Tillwire test page"]);
});

test("an upside-down printer gives the same receipt, turned over", async () => {
  const blocks = [
    { type: "text", text: "A heading that wraps on the paper", size: 2, align: "center" },
    row("寿司", right("9.50")),
    { ...imageOf(40, 40, (x, y) => x < y), align: "left" },
    { type: "page", height: 60, areas: [{ x: 100, blocks: ["page"] }] },
    row("Tea", right("2.00")),
  ];
  const turned = await print(blocks, { overrides: { upsideDown: true }, notices: ["REPRINT"] });
  expect(turned.lines.map((line) => line.replace(/ +/g, " "))).toEqual([
    "Tea 2.00",
    "the paper",
    "A heading that wraps on",
    "REPRINT",
  ]);

  // Each line is turned within its own height, so its leading changes sides and only whole lines can be compared.
  for (const block of blocks.slice(1)) {
    const picture = async (upsideDown) =>
      (await print([block], { overrides: { upsideDown, pageHeight: 0 } })).picture();
    const [upright, back] = [await picture(false), turn(await picture(true), 180)];
    expect(dotsIn(back)).toBe(dotsIn(upright));
    expect(inkBox(back).left).toBe(inkBox(upright).left);
  }
});

describe("images and logos", () => {
  const logo = pngOf(100, 44, (x, y) => x < 2 * y);

  test("an image is scaled to its width, and never past the paper", async () => {
    const sizeOf = async (block) => (await print([block], { id: "code-soft-58" })).items[0];
    expect(await sizeOf(imageOf(800, 100))).toMatchObject({ width: 384, height: 48 });
    expect(await sizeOf({ ...imageOf(10, 10), width: "50%" })).toMatchObject({ width: 192, height: 192 });
  });

  test("pixels that would spell a real-time command move by one dot", async () => {
    const spelled = [0x10, 0x14, 0x01, 0x10, 0x04, 0x01, 0x10, 0x05];
    const { marks, opened } = await print([imageOf(64, 1, (x) => spelled[x >> 3] & (0x80 >> (x & 7)))]);
    expect([[...marks[0].ink.picture.data], opened]).toEqual([[8, 0x14, 1, 8, 4, 1, 8, 5], []]);
  });

  test("a missing or broken logo gives a warning, and the rest prints", async () => {
    for (const options of [{}, { logo: { image: logo.subarray(0, 60), stored: false } }]) {
      const { lines, items, warnings } = await print([{ type: "logo" }, "a"], options);
      expect([lines, items, warnings]).toEqual([["a"], [], [expect.stringContaining("The logo was left out")]]);
    }
  });

  test("a large logo is brought down to 320 dots of height", async () => {
    const { items } = await print([{ type: "logo" }], { logo: { image: pngOf(900, 900, () => true), stored: false } });
    expect([items[0].width, items.reduce((sum, { height }) => sum + height, 0)]).toEqual([320, 320]);
  });

  test("a stored logo prints the same dots from four bytes", async () => {
    const sent = await print([{ type: "logo" }], { logo: { image: logo, stored: false } });
    const recalled = await encode([{ type: "logo" }], { logo: { image: logo, stored: true } });
    const stored = await encodeStoredLogo(logo, sent.profile);
    const { bitmap } = await drawBytes(Uint8Array.from([...stored.bytes, ...recalled.bytes]), {
      profile: sent.profile,
      loadAsset,
    });
    expect(recalled.bytes.length).toBeLessThan(30);
    const picture = await sent.picture();
    expect([dotsIn(bitmap), inkBox(bitmap).left]).toEqual([dotsIn(picture), inkBox(picture).left]);
  });

  test("a logo that the printer has no room for is refused", async () => {
    expect((await encodeStoredLogo(logo, resolveProfile("generic-80"))).errors[0].message).toContain("cannot store");
    const small = resolveProfile("code-soft-80", { storedImageBytes: 100 });
    expect((await encodeStoredLogo(logo, small)).errors[0].message).toContain("limit of 100");
  });
});

describe("pages", () => {
  test.each([0, 90, 180, 270])(
    "an area turned by %i lands in the same place in page mode and drawn",
    async (rotate) => {
      const blocks = ["TABLE 12", { type: "text", text: "Hi", size: 2, align: "right" }];
      const page = [
        { type: "page", height: 300, areas: [{ x: "25%", y: 40, width: 240, height: 216, rotate, blocks }] },
      ];
      const [printed, drawn] = [await print(page), await print(page, { id: "generic-80" })];
      expect([printed.commands.includes("ESC L"), drawn.commands.includes("ESC L")]).toEqual([true, false]);
      const [a, b] = [inkBox(await printed.picture()), inkBox(await drawn.picture())];
      for (const side of ["left", "right", "top", "bottom"]) expect(Math.abs(a[side] - b[side])).toBeLessThanOrEqual(4);
      expect(a.left).toBeGreaterThanOrEqual(144);
      expect(a.right).toBeLessThanOrEqual(384);
    },
  );

  test("text after a page starts below all of it", async () => {
    const { slips, lines } = await print([
      { type: "page", height: 400, areas: [{ height: 50, blocks: ["in"] }] },
      "after",
    ]);
    expect([slips[0].strips[0].height, lines]).toEqual([400, ["in", "after"]]);
  });
});

describe("beeps", () => {
  const count = ({ beeps }) => beeps.reduce((sum, { times }) => sum + times, 0);

  test.each([1, 9, 16, 20])("sound %i times, with or without the light", async (times) => {
    for (const light of [false, true]) expect(count(await print([{ type: "beep", times, light }]))).toBe(times);
  });

  test("a printer that lacks the light or the beeper says so", async () => {
    const blocks = [{ type: "beep", light: true }];
    const [generic, epson] = [await print(blocks, { id: "generic-80" }), await print(blocks, { id: "epson-tm-t20" })];
    expect([count(generic), generic.warnings]).toEqual([1, ["Generic 80 mm has no alarm light."]]);
    expect([count(epson), epson.warnings.at(-1)]).toEqual([0, "Epson TM-T20 has no beeper."]);
  });
});

describe("command blocks", () => {
  test("act on the text that follows", async () => {
    const { marks } = await print([{ type: "text", text: "a", bold: true }, command("ESC E", 1), "b"]);
    expect(marks.map(({ ink }) => ink.style.bold)).toEqual([true, true]);
  });

  test("do not spoil later accents", async () => {
    expect((await print(["é", command("ESC t", 17), "é"])).lines).toEqual(["é", "é"]);
  });

  test("can record and repeat a macro, whose paper is counted", async () => {
    const once = await print(["Żurek", "é"]);
    const { lines, paperMm } = await print([
      "Ż",
      command("GS :"),
      "Żurek",
      "é",
      command("GS :"),
      command("GS ^", 2, 0, 0),
    ]);
    expect(lines).toEqual(["Ż", "Żurek", "é", "Żurek", "é", "Żurek", "é"]);
    expect(paperMm).toBeGreaterThan(once.paperMm + 14);
  });

  test("cannot leave a line open under a barcode or the cut", async () => {
    const dots = command("ESC *", 0, 1, 0, 255);
    const { items, slips } = await print([dots, { type: "barcode", data: "1" }, dots]);
    expect([items.map(({ kind }) => kind), slips[0].cut]).toEqual([["image", "barcode", "image"], true]);
  });
});
