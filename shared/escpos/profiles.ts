// A profile says what a printer can do. Each field can be overridden for one printer.
import * as z from "zod";
import { choice, flag, integer, optional, readFlag, text, tidied } from "../input/fields.ts";
import { CODE_PAGES, KANJI_ENCODINGS } from "./code-pages.ts";
import { PROFILES } from "./models.ts";

export { DEFAULT_PROFILE_ID, PROFILES } from "./models.ts";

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

export type Facts = { [Field in keyof typeof FIELDS]: z.output<(typeof FIELDS)[Field]> };

export interface Profile extends Facts {
  id: string;
}

export const ProfileOverrides = z.strictObject(
  Object.fromEntries(Object.entries(FIELDS).map(([name, field]) => [name, optional(field)])),
) as z.ZodType<Partial<Facts>, Partial<Facts>>;
export type ProfileOverrides = Partial<Facts>;

/** The id of a known profile, in any case. */
export const ProfileId: z.ZodType<string, string> = choice(PROFILES.map(({ id }) => id));

export function resolveProfile(id: string, overrides?: ProfileOverrides): Profile | undefined {
  const wanted = id.trim().toLowerCase();
  const profile = PROFILES.find((known) => known.id === wanted);
  if (!profile || !overrides) return profile;
  return { ...profile, ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)) };
}

export function millimetres(dots: number, { dpi }: Profile): number {
  return (dots * 25.4) / dpi;
}
