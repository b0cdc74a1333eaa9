import { textStyle } from "../characters.ts";
import { type Behaviour, type Behaviours, chosen, isOn, type Machine } from "../machine.ts";
import { defaultLineSpacing, defaultUnits, type Modes, wholePage } from "../modes.ts";

const signed = (word = 0) => (word << 16) >> 16;

/** In standard mode these settings are taken only at the start of a line. */
function lineSetting(mnemonic: string, change: (machine: Machine, n: number) => Partial<Modes>): Behaviour {
  return (machine, [n = 0]) => {
    if (machine.buffer.inPageMode || machine.buffer.atLineStart) Object.assign(machine.modes, change(machine, n));
    else machine.note("ignored", `${mnemonic}: not at the start of a line`);
  };
}

function moveWithin({ buffer }: Machine, x: number): void {
  if (x >= 0 && x <= buffer.width) buffer.moveTo(x);
}

function reverseFeed(machine: Machine, mnemonic: string): void {
  machine.buffer.endLine(0);
  machine.note("undrawn", `${mnemonic}: reverse feed`);
}

export const POSITION = {
  HT({ buffer, modes }) {
    if (buffer.x > buffer.width && modes.tabs.length > 0) buffer.endLine(buffer.spacing.line);
    const stop = modes.tabs.find((tab) => tab > buffer.x);
    if (stop !== undefined) buffer.moveTo(Math.min(stop, buffer.width + 1));
  },
  "ESC D"(machine, _, columns) {
    const { pitch } = textStyle(machine, false);
    const rising = columns.filter((column, index) => column > (columns[index - 1] ?? 0));
    machine.modes.tabs = Array.from(rising, (column) => column * pitch);
  },
  "ESC $"(machine, [n = 0]) {
    const { buffer, profile } = machine;
    if (profile.ignoresPosition && buffer.hasData) machine.note("ignored", "ESC $: in mid-line, on this model");
    else moveWithin(machine, buffer.along(n));
  },
  "ESC \\": (machine, [n]) => moveWithin(machine, machine.buffer.x + machine.buffer.along(signed(n))),

  LF: ({ buffer }) => buffer.endLine(buffer.spacing.line),
  // Thermal printers ship with automatic line feed off.
  CR() {},
  "ESC J"(machine, [n = 0]) {
    if (machine.profile.ignoresDotFeed) machine.note("ignored", "ESC J: on this model");
    else machine.buffer.endLine(machine.buffer.down(n));
  },
  "ESC d"({ buffer }, [lines = 0]) {
    buffer.endLine(Math.min(lines, 1) * buffer.spacing.line, Math.max(lines - 1, 0) * buffer.spacing.line);
  },
  "ESC e": (machine) => reverseFeed(machine, "ESC e"),
  "ESC K": (machine) => reverseFeed(machine, "ESC K"),
  "GS T"({ buffer }, [n]) {
    if (buffer.inPageMode || buffer.atLineStart) return;
    if (isOn(n)) buffer.endLine(buffer.spacing.line);
    else buffer.clearLine();
  },
  "ESC 2"({ buffer, profile }) {
    buffer.spacing.line = defaultLineSpacing(profile);
  },
  "ESC 3"({ buffer }, [n = 0]) {
    buffer.spacing.line = buffer.down(n);
  },
  "GS P"({ modes, profile }, [x, y]) {
    const usual = defaultUnits(profile);
    modes.units = { x: x || usual.x, y: y || usual.y };
  },

  "ESC a": lineSetting("ESC a", (_, n) => ({ justify: chosen(n) / 2 })),
  "ESC {": lineSetting("ESC {", (_, n) => ({ upsideDown: isOn(n) })),
  "GS L": lineSetting("GS L", ({ buffer, profile }, n) => ({ margin: Math.min(buffer.dots(n, "x"), profile.width) })),
  "GS W": lineSetting("GS W", ({ buffer }, n) => ({ areaWidth: buffer.dots(n, "x") })),

  "ESC L"(machine) {
    const { buffer, profile } = machine;
    if (buffer.inPageMode) return;
    if (buffer.atLineStart) buffer.beginPage();
    else machine.note("ignored", "ESC L: not at the start of a line");
    if (profile.pageHeight === 0) machine.note("foreign", "ESC L (page mode)");
  },
  "ESC S"({ buffer }) {
    if (buffer.inPageMode) buffer.endPage();
  },
  FF({ buffer }) {
    buffer.printPage();
    if (buffer.inPageMode) buffer.endPage();
  },
  "ESC FF"(machine) {
    machine.buffer.printPage();
    machine.work += machine.buffer.pageMarks;
  },
  CAN(machine) {
    machine.work += machine.buffer.pageMarks;
    machine.buffer.eraseArea();
  },
  "ESC T": ({ buffer }, [n]) => buffer.reframe({ pageTurns: chosen(n) }),
  "ESC W"(machine, [left = 0, top = 0, across = 0, down = 0]) {
    const { buffer } = machine;
    const page = wholePage(machine.profile);
    const [x, y] = [buffer.dots(left, "x"), buffer.dots(top, "y")];
    const width = Math.min(buffer.dots(across, "x"), page.width - x);
    const height = Math.min(buffer.dots(down, "y"), page.height - y);
    if (width > 0 && height > 0) buffer.reframe({ pageArea: { x, y, width, height } });
    else machine.note("ignored", "ESC W: an area outside the page");
  },
  "GS $": ({ buffer }, [n = 0]) => buffer.moveBaseline(() => buffer.down(n)),
  "GS \\": ({ buffer }, [n]) => buffer.moveBaseline((baseline) => baseline + buffer.down(signed(n))),
} satisfies Behaviours;
