import { cleanText, hasControls, isPlainLine } from "./clean-text.ts";
import { spendLines } from "./line-limit.ts";
import { type Look, restyle } from "./look.ts";
import type { Content } from "./schema.ts";
import type { Run, Sheet } from "./strip.ts";

/** Clean text with no line end in it. It has at least one run, which may be empty. */
export type Paragraph = Run[];

export function paragraphsOf(content: Content, base: Look, sheet: Sheet): Paragraph[] {
  if (typeof content === "string" && isPlainLine(content)) return [[{ text: content, look: base }]];
  let current: Paragraph = [];
  const paragraphs = [current];
  for (const span of typeof content === "string" ? [content] : content) {
    const [source, look] = typeof span === "string" ? [span, base] : [span.text, restyle(base, span)];
    const text = cleanText(source, sheet.characters);
    if (text !== source && hasControls(source)) sheet.warnings.add("Control characters in the text were left out.");
    if (!text.includes("\n")) {
      current.push({ text, look });
      continue;
    }
    for (const [index, line] of text.split("\n").entries()) {
      if (index > 0) {
        spendLines(sheet, 1);
        current = [];
        paragraphs.push(current);
      }
      current.push({ text: line, look });
    }
  }
  if (current.length === 0) current.push({ text: "", look: base });
  // Every paragraph ends its line anyway, so a line end at the very end adds nothing.
  if (paragraphs.length > 1 && textOf(current) === "") paragraphs.pop();
  return paragraphs;
}

export function textOf(runs: Run[]): string {
  let text = "";
  for (const run of runs) text += run.text;
  return text;
}

/** The runs between two offsets into their joined text. */
export function slice(runs: Run[], start: number, end: number): Run[] {
  const part: Run[] = [];
  let at = 0;
  for (const { text, look } of runs) {
    if (at >= end) break;
    if (at + text.length > start) part.push({ text: text.slice(Math.max(0, start - at), end - at), look });
    at += text.length;
  }
  return part;
}
