// Box-drawing and block characters must reach the edges of their cell to join up, which an outline font's do not.
import { type Bitmap, blankBitmap } from "../../bitmap.ts";
import { paint } from "../../typeset/dots.ts";
import type { Size } from "../effects.ts";

/** Each character, then how many lines go up, right, down and left from its middle. */
const ARMS =
  "─0101│1010┌0110┐0011└1100┘1001├1110┤1011┬0111┴1101┼1111═0202║2020╒0210╓0120╔0220╕0012╖0021╗0022╘1200╙2100╚2200" +
  "╛1002╜2001╝2002╞1210╟2120╠2220╡1012╢2021╣2022╤0212╥0121╦0222╧1202╨2101╩2202╪1212╫2121╬2222╭0110╮0011╰1100╯1001";

/** Whether a dot is black, given its place as a share of the cell, and in dots. */
const BLOCKS: Record<string, (across: number, down: number, x: number, y: number) => boolean> = {
  "█": () => true,
  "▀": (_, down) => down < 0.5,
  "▄": (_, down) => down >= 0.5,
  "▌": (across) => across < 0.5,
  "▐": (across) => across >= 0.5,
  "░": (_, __, x, y) => (x + 2 * y) % 4 === 0,
  "▒": (_, __, x, y) => (x + y) % 2 === 0,
  "▓": (_, __, x, y) => (x + 2 * y) % 4 !== 0,
};

/** For lines two dots thick: whether the dot `x`, `y` from the middle is on one. */
function onLine([up = 0, right = 0, down = 0, left = 0]: number[], x: number, y: number): boolean {
  const arms = [
    { lines: up, along: -y, aside: x },
    { lines: right, along: x, aside: y },
    { lines: down, along: y, aside: x },
    { lines: left, along: -x, aside: y },
  ];
  const within = (lines: number, half: number) =>
    arms.some((arm) => arm.lines === lines && Math.abs(arm.aside) < half && arm.along > -half);
  // A double line is a thick one with a thin one taken out.
  return (within(2, 3) && !within(2, 1)) || within(1, 1);
}

export function ruledCell(character: string, { width, height }: Size): Bitmap | undefined {
  const at = character >= "─" ? ARMS.indexOf(character) : -1;
  const arms = [...ARMS.slice(at + 1, at + 5)].map(Number);
  const block = BLOCKS[character];
  if (at < 0 && !block) return undefined;
  const bitmap = blankBitmap(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const black =
        block?.(x / width, y / height, x, y) ?? onLine(arms, x + 0.5 - (width >> 1), y + 0.5 - (height >> 1));
      if (black) paint(bitmap, { left: x, top: y, width: 1, height: 1 }, "black");
    }
  }
  return bitmap;
}
