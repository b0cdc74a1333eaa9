// What each printer model can do. The facts come from manuals and public reports, not from hardware.
// This file imports only types, so that the agent can list the models and stay small.
import type { Facts, Profile } from "./profiles.ts";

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

/** Assumes every known quirk, so that it prints rightly on an unknown printer. */
const GENERIC: Facts = {
  ...CODE_SOFT,
  name: "Generic 80 mm",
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

const EVERY_LANGUAGE = Object.keys(LANGUAGES) as (keyof typeof LANGUAGES)[];

const KANJI_MODELS: [keyof typeof MODELS, readonly (keyof typeof LANGUAGES)[]][] = [
  ["code-soft-80", EVERY_LANGUAGE],
  ["code-soft-58", EVERY_LANGUAGE],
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
