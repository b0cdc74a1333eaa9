import type { CodePage } from "../../escpos/code-pages.ts";
import { within } from "../../escpos/commands/definition.ts";
import { COMMANDS } from "../../escpos/commands.ts";
import { type Behaviours, chosen, isOn, type Machine } from "../machine.ts";
import { followsManual, type Modes } from "../modes.ts";

/** Epson's numbering, for streams made for a printer with more tables than the profile lists. */
const EPSON_SLOTS: Record<number, CodePage> = {
  1: "epson/katakana",
  2: "cp850",
  3: "cp860",
  4: "cp863",
  5: "cp865",
  11: "cp851",
  12: "cp853",
  13: "cp857",
  14: "cp737",
  15: "iso8859-7",
  16: "windows1252",
  17: "cp866",
  18: "cp852",
  19: "cp858",
  20: "thai42",
  21: "thai11",
  26: "thai13",
  30: "tcvn3",
  31: "tcvn3capitals",
  32: "cp720",
  33: "cp775",
  34: "cp855",
  35: "cp861",
  36: "cp862",
  37: "cp864",
  38: "cp869",
  39: "epson/iso8859-2",
  40: "iso8859-15",
  41: "cp1098",
  42: "cp774",
  43: "cp772",
  44: "cp1125",
  45: "windows1250",
  46: "windows1251",
  47: "windows1253",
  48: "windows1254",
  49: "windows1255",
  50: "windows1256",
  51: "windows1257",
  52: "windows1258",
  53: "rk1048",
};

function selectCodePage(machine: Machine, slot: number): void {
  const { profile, modes } = machine;
  const own = profile.codePages[slot];
  const makersOwn = followsManual(profile) && slot > 5 && within(COMMANDS["ESC t"].parameters[0]?.ranges ?? [], slot);
  modes.codePage = own ?? (makersOwn ? undefined : EPSON_SLOTS[slot]);
  if (!modes.codePage) machine.note("undrawn", `ESC t ${slot}: no table is known for this code page`);
  else if (!own) machine.note("foreign", `ESC t ${slot} (code page ${modes.codePage})`);
}

/** Turning it off keeps the thickness, for `ESC !` and `FS !` to use. */
function setUnderline(underline: Modes["underline"], dots: number): void {
  underline.on = dots > 0;
  if (dots > 0) underline.dots = dots;
}

/** The widest spacing is 255/180 of an inch. */
const gap = ({ buffer, profile }: Machine, units = 0) =>
  Math.min(buffer.along(units), Math.floor((255 * profile.dpi) / 180));

export const TEXT = {
  "ESC SP"(machine, [n]) {
    machine.buffer.spacing.character = gap(machine, n);
  },
  "ESC !"({ modes }, [n = 0]) {
    modes.font = n & 0x01 ? "b" : "a";
    modes.emphasized = (n & 0x08) > 0;
    modes.scale = { x: n & 0x20 ? 2 : 1, y: n & 0x10 ? 2 : 1 };
    modes.underline.on = (n & 0x80) > 0;
  },
  "ESC -": ({ modes }, [n]) => setUnderline(modes.underline, chosen(n)),
  "ESC E"({ modes }, [n]) {
    modes.emphasized = isOn(n);
  },
  "ESC G"({ modes }, [n]) {
    modes.doubleStrike = isOn(n);
  },
  "ESC M"({ modes }, [n]) {
    modes.font = isOn(n) ? "b" : "a";
  },
  "ESC R"({ modes }, [n = 0]) {
    modes.country = n;
  },
  "ESC V"({ modes }, [n]) {
    modes.turned = isOn(n);
  },
  "ESC t": (machine, [n = 0]) => selectCodePage(machine, n),
  "GS !"({ modes }, [n = 0]) {
    modes.scale = modes.kanji.scale = { x: (n >> 4) + 1, y: (n & 7) + 1 };
  },
  "GS B"({ modes }, [n]) {
    modes.invert = isOn(n);
  },

  "ESC %"({ modes }, [n]) {
    modes.userCharacters.on = isOn(n);
  },
  "ESC &"({ modes }, [, first = 0], data) {
    modes.downloaded = undefined;
    for (let at = 0, code = first; at < data.length; code++) {
      const width = data[at++] ?? 0;
      const picture = { width, height: 24, columns: true, data: data.slice(at, at + width * 3) };
      modes.userCharacters[modes.font].set(code, picture);
      at += width * 3;
    }
  },
  "ESC ?"({ modes }, [code = 0]) {
    modes.userCharacters[modes.font].delete(code);
  },

  "FS &"(machine) {
    machine.modes.kanji.on = true;
    if (!machine.profile.kanji) machine.note("foreign", "FS & (Kanji characters)");
  },
  "FS ."({ modes }) {
    modes.kanji.on = false;
  },
  "FS !"({ modes: { kanji } }, [n = 0]) {
    kanji.scale = { x: n & 0x04 ? 2 : 1, y: n & 0x08 ? 2 : 1 };
    kanji.underline.on = (n & 0x80) > 0;
  },
  "FS -": ({ modes }, [n]) => setUnderline(modes.kanji.underline, chosen(n)),
  "FS W"({ modes }, [n]) {
    modes.kanji.scale = isOn(n) ? { x: 2, y: 2 } : { x: 1, y: 1 };
  },
  "FS S"(machine, [before, after]) {
    machine.buffer.spacing.kanjiBefore = gap(machine, before);
    machine.buffer.spacing.kanjiAfter = gap(machine, after);
  },
  "FS 2"({ modes }, [lead = 0, trail = 0], data) {
    modes.kanji.defined.set((lead << 8) | trail, { width: 24, height: 24, columns: true, data });
  },
  "FS ?"({ modes }, [lead = 0, trail = 0]) {
    modes.kanji.defined.delete((lead << 8) | trail);
  },
  "FS C"({ modes, profile }, [n]) {
    if (profile.kanji === "shift_jis") modes.kanji.system = chosen(n) === 0 ? "jis" : "shift_jis";
  },
} satisfies Behaviours;
