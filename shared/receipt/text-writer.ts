// Writes the printer's own characters, and sends a style, code page or Kanji mode only when it changes.
import { CONTROL, command } from "../escpos/commands.ts";
import type { Profile } from "../escpos/profiles.ts";
import { CharacterSet, type Page } from "./character-set.ts";
import { advanceOf, heightOf, type Look, PLAIN } from "./look.ts";
import type { Output } from "./output.ts";
import { PrinterRuler, type Ruler } from "./ruler.ts";
import { LEADING, type Line } from "./strip.ts";

const SMALL: Look = { ...PLAIN, font: "b" };
const NO_BREAK_SPACE = 0xa0;
const ONLY_ASCII = new Uint8Array();

export class TextWriter {
  readonly #out: Output;
  readonly #profile: Profile;
  readonly #characters: CharacterSet;
  readonly #ruler: Ruler;
  // What the printer is set to, where that is known. The code page after a reset is the owner's choice.
  #look = PLAIN;
  #kanjiLook = PLAIN;
  #page: Page | undefined;
  #inKanji: boolean | undefined = false;

  constructor(out: Output, profile: Profile) {
    this.#out = out;
    this.#profile = profile;
    this.#characters = CharacterSet.of(profile);
    this.#ruler = new PrinterRuler(profile, this.#characters);
  }

  /** Writes a line's pieces, but no line feed. The print position is at `x` to begin with. */
  line({ pieces, height }: Line, x: number): void {
    let at = x;
    for (const piece of pieces) {
      if (piece.x > at) at = this.#move(at, piece.x, piece.runs[0]?.look ?? PLAIN, height - LEADING);
      for (const { text, look } of piece.runs) this.#text(text, look);
      at += this.#ruler.measure(piece.runs);
    }
  }

  /** Back to the styles of a printer that was just reset. */
  plain(): void {
    this.#setLook(PLAIN);
    if (this.#kanjiLook !== PLAIN) this.#setKanjiLook(PLAIN);
    if (this.#inKanji) this.#setKanji(false);
  }

  forgetCharacters(): void {
    this.#page = undefined;
    this.#inKanji = undefined;
  }

  /** Gives the position reached. Spaces work on every printer, so they are used wherever they land exactly. */
  #move(from: number, to: number, next: Look, lineHeight: number): number {
    const dots = to - from;
    const { a, b } = this.#profile.fonts;
    const blank = !next.invert && !next.underline && heightOf(next, this.#profile) <= lineHeight;
    const advance = advanceOf(next, this.#profile);
    const tall = lineHeight >= a.height;

    if (blank && dots % advance === 0) this.#spaces(dots / advance, next);
    else if (tall && dots % a.width === 0) this.#spaces(dots / a.width, PLAIN);
    else if (from === 0 || !this.#profile.ignoresPosition) this.#out.add(command("ESC $", to));
    else {
      // The mix of the two fonts' spaces that comes closest.
      const mixes = (tall ? [0, 1, 2, 3] : [Math.floor(dots / b.width)]).filter((small) => small * b.width <= dots);
      const short = (small: number) => (tall ? (dots - small * b.width) % a.width : dots - small * b.width);
      const small = mixes.reduce((best, mix) => (short(mix) < short(best) ? mix : best));
      this.#spaces(small, SMALL);
      this.#spaces((dots - small * b.width - short(small)) / a.width, PLAIN);
      return to - short(small);
    }
    return to;
  }

  #spaces(count: number, look: Look): void {
    if (count === 0) return;
    this.#setLook(look);
    this.#out.spaces(count);
  }

  #text(text: string, look: Look): void {
    if (text === "") return;
    this.#setLook(look);
    const out = this.#out;
    for (let i = 0; ; i++) {
      i = out.text(text, i, (this.#inKanji === false && this.#page?.bytes) || ONLY_ASCII);
      if (i >= text.length) return;
      const unit = text.charCodeAt(i);
      if (unit === NO_BREAK_SPACE) out.byte(CONTROL.SP);
      else if (this.#characters.isSingleByte(unit)) this.#fromCodePage(text, i);
      else this.#kanji(this.#characters.kanjiCode(unit) ?? 0, look);
    }
  }

  #fromCodePage(text: string, index: number): void {
    const unit = text.charCodeAt(index);
    this.#setKanji(false);
    if (!this.#page?.bytes[unit]) {
      this.#page = this.#characters.bestPage(text, index);
      this.#out.add(command("ESC t", this.#page?.slot ?? 0));
    }
    this.#out.byte(this.#page?.bytes[unit] || CONTROL.SP);
  }

  #kanji(code: number, look: Look): void {
    this.#setKanji(true);
    this.#setKanjiLook(look);
    this.#out.byte(code >> 8);
    this.#out.byte(code & 0xff);
  }

  #setKanji(on: boolean): void {
    if (this.#inKanji === on) return;
    this.#inKanji = on;
    // Japanese models start in JIS. In Shift-JIS they ignore `FS .`, so the code system is switched too.
    if (this.#profile.kanji === "shift_jis") this.#out.add(command("FS C", on ? 1 : 0));
    this.#out.add(on ? command("FS &") : command("FS ."));
  }

  #setKanjiLook(look: Look): void {
    const now = this.#kanjiLook;
    if (now.underline !== look.underline) this.#out.add(command("FS -", look.underline));
    if (now.spacing !== look.spacing) this.#out.add(command("FS S", 0, look.spacing));
    this.#kanjiLook = look;
  }

  #setLook(look: Look): void {
    const now = this.#look;
    if (now === look) return;
    const out = this.#out;
    if (now.font !== look.font) out.add(command("ESC M", look.font === "b" ? 1 : 0));
    if (now.width !== look.width || now.height !== look.height) {
      out.add(command("GS !", ((look.width - 1) << 4) | (look.height - 1)));
    }
    if (now.bold !== look.bold) out.add(command("ESC E", Number(look.bold)));
    if (now.underline !== look.underline) out.add(command("ESC -", look.underline));
    if (now.invert !== look.invert) out.add(command("GS B", Number(look.invert)));
    if (now.spacing !== look.spacing) out.add(command("ESC SP", look.spacing));
    if (now.rotate !== look.rotate) out.add(command("ESC V", Number(look.rotate)));
    this.#look = look;
  }
}
