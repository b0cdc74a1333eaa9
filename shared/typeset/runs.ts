import { type Direction, embeddingLevels, visualOrder } from "./bidi.ts";
import { clusters, composed, visible } from "./clusters.ts";
import type { Font, Fonts } from "./fonts.ts";
import type { Span } from "./span.ts";

/** A stretch of a line with one style, font and direction, which is shaped as a whole. */
export interface Run {
  span: Span;
  font: Font;
  level: number;
  /** The stretch is `text.slice(start, end)`. */
  text: string;
  start: number;
  end: number;
}

const MISSING = "\u25a1";
const BLANK = /^[\p{Zs}\t]$/u;
const MARK = /\p{M}/u;

/** Cuts a line into runs, ordered from left to right, and finds the characters that no font has. */
export function cutRuns(spans: Span[], direction: Direction, fonts: Fonts): { runs: Run[]; missing: string[] } {
  const texts = spans.map((span) => composed(span.text));
  const line = texts.join("");
  const levels = embeddingLevels(line, direction);
  const runs: Run[] = [];
  const missing = new Set<string>();
  let start = 0;

  for (const [i, span] of spans.entries()) {
    for (const cluster of clusters(texts[i] ?? "")) {
      const level = levels[start] ?? 0;
      const end = start + cluster.length;
      const font = fonts.find(cluster);
      const last = runs.at(-1);
      const continues = last?.span === span && last.text === line && last.end === start && last.level === level;
      if (font && continues && last.font === font && !span.rotate) last.end = end;
      else if (font) runs.push({ span, font, level, text: line, start, end });
      else {
        for (const character of cluster === "\t" ? " " : visible(cluster)) {
          const own = fonts.find(character);
          const blank = BLANK.test(character);
          if (!own && !blank) missing.add(character);
          if (!own && MARK.test(character) && !cluster.startsWith(character)) continue;
          const text = own ? character : blank ? " " : MISSING;
          runs.push({ span, font: own ?? fonts.mono, level, text, start: 0, end: text.length });
        }
      }
      start = end;
    }
  }
  return { runs: visualOrder(runs), missing: [...missing] };
}
