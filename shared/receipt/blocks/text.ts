import { type Box, boxOf, naturalWidth, placeBox } from "../box.ts";
import { plot } from "../dots.ts";
import { joinLines, textWidth } from "../lines.ts";
import { PLAIN } from "../look.ts";
import { rulerFor } from "../ruler.ts";
import type { BlockOf } from "../schema.ts";
import { LEADING, type Sheet, type Strip } from "../strip.ts";
import { shrink } from "../wrap.ts";

export function layOutText(block: BlockOf<"text">, paper: Sheet): Strip[] {
  const sheet = block.drawn ? { ...paper, drawsAll: true } : paper;
  const { bar = false } = block;
  const width = textWidth(sheet);
  const whole = boxOf(block.text, block, PLAIN, sheet);
  const box = block.fit ? fitted(whole, sheet, width) : whole;
  const centered = box.align === "center" && !bar && box.indent + box.hang === 0;

  // Each paragraph is printed or drawn by itself, so one emoji in a long note costs one paragraph.
  const strips: Strip[] = [];
  for (const paragraph of box.paragraphs) {
    const part = box.paragraphs.length === 1 ? box : { ...box, paragraphs: [paragraph] };
    const ruler = rulerFor([part], sheet, bar);
    const grid = centered || ruler.drawn ? 1 : sheet.profile.fonts.a.width;
    const lines = placeBox(part, ruler, sheet, 0, width, grid);
    for (const strip of joinLines([lines], ruler, sheet, bar, centered)) strips.push(strip);
  }
  return bar ? [...strips, { kind: "gap", height: LEADING }] : strips;
}

function fitted(box: Box, sheet: Sheet, width: number): Box {
  const trial = { ...sheet, spent: { ...sheet.spent } };
  if (naturalWidth(box, rulerFor([box], trial, false)) <= width) return box;
  const shrunk = box.paragraphs.map(shrink);
  if (!shrunk.some(Boolean)) return box;
  return fitted({ ...box, paragraphs: box.paragraphs.map((runs, index) => shrunk[index] ?? runs) }, sheet, width);
}

type RuleStyle = NonNullable<BlockOf<"rule">["style"]>;

/** Each style's character, and the same pattern in dots for a printer that lacks it. */
const RULES: Record<RuleStyle, { character: string; black(x: number, y: number): boolean }> = {
  single: { character: "─", black: (_, y) => y === 11 || y === 12 },
  double: { character: "═", black: (_, y) => y === 9 || y === 10 || y === 13 || y === 14 },
  thick: { character: "▄", black: (_, y) => y >= 12 && y < 24 },
  dashed: { character: "-", black: (x, y) => (y === 11 || y === 12) && x % 12 >= 2 && x % 12 < 10 },
  dotted: { character: "·", black: (x, y) => (y === 11 || y === 12) && (x % 12 === 5 || x % 12 === 6) },
};

export function layOutRule({ style = "single" }: Pick<BlockOf<"rule">, "style">, sheet: Sheet): Strip[] {
  const { character, black } = RULES[style];
  const cell = sheet.profile.fonts.a;
  const width = textWidth(sheet);
  const height = cell.height + LEADING;
  if (sheet.drawsAll || !sheet.characters.isSingleByte(character.charCodeAt(0))) {
    return [{ kind: "raster", height, align: "left", draw: () => plot(width, height, black) }];
  }
  const runs = [{ text: character.repeat(width / cell.width), look: PLAIN }];
  return [{ kind: "line", height, pieces: [{ x: 0, runs, rtl: false }] }];
}

export function layOutFeed({ dots, lines = dots === undefined ? 1 : 0 }: BlockOf<"feed">, sheet: Sheet): Strip[] {
  const blank: Strip = { kind: "line", height: sheet.profile.fonts.a.height + LEADING, pieces: [] };
  const strips = new Array<Strip>(lines).fill(blank);
  return dots ? [...strips, { kind: "gap", height: dots }] : strips;
}
