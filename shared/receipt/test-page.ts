// A page from which staff can tell whether a profile fits their printer.
import type { Profile } from "../escpos/profiles.ts";
import { CharacterSet } from "./character-set.ts";
import type { Block } from "./schema.ts";

const KANJI_SAMPLES = { gb18030: "宫保鸡丁", big5: "宮保雞丁", shift_jis: "寿司と天ぷら", "euc-kr": "김치찌개" };
const SAMPLE_LENGTH = 4;
/** A slot's number, its sample and the spaces around them. */
const SAMPLE_COLUMNS = 10;

export function testPage(profile: Profile, names: { location: string; printer: string }): Block[] {
  const columns = Math.floor(profile.width / profile.fonts.a.width);
  const heading = (text: string): Block[] => [{ type: "rule" }, { type: "text", text, bold: true }];
  const hint = (text: string): Block => ({ type: "text", text, font: "b" });

  return [
    { type: "text", text: "TEST PAGE", size: 2, align: "center", bar: true },
    {
      type: "table",
      columns: [{ width: "auto" }, { bold: true }],
      rows: [
        ["Location", names.location],
        ["Printer", names.printer],
        ["Profile", profile.id],
      ],
    },
    ...heading(`Width: ${columns} columns, ${profile.width} dots`),
    `<${"-".repeat(columns - 2)}>`,
    Array.from({ length: columns }, (_, index) => (index + 1) % 10).join(""),
    hint("The arrow should span the paper on one line. If it wraps or stops short, choose another profile."),
    ...heading("Characters"),
    hint("The two lines of each pair should show the same characters. If not, choose another profile."),
    ...sampleLines(profile, columns).flatMap((text): Block[] => [
      { type: "feed", dots: 10 },
      text,
      { type: "text", text, drawn: true },
    ]),
    ...heading("Codes"),
    { type: "barcode", data: "TILLWIRE", height: 48 },
    { type: "qr", data: "Tillwire test page", module: 4 },
    hint("A barcode and a QR code should be above, and the cut below."),
  ];
}

/** A printer squeezes an accented capital into its cell, where it looks like a small letter and so unlike the drawn one. */
function rank(character: string): number {
  return character === "€" ? -1 : Number(/\p{Lu}\p{M}/u.test(character.normalize("NFD")));
}

/** For each code page, its slot and a few of the characters that the encoder takes from it. */
function sampleLines(profile: Profile, columns: number): string[] {
  const characters = CharacterSet.of(profile);
  const samples = characters.pages.flatMap((page) => {
    const own = page.characters
      .filter((character) => /[\p{Lu}\p{Ll}ｱ-ﾝ€]/u.test(character) && characters.bestPage(character, 0) === page)
      .sort((a, b) => rank(a) - rank(b));
    return own.length > 0
      ? [`${String(page.slot).padStart(2)} ${own.slice(0, SAMPLE_LENGTH).join("")}`.padEnd(SAMPLE_COLUMNS)]
      : [];
  });
  const lines: string[] = [];
  const perLine = Math.floor(columns / SAMPLE_COLUMNS);
  while (samples.length > 0) lines.push(samples.splice(0, perLine).join("").trimEnd());
  return profile.kanji ? [...lines, KANJI_SAMPLES[profile.kanji]] : lines;
}
