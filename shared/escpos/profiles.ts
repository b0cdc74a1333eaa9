// What each printer model can do, as data. The facts come from manuals and public reports, not from hardware.
import * as z from "zod";
import { choice, flag, integer, optional, readFlag, text, tidied } from "../input/fields.ts";
import { CODE_PAGES, KANJI_ENCODINGS } from "./code-pages.ts";

const Font = z.strictObject({ width: integer(6, 16), height: integer(12, 32) });

const FIELDS = {
  name: text(100).describe("The model's name, for people"),
  paperMm: integer(40, 120).describe("The roll's width"),
  width: integer(192, 1024).describe("Printable dots across"),
  dpi: integer(150, 255).describe("Dots an inch"),
  fonts: z.strictObject({ a: Font, b: Font }).describe("Each font's character cell, in dots"),
  codePages: z
    .record(z.string().regex(/^(1?\d?\d|2[0-4]\d|25[0-5])$/, "A slot is a number from 0 to 255"), choice(CODE_PAGES))
    .describe("The table in each `ESC t` slot. A character in none of them is drawn"),
  kanji: tidied(readFlag, z.union([z.literal(false), choice(KANJI_ENCODINGS)])).describe(
    "The encoding of the printer's two-byte characters, if it has them",
  ),
  nativeQrBytes: integer(0, 7089).describe(
    "The most that its own QR command takes. A longer code is drawn; 0 draws all",
  ),
  echoesId: flag.describe("It answers `GS ( H` with the id that it was given"),
  cutter: choice(["none", "partial", "full"]).describe("The best cut that it can make"),
  cutterMm: integer(0, 60).describe("From the print head to the blade or tear bar"),
  beeper: choice(["none", "beeper", "alarm"]).describe(
    "`beeper` takes `ESC B`; `alarm` also takes `ESC C`, for its light",
  ),
  pageHeight: integer(0, 4096).describe("The tallest page in page mode, in dots. A taller one is drawn; 0 draws all"),
  storedImageBytes: integer(0, 1 << 20).describe("Room for `FS q` images"),
  ignoresPosition: flag.describe("It ignores `ESC $` in the middle of a line"),
  ignoresDotFeed: flag.describe("It ignores `ESC J`"),
  ignoresFeedAndCut: flag.describe("It ignores `GS V 66`"),
  startsInKanji: flag.describe("It is in Kanji mode after a reset"),
  upsideDown: flag.describe("It hangs on a wall, so receipts are printed last line first and turned over"),
};

type Facts = { [Field in keyof typeof FIELDS]: z.output<(typeof FIELDS)[Field]> };

export interface Profile extends Facts {
  id: string;
}

export const ProfileOverrides = z.strictObject(
  Object.fromEntries(Object.entries(FIELDS).map(([name, field]) => [name, optional(field)])),
) as z.ZodType<Partial<Facts>, Partial<Facts>>;
export type ProfileOverrides = Partial<Facts>;

/** The slots on which Epson, CODE SOFT and their clones agree. */
const COMMON_PAGES: Facts["codePages"] = {
  0: "cp437",
  1: "epson/katakana",
  2: "cp850",
  3: "cp860",
  4: "cp863",
  5: "cp865",
  16: "windows1252",
  17: "cp866",
  18: "cp852",
  19: "cp858",
};

const CODE_SOFT: Facts = {
  name: "CODE SOFT 80 mm",
  paperMm: 80,
  width: 576,
  dpi: 203,
  fonts: { a: { width: 12, height: 24 }, b: { width: 9, height: 17 } },
  codePages: COMMON_PAGES,
  kanji: false,
  nativeQrBytes: 0,
  echoesId: false,
  cutter: "partial",
  cutterMm: 15,
  beeper: "alarm",
  pageHeight: 937,
  storedImageBytes: 65_536,
  ignoresPosition: false,
  ignoresDotFeed: false,
  ignoresFeedAndCut: false,
  startsInKanji: false,
  upsideDown: false,
};

/** Assumes the worst, so that it prints rightly on an unknown printer: whatever is in doubt is drawn. */
const GENERIC: Facts = {
  ...CODE_SOFT,
  name: "Generic 80 mm",
  codePages: { 0: "cp437" },
  cutterMm: 18,
  beeper: "beeper",
  pageHeight: 0,
  storedImageBytes: 0,
  ignoresPosition: true,
  ignoresDotFeed: true,
  ignoresFeedAndCut: true,
  startsInKanji: true,
};

const EPSON: Facts = {
  ...CODE_SOFT,
  codePages: {
    ...COMMON_PAGES,
    13: "cp857",
    14: "cp737",
    45: "windows1250",
    46: "windows1251",
    47: "windows1253",
    48: "windows1254",
    51: "windows1257",
  },
  nativeQrBytes: 7089,
  echoesId: true,
  beeper: "none",
  pageHeight: 831,
  storedImageBytes: 262_144,
};

const XPRINTER: Facts = {
  ...GENERIC,
  name: "Xprinter 80 mm",
  codePages: COMMON_PAGES,
  nativeQrBytes: 255,
  storedImageBytes: 65_536,
  ignoresDotFeed: false,
  ignoresFeedAndCut: false,
};

const NARROW = { paperMm: 58, width: 384 };

const MODELS = {
  "code-soft-80": CODE_SOFT,
  "code-soft-58": { ...CODE_SOFT, ...NARROW, name: "CODE SOFT 58 mm" },
  "generic-80": GENERIC,
  "generic-58": { ...GENERIC, ...NARROW, name: "Generic 58 mm" },
  "epson-tm-t20": { ...EPSON, name: "Epson TM-T20" },
  "epson-tm-t88": { ...EPSON, name: "Epson TM-T88", width: 512, dpi: 180 },
  "epson-tm-m30": { ...EPSON, name: "Epson TM-m30", fonts: { ...EPSON.fonts, b: { width: 10, height: 24 } } },
  "xprinter-80": XPRINTER,
  "xprinter-58": { ...XPRINTER, ...NARROW, name: "Xprinter 58 mm", nativeQrBytes: 0, ignoresFeedAndCut: true },
} satisfies Record<string, Facts>;

const LANGUAGES = {
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
};

const KANJI_MODELS: [keyof typeof MODELS, readonly (keyof typeof LANGUAGES)[]][] = [
  ["code-soft-80", KANJI_ENCODINGS],
  ["code-soft-58", KANJI_ENCODINGS],
  ["epson-tm-t88", ["shift_jis"]],
  ["xprinter-80", ["gb18030"]],
  ["xprinter-58", ["gb18030"]],
];

export const PROFILES: readonly Profile[] = [
  ...Object.entries(MODELS).map(([id, facts]) => ({ id, ...facts })),
  ...KANJI_MODELS.flatMap(([model, encodings]) =>
    encodings.map((kanji) => ({
      id: `${model}-${kanji.replace("_", "-")}`,
      ...MODELS[model],
      name: `${MODELS[model].name}, ${LANGUAGES[kanji]}`,
      kanji,
      startsInKanji: kanji !== "shift_jis",
    })),
  ),
];

export const DEFAULT_PROFILE_ID = "code-soft-80";

/** The id of a known profile, in any case. */
export const ProfileId: z.ZodType<string, string> = choice(PROFILES.map(({ id }) => id));

export function resolveProfile(id: string, overrides?: ProfileOverrides): Profile | undefined {
  const wanted = id.trim().toLowerCase();
  const profile = PROFILES.find((known) => known.id === wanted);
  if (!profile || !overrides) return profile;
  return { ...profile, ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)) };
}
