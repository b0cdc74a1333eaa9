import { type Bitmap, rowBytes } from "../../bitmap.ts";
import { paint } from "../../typeset/dots.ts";
import type { Frame, Mark, Picture, Scale } from "../effects.ts";

/** Draws inside one mark, in the mark's own coordinates, whichever way its frame is turned. */
export class Pen {
  #paper: Bitmap;
  #mark: Mark;
  #frame: Frame;

  /** `top` and `height` are those of the mark's strip. */
  constructor(paper: Bitmap, top: number, height: number, mark: Mark) {
    const frame = mark.frame ?? { x: 0, y: 0, width: paper.width, height, turns: 0 };
    this.#paper = paper;
    this.#mark = mark;
    this.#frame = { ...frame, y: frame.y + top };
  }

  fill(x: number, y: number, width: number, height: number, colour: "black" | "white" = "black"): void {
    const mark = this.#mark;
    const frame = this.#frame;
    const { turns } = frame;
    const length = turns % 2 ? frame.height : frame.width;
    const depth = turns % 2 ? frame.width : frame.height;
    const from = Math.max(0, mark.x + x);
    const upper = Math.max(0, mark.y + y);
    const along = Math.min(length, mark.x + Math.min(mark.width, x + width)) - from;
    const down = Math.min(depth, mark.y + Math.min(mark.height, y + height)) - upper;
    if (along <= 0 || down <= 0) return;
    const fromEnd = length - from - along;
    const fromFoot = depth - upper - down;
    const box = {
      left: frame.x + (turns === 0 ? from : turns === 1 ? upper : turns === 2 ? fromEnd : fromFoot),
      top: frame.y + (turns === 0 ? upper : turns === 1 ? fromEnd : turns === 2 ? fromFoot : from),
      width: turns % 2 ? down : along,
      height: turns % 2 ? along : down,
    };
    paint(this.#paper, box, "black");
    if (colour === "white") paint(this.#paper, box, "opposite");
  }

  picture(picture: Picture, scale: Scale): void {
    const visible = { width: Math.ceil(this.#mark.width / scale.x), height: picture.height };
    eachRun(picture, visible, (x, y, length) => this.fill(x * scale.x, y * scale.y, length * scale.x, scale.y));
  }
}

/** Visits each level run of black dots in the picture's top left corner. */
export function eachRun(
  picture: Picture,
  corner: { width: number; height: number },
  visit: (x: number, y: number, length: number) => void,
): void {
  const { data, columns } = picture;
  const stride = rowBytes(columns ? picture.height : picture.width);
  const width = Math.min(corner.width, picture.width);
  for (let y = 0; y < Math.min(corner.height, picture.height); y++) {
    let length = 0;
    for (let x = 0; x < width; x++) {
      const byte = data[columns ? x * stride + (y >> 3) : y * stride + (x >> 3)] ?? 0;
      if (byte & (0x80 >> ((columns ? y : x) & 7))) length++;
      else if (length > 0) {
        visit(x - length, y, length);
        length = 0;
      }
    }
    if (length > 0) visit(width - length, y, length);
  }
}
