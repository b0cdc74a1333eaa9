import type { CodePage } from "../escpos/code-pages.ts";
import type { Profile } from "../escpos/profiles.ts";
import type { QrLevel } from "../symbols/qr.ts";
import type { Box, Picture, Scale } from "./effects.ts";

/** Standard mode and page mode each keep their own. In dots. */
export interface Spacing {
  line: number;
  character: number;
  kanjiBefore: number;
  kanjiAfter: number;
}

type Font = "a" | "b";

/** All that `ESC @` resets. Lengths are in dots. */
export interface Modes {
  /** Motion units an inch. */
  units: Scale;
  font: Font;
  scale: Scale;
  emphasized: boolean;
  doubleStrike: boolean;
  underline: { on: boolean; dots: number };
  invert: boolean;
  turned: boolean;
  upsideDown: boolean;
  /** Nothing for a slot whose table is not known. */
  codePage: CodePage | undefined;
  country: number;
  userCharacters: { on: boolean; a: Map<number, Picture>; b: Map<number, Picture> };
  kanji: {
    on: boolean;
    /** Set by `FS C` on Japanese models. Shift-JIS then needs no `FS &`. */
    system?: "jis" | "shift_jis";
    /** The first byte of a character whose second has not come. */
    lead?: number;
    scale: Scale;
    underline: { on: boolean; dots: number };
    defined: Map<number, Picture>;
  };
  spacing: { standard: Spacing; page: Spacing };
  tabs: number[];
  /** The share of a line's spare room that goes to its left. */
  justify: number;
  margin: number;
  areaWidth: number;
  pageArea: Box;
  pageTurns: number;
  barcode: { height: number; moduleWidth: number; above: boolean; below: boolean; font: Font };
  qr: { model: number; moduleSize: number; level: QrLevel; data?: Uint8Array; size?: number };
  downloaded?: Picture;
  graphics?: { picture: Picture; scale: Scale };
  /** The paper sensors that `ESC c 3` and `ESC c 4` selected. */
  sensors: { signal: number; stop: number };
  feedButton: boolean;
}

/** The manual's printers lack Epson's later commands, and their motion units do not match their dots. */
export function followsManual(profile: Profile): boolean {
  return profile.id.startsWith("code-soft");
}

export function defaultUnits(profile: Profile): Scale {
  return followsManual(profile) ? { x: 180, y: 360 } : { x: profile.dpi, y: profile.dpi * 2 };
}

export function defaultLineSpacing(profile: Profile): number {
  return Math.floor(profile.dpi / 6);
}

export function wholePage(profile: Profile): Box {
  return { x: 0, y: 0, width: profile.width, height: profile.pageHeight || Math.floor((1662 * profile.dpi) / 360) };
}

/** Dots from the print head to the blade. */
export function bladeDistance(profile: Profile): number {
  return Math.floor((profile.cutterMm * profile.dpi) / 25.4);
}

const CHINA = 15;

export function powerOnModes(profile: Profile): Modes {
  const spacing = { line: defaultLineSpacing(profile), character: 0, kanjiBefore: 0, kanjiAfter: 0 };
  const tabs: number[] = [];
  for (let stop = 1; stop <= 32; stop++) tabs.push(stop * 8 * profile.fonts.a.width);
  return {
    units: defaultUnits(profile),
    font: "a",
    scale: { x: 1, y: 1 },
    emphasized: false,
    doubleStrike: false,
    underline: { on: false, dots: 1 },
    invert: false,
    turned: false,
    upsideDown: false,
    codePage: profile.codePages[0] ?? "cp437",
    country: profile.kanji === "gb18030" ? CHINA : 0,
    userCharacters: { on: false, a: new Map(), b: new Map() },
    kanji: {
      on: profile.startsInKanji,
      scale: { x: 1, y: 1 },
      underline: { on: false, dots: 1 },
      defined: new Map(),
    },
    spacing: { standard: spacing, page: { ...spacing } },
    tabs,
    justify: 0,
    margin: 0,
    areaWidth: profile.width,
    pageArea: wholePage(profile),
    pageTurns: 0,
    barcode: { height: 162, moduleWidth: 3, above: false, below: false, font: "a" },
    qr: { model: 2, moduleSize: 3, level: "L" },
    sensors: { signal: 0x0f, stop: 0 },
    feedButton: true,
  };
}
