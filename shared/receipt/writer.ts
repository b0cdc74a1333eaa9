// Turns strips into a printer's bytes.
import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";
import { CONTROL, command, type Mnemonic } from "../escpos/commands.ts";
import type { Profile } from "../escpos/profiles.ts";
import type { Refusal } from "../refusal.ts";
import { stamp } from "../typeset/dots.ts";
import { turn } from "./dots.ts";
import { Output } from "./output.ts";
import type { Align } from "./schema.ts";
import { CUT_MARGIN, LEADING, type Line, offsetFor, type PageArea, type Strip } from "./strip.ts";
import { TextWriter } from "./text-writer.ts";

const BREAK_EVERY = 1024;
/** Printers' limits begin at 255 rows. */
const SLICE_ROWS = 240;
const JUSTIFY = { left: 0, center: 1, right: 2 };
const PAGE_DIRECTIONS = { 0: 0, 270: 1, 180: 2, 90: 3 };
/** These leave a line begun, where an image, barcode or cut would be ignored. */
const BEGINS_LINE: Mnemonic[] = ["HT", "ESC $", "ESC \\", "ESC *"];
const ENDS_LINE: Mnemonic[] = ["LF", "FF", "ESC J", "ESC d", "ESC S"];

export class Writer {
  readonly out: Output = new Output();
  readonly breaks: number[] = [];
  readonly pulses: [number, number][] = [];
  /** Paper used so far. */
  dots = 0;

  readonly #profile: Profile;
  readonly #text: TextWriter;
  #align: Align = "left";
  #pitch: number | undefined;
  #turned = false;
  #inMacro = false;
  #lineBegun = false;

  constructor(profile: Profile) {
    this.#profile = profile;
    this.#text = new TextWriter(this.out, profile);
    this.out.add(command("ESC @"));
    this.breaks.push(this.out.length);
    if (profile.startsInKanji) this.out.add(command("FS ."));
    // Chinese models print ¥ for $ until told otherwise. Motion units are not dots until `GS P` makes them so.
    this.out.add(command("ESC R", 0));
    this.out.add(command("GS P", profile.dpi, profile.dpi));
  }

  write(strip: Strip): Refusal | undefined {
    this.#allowBreak();
    if (strip.kind === "raster") {
      const bitmap = strip.draw();
      if ("ok" in bitmap) return bitmap;
      this.#raster(bitmap, strip.align);
      return undefined;
    }
    this.dots += strip.height;
    if (strip.kind === "line") this.#line(strip);
    else if (strip.kind === "gap") this.#feed(strip.height);
    else if (strip.kind === "command") this.#command(strip.mnemonic, strip.bytes);
    else if (strip.kind === "page") this.#page(strip.areas, strip.height);
    else if (strip.kind === "cut") this.#cut(strip.height, strip.full);
    else {
      if (strip.kind === "symbol") this.#beginLine(strip.align, this.#profile.upsideDown);
      if (strip.kind === "pulse") this.pulses.push([this.out.length, this.out.length + strip.bytes.length]);
      this.out.add(strip.bytes);
    }
    return undefined;
  }

  /** Leaves the styles plain, for a till that shares the printer and does not reset it. */
  finish(): Uint8Array {
    this.#beginLine("left", false);
    this.#text.plain();
    return this.out.finish();
  }

  #allowBreak(): void {
    const due = this.out.length - (this.breaks.at(-1) ?? 0) >= BREAK_EVERY;
    if (due && !this.#inMacro && !this.#lineBegun) this.breaks.push(this.out.length);
  }

