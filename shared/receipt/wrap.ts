import { MAX_PARAGRAPH_LINES } from "./line-limit.ts";
import { smaller } from "./look.ts";
import { type Paragraph, slice, textOf } from "./paragraph.ts";
import { findPrices } from "./prices.ts";
import type { Ruler } from "./ruler.ts";
import type { Run } from "./strip.ts";

interface WrappedLine {
  runs: Run[];
  width: number;
}

/** The dots open to the first line, and to each one after it. */
export interface Room {
  first: number;
  rest: number;
}

/** Breaks a paragraph into lines. Where one price or one character is wider than the room, the text is made smaller. */
export function wrap(paragraph: Paragraph, ruler: Ruler, room: Room): WrappedLine[] {
  const width = ruler.measure(paragraph);
  if (width <= room.first) return [{ runs: paragraph, width }];

  const lines = breakLines(paragraph, ruler, room, findPrices(textOf(paragraph)));
  if (lines.every((line, index) => line.width <= (index === 0 ? room.first : room.rest))) return lines;
  const shrunk = shrink(paragraph);
  return shrunk ? wrap(shrunk, ruler, room) : breakLines(paragraph, ruler, room, []);
}

/** Gives nothing once the text is as small as it gets. */
export function shrink(paragraph: Paragraph): Paragraph | undefined {
  const runs = paragraph.map(({ text, look }) => ({ text, look: smaller(look) }));
  return runs.some((run, index) => run.look !== paragraph[index]?.look) ? runs : undefined;
}

function breakLines(paragraph: Paragraph, ruler: Ruler, room: Room, whole: [number, number][]): WrappedLine[] {
  const text = textOf(paragraph);
  const trimmed = (start: number, end: number): WrappedLine => {
    let last = end;
    while (last > start && text[last - 1] === " ") last--;
    const runs = slice(paragraph, start, last);
    return { runs, width: ruler.measure(runs) };
  };

  const barred = new Uint8Array(text.length + 1);
  for (const [start, end] of whole) barred.fill(1, start + 1, end);
  const stops = [0];
  for (const end of ruler.lineBreaks(text)) {
    let at = stops.at(-1) ?? 0;
    if (barred[end] || end <= at) continue;
    if (trimmed(at, end).width > room.rest) {
      for (const grapheme of ruler.graphemes(text.slice(at, end))) {
        at += grapheme.length;
        if (at < end && !barred[at] && text[at] !== " ") stops.push(at);
      }
    }
    stops.push(end);
  }

  const lines: WrappedLine[] = [];
  const stop = (index: number) => stops[index] ?? text.length;
  for (let from = 0; from < stops.length - 1 && lines.length < MAX_PARAGRAPH_LINES; ) {
    const limit = lines.length === 0 ? room.first : room.rest;
    let to = from + 1;
    let used = 0;
    for (; to < stops.length - 1; to++) {
      used += ruler.measure(slice(paragraph, stop(to - 1), stop(to)));
      if (used + trimmed(stop(to), stop(to + 1)).width > limit) break;
    }
    // Shaped text can be wider than the sum of its parts.
    let line = trimmed(stop(from), stop(to));
    while (line.width > limit && to > from + 1) line = trimmed(stop(from), stop(--to));
    lines.push(line);
    from = to;
  }
  return lines;
}
