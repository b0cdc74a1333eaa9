// Turns the bytes of text into glyphs on the line.
import { characterAt, isKanjiLead, type KanjiEncoding, kanjiAt } from "../escpos/code-pages.ts";
import type { Picture, Size, TextStyle } from "./effects.ts";
import type { Machine } from "./machine.ts";
import type { Modes } from "./modes.ts";

/** Stands for a character whose table is not known. */
export const UNKNOWN_CHARACTER = "\ufffd";
const KANJI_CELL: Size = { width: 24, height: 24 };

/** What each of `ESC R`'s sets prints for the characters of the first. The manual names them; the tables are Epson's. */
const COUNTRIES = [
  "#$@[\\]^`{|}~",
  "#$à°ç§^`éùè¨",
  "#$§ÄÖÜ^`äöüß",
  "£$@[\\]^`{|}~",
  "#$@ÆØÅ^`æøå~",
  "#¤ÉÄÖÅÜéäöåü",
  "#$@°\\é^ùàòèì",
  "₧$@¡Ñ¿^`¨ñ}~",
  "#$@[¥]^`{|}~",
  "#¤ÉÆØÅÜéæøåü",
  "#$ÉÆØÅÜéæøåü",
  "#$á¡Ñ¿é`íñóú",
  "#$á¡Ñ¿éüíñóú",
  "#$@[₩]^`{|}~",
  "#$ŽŠĐĆČžšđćč",
  "#¥@[\\]^`{|}~",
] as const;

/**
 * Dots of a character cell that lie below the baseline. On a page it is Epson's figure, by which streams place their
 * text. On a line it is that of the preview's face, so that characters of different sizes stand level.
 */
export function descentOf(cell: Size, inPageMode: boolean): number {
  return inPageMode ? Math.round(cell.height / 8) : Math.ceil((cell.height * 5) / 24);
}

export function textStyle({ modes, buffer, profile }: Machine, kanji: boolean): TextStyle {
  const cell = kanji ? KANJI_CELL : profile.fonts[modes.font];
  const { scale, underline } = kanji ? modes.kanji : modes;
  const turned = modes.turned && !buffer.inPageMode;
  const stretch = turned ? scale.y : scale.x;
  const before = kanji ? buffer.spacing.kanjiBefore : 0;
  const after = kanji ? buffer.spacing.kanjiAfter : buffer.spacing.character;
  return {
    cell,
    scale,
    bold: modes.emphasized || modes.doubleStrike,
    underline: underline.on && !turned && !modes.invert ? underline.dots : 0,
    invert: modes.invert,
    turned,
    before: before * stretch,
    pitch: (before + (turned ? cell.height : cell.width) + after) * stretch,
  };
}

const inKanjiMode = (kanji: Modes["kanji"]) => kanji.on || kanji.system === "shift_jis";

export function printText(machine: Machine, bytes: Uint8Array): void {
  const { kanji } = machine.modes;
  // A profile with no Kanji of its own stands in for the manual's Chinese model.
  const encoding = machine.profile.kanji || "gb18030";
  let glyphs: (string | Picture)[] = [];
  let wide = false;
  for (const code of bytes) {
    const { lead } = kanji;
    kanji.lead = undefined;
    if (inKanjiMode(kanji) && lead === undefined && (kanji.system === "jis" || isKanjiLead(encoding, code))) {
      kanji.lead = code;
      continue;
    }
    if (wide !== (lead !== undefined)) {
      placeGlyphs(machine, glyphs, wide);
      [glyphs, wide] = [[], !wide];
    }
    glyphs.push(lead === undefined ? singleByte(machine, code) : doubleByte(machine, encoding, lead, code));
  }
  placeGlyphs(machine, glyphs, wide);
}

function singleByte({ modes, profile }: Machine, code: number): string | Picture {
  const defined = modes.userCharacters.on && modes.userCharacters[modes.font].get(code);
  if (defined) return defined;
  if (code >= 0x7f) {
    const page = inKanjiMode(modes.kanji) && profile.kanji === "shift_jis" ? "epson/katakana" : modes.codePage;
    return page ? (characterAt(page, code) ?? " ") : UNKNOWN_CHARACTER;
  }
  const ascii = String.fromCharCode(code);
  return (modes.country > 0 && COUNTRIES[modes.country]?.[COUNTRIES[0].indexOf(ascii)]) || ascii;
}

function doubleByte({ modes }: Machine, encoding: KanjiEncoding, lead: number, trail: number): string | Picture {
  const defined = modes.kanji.defined.get((lead << 8) | trail);
  if (defined) return defined;
  const [first, second] = modes.kanji.system === "jis" ? shiftJis(lead, trail) : [lead, trail];
  return kanjiAt(encoding, first, second) ?? "\u3000";
}

function shiftJis(row: number, cell: number): [number, number] {
  const lead = ((row + 1) >> 1) + (row < 0x5f ? 0x70 : 0xb0);
  return [lead, row % 2 ? cell + (cell < 0x60 ? 0x1f : 0x20) : cell + 0x7e];
}

/** A character that does not fit prints the line, as LF would. One always fits an empty line. */
function placeGlyphs(machine: Machine, glyphs: (string | Picture)[], kanji: boolean): void {
  if (glyphs.length === 0) return;
  const { buffer } = machine;
  const style = textStyle(machine, kanji);
  const { cell, scale, turned, pitch } = style;
  const height = turned ? cell.width * scale.x : cell.height * scale.y;
  const descent = descentOf(cell, buffer.inPageMode) * (turned ? 1 : scale.y);
  for (let at = 0; at < glyphs.length; ) {
    if (buffer.x > 0 && buffer.x + pitch > buffer.width) buffer.endLine(buffer.spacing.line);
    const run = glyphs.slice(at, at + Math.max(1, Math.floor((buffer.width - buffer.x) / pitch)));
    buffer.place({ kind: "text", glyphs: run, style }, run.length * pitch, height, descent);
    at += run.length;
  }
}