  #beginLine(align: Align, turned: boolean): void {
    if (this.#lineBegun) this.out.byte(CONTROL.LF);
    this.#lineBegun = false;
    if (this.#align !== align) this.out.add(command("ESC a", JUSTIFY[align]));
    if (this.#turned !== turned) this.out.add(command("ESC {", Number(turned)));
    this.#align = align;
    this.#turned = turned;
  }

  #setPitch(dots: number): void {
    if (this.#pitch !== dots) this.out.add(command("ESC 3", dots));
    this.#pitch = dots;
  }

  #line(line: Line): void {
    if (!this.#lineBegun) this.#beginLine(line.centered ? "center" : "left", this.#profile.upsideDown);
    this.#lineBegun = false;
    this.#setPitch(Math.min(255, line.height));
    this.#text.line(line, line.centered ? (line.pieces[0]?.x ?? 0) : 0);
    this.out.byte(CONTROL.LF);
  }

  #feed(dots: number): void {
    for (let left = dots; left > 0; left -= 255) {
      if (this.#profile.ignoresDotFeed) {
        this.#text.plain();
        this.#setPitch(Math.min(left, 255));
        this.out.byte(CONTROL.LF);
      } else this.out.add(command("ESC J", Math.min(left, 255)));
      this.#lineBegun = false;
    }
  }

  #raster(upright: Bitmap, align: Align): void {
    const { upsideDown, width } = this.#profile;
    let bitmap = upright;
    if (upsideDown) {
      // `ESC {` does not turn rasters.
      bitmap = blankBitmap(width, upright.height);
      stamp(bitmap, upright, offsetFor(align, width - upright.width), 0);
      bitmap = turn(bitmap, 180);
    }
    this.#beginLine(upsideDown ? "left" : align, false);
    const stride = rowBytes(bitmap.width);
    for (let top = 0; top < bitmap.height; top += SLICE_ROWS) {
      const rows = Math.min(SLICE_ROWS, bitmap.height - top);
      this.#allowBreak();
      this.out.add(command("GS v 0", 0, stride, rows));
      this.out.pixels(bitmap.data.subarray(top * stride, (top + rows) * stride));
    }
    this.dots += bitmap.height;
  }

  #page(areas: PageArea[], height: number): void {
    // Character spacing is kept apart for each mode, so it is plain on the way in and on the way out.
    this.#beginLine("left", false);
    this.#text.plain();
    this.out.add(command("ESC L"));
    for (const area of areas) {
      this.out.add(command("ESC W", area.x, area.y, area.width, area.height));
      this.out.add(command("ESC T", PAGE_DIRECTIONS[area.rotate]));
      let top = 0;
      for (const strip of area.strips) {
        if (strip.kind === "line" && strip.pieces.length > 0) {
          this.out.add(command("GS $", top + baselineOf(strip)));
          this.out.add(command("ESC $", 0));
          this.#text.line(strip, 0);
        }
        top += strip.height;
      }
    }
    this.#text.plain();
    this.out.add(command("ESC W", 0, 0, this.#profile.width, height));
    this.out.add(command("FF"));
  }

  #cut(feed: number, full: boolean): void {
    const { cutter, ignoresFeedAndCut } = this.#profile;
    if (this.#lineBegun) this.#beginLine("left", false);
    if (cutter === "none" || ignoresFeedAndCut) {
      this.#feed(feed);
      if (cutter !== "none") this.out.add(command("GS V", full ? 0 : 1));
    } else this.out.add(command("GS V", full ? 65 : 66, CUT_MARGIN));
  }

  /** A command starts from the plain style, and what it sets lasts until a later block asks for something else. */
  #command(mnemonic: Mnemonic, bytes: Uint8Array): void {
    if (!this.#lineBegun) this.#beginLine("left", this.#profile.upsideDown);
    this.#text.plain();
    this.#setPitch(this.#profile.fonts.a.height + LEADING);
    this.out.add(bytes);

    if (BEGINS_LINE.includes(mnemonic)) this.#lineBegun = true;
    if (ENDS_LINE.includes(mnemonic)) this.#lineBegun = false;
    if (mnemonic === "GS :") this.#inMacro = !this.#inMacro;
    if (["ESC t", "FS &", "GS :", "GS ^"].includes(mnemonic)) this.#text.forgetCharacters();
  }
}

/** Page mode places text by its baseline, which lies 21 dots down a cell of 24. */
function baselineOf({ height }: Line): number {
  return Math.floor(((height - LEADING) * 21) / 24);
}
