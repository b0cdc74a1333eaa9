import type { Profile } from "../escpos/profiles.ts";
import type { BarcodeFormat } from "../symbols/barcode.ts";
import type { Mark, Strip } from "./effects.ts";
import { bladeDistance } from "./modes.ts";

export type Item =
  | { kind: "image"; width: number; height: number }
  | { kind: "barcode"; format: BarcodeFormat; text: string }
  | { kind: "qr"; text: string };

/** What was printed between two cuts. */
export interface Slip {
  /** Each line that holds text, without its margin or justification. A user-defined character reads as U+FFFC. */
  lines: string[];
  /** All that is not text. */
  items: Item[];
  cut: boolean;
  /** It was cut before its last line had passed the blade, so on real paper its end is on the next slip. */
  cutShort: boolean;
  strips: Strip[];
}

const blankSlip = (): Slip => ({ lines: [], items: [], cut: false, cutShort: false, strips: [] });

/** A strip has one line, unless it is a page. `x` is where the line starts, in dots. */
export function linesOf({ marks }: Strip): { x: number; text: string }[] {
  const lines: { x: number; text: string }[] = [];
  let last: Mark | undefined;
  for (const mark of marks) {
    const { ink } = mark;
    if (ink.kind !== "text" || ink.caption) continue;
    const text = ink.glyphs.map((glyph) => (typeof glyph === "string" ? glyph : "\ufffc")).join("");
    const line = lines.at(-1);
    const sameLine =
      last && last.frame === mark.frame && mark.y < last.y + last.height && last.y < mark.y + mark.height;
    if (line && last && sameLine) {
      const gap = Math.ceil((mark.x - last.x - last.width) / ink.style.cell.width);
      line.text += " ".repeat(Math.max(0, gap)) + text;
    } else lines.push({ x: mark.x, text });
    last = mark;
  }
  return lines.map(({ x, text }) => ({ x, text: text.trimEnd() })).filter(({ text }) => text !== "");
}

export function itemOf({ ink, width, height }: Mark): Item | undefined {
  if (ink.kind === "image") return { kind: "image", width, height };
  if (ink.kind === "barcode") return { kind: "barcode", format: ink.format, text: ink.text };
  return ink.kind === "qr" ? { kind: "qr", text: new TextDecoder().decode(ink.data) } : undefined;
}

/** The paper that has come out. */
export class Paper {
  /** Oldest first. The last may be uncut. */
  readonly slips: Slip[] = [];
  #open = blankSlip();
  #blade: number;
  #keep: number;
  /** Dots fed since the last ink. */
  #clear = Infinity;

  constructor(profile: Profile, keep: number) {
    this.#blade = bladeDistance(profile);
    this.#keep = keep;
  }

  print(strip: Strip): void {
    const slip = this.#open;
    slip.strips.push(strip);
    this.#clear += strip.height;
    if (strip.marks.length === 0) return;
    for (const { text } of linesOf(strip)) slip.lines.push(text);
    for (const mark of strip.marks) {
      const item = itemOf(mark);
      if (item) slip.items.push(item);
      const bottom = mark.frame ? mark.frame.y + mark.frame.height : mark.y + mark.height;
      this.#clear = Math.min(this.#clear, strip.height - bottom);
    }
    this.#show(slip);
  }

  cut(): void {
    this.#show(this.#open);
    this.#open.cut = true;
    this.#open.cutShort = this.#clear < this.#blade;
    this.#open = blankSlip();
    this.#clear = Infinity;
  }

  /** A mere feed makes no slip until it is printed on or cut. */
  #show(slip: Slip): void {
    if (this.slips.at(-1) !== slip && this.slips.push(slip) > this.#keep) this.slips.shift();
  }
}
