import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";
import type { Contour, Point } from "./outline.ts";

/** Dots placed about an origin on the baseline: the first column is `left` of it, the first row `top` above. */
export interface Ink {
  bitmap: Bitmap;
  left: number;
  top: number;
}

const NO_INK: Ink = { bitmap: blankBitmap(0, 0), left: 0, top: 0 };

const BLACK = 0.5;
/** A dot this much covered is black when it is the darkest across a line too thin to blacken any. */
const THIN = 0.3;

/** Fills an outline that is scaled to dots. */
export function fill(contours: Contour[]): Ink {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const contour of contours) {
    for (const { x, y } of contour) {
      left = Math.min(left, Math.floor(x));
      right = Math.max(right, Math.ceil(x));
      bottom = Math.min(bottom, Math.floor(y));
      top = Math.max(top, Math.ceil(y));
    }
  }
  if (!(left < right && bottom < top)) return NO_INK;

  // A blank border lets every dot be compared with its four neighbours.
  const stride = right - left + 3;
  const cover = new Float32Array(stride * (top - bottom + 2));
  for (const contour of contours) {
    trace(contour, (x0, y0, x1, y1) =>
      addLine(cover, stride, x0 - left + 1, top - y0 + 1, x1 - left + 1, top - y1 + 1),
    );
  }
  for (let i = 0, sum = 0; i < cover.length; i++) {
    sum += cover[i] ?? 0;
    cover[i] = Math.abs(sum);
  }

  const bitmap = blankBitmap(right - left, top - bottom);
  const bytes = rowBytes(bitmap.width);
  let [first, last] = [bitmap.height, -1];
  for (let y = 0; y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++) {
      const at = (y + 1) * stride + x + 1;
      const own = cover[at] ?? 0;
      if (own < BLACK && (own < THIN || !(isRidge(cover, at, 1) || isRidge(cover, at, stride)))) continue;
      const byte = y * bytes + (x >> 3);
      bitmap.data[byte] = (bitmap.data[byte] ?? 0) | (128 >> (x & 7));
      first = Math.min(first, y);
      last = y;
    }
  }
  if (last < 0) return NO_INK;
  const data = bitmap.data.slice(first * bytes, (last + 1) * bytes);
  return { bitmap: { width: bitmap.width, height: last + 1 - first, data }, left, top: top - first };
}

function isRidge(cover: Float32Array, at: number, step: number): boolean {
  const before = cover[at - step] ?? 0;
  const own = cover[at] ?? 0;
  const after = cover[at + step] ?? 0;
  return own > before && own >= after && before + own + after > 0.6;
}

/** Follows a contour in straight lines. Between two control points the curve passes through their middle. */
function trace(contour: Contour, line: (x0: number, y0: number, x1: number, y1: number) => void): void {
  for (const [i, point] of contour.entries()) {
    const before = contour.at(i - 1) as Point;
    if (point.onCurve) {
      if (before.onCurve) line(before.x, before.y, point.x, point.y);
      continue;
    }
    const from = onCurve(before, point);
    const to = onCurve(contour[(i + 1) % contour.length] as Point, point);
    const bend = Math.abs(from.x - 2 * point.x + to.x) + Math.abs(from.y - 2 * point.y + to.y);
    const steps = 1 + Math.floor(Math.sqrt(bend * 4));
    let { x, y } = from;
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      const nextX = (1 - t) * (1 - t) * from.x + 2 * t * (1 - t) * point.x + t * t * to.x;
      const nextY = (1 - t) * (1 - t) * from.y + 2 * t * (1 - t) * point.y + t * t * to.y;
      line(x, y, nextX, nextY);
      x = nextX;
      y = nextY;
    }
  }
}

function onCurve(point: Point, control: Point): Point {
  return point.onCurve ? point : { x: (point.x + control.x) / 2, y: (point.y + control.y) / 2, onCurve: true };
}

/** Notes how much a line changes the cover at each dot that it crosses. Summed along a row, that is the cover. */
function addLine(cover: Float32Array, stride: number, x0: number, y0: number, x1: number, y1: number): void {
  const steps = Math.ceil(Math.abs(x1 - x0) / Math.max(1, Math.abs(y1 - y0)) + 0.001) * 2;
  const slope = (x1 - x0) / (y1 - y0);
  const end = Math.max(y0, y1);
  for (let y = Math.min(y0, y1); y < end; ) {
    const row = Math.floor(y);
    const next = Math.min(end, row + 1);
    const height = (next - y) / steps;
    const change = y1 > y0 ? height : -height;
    for (let step = 0.5; step < steps; step++) {
      const x = x0 + (y + height * step - y0) * slope;
      const column = Math.floor(x);
      const at = row * stride + column;
      cover[at] = (cover[at] ?? 0) + change * (column + 1 - x);
      cover[at + 1] = (cover[at + 1] ?? 0) + change * (x - column);
    }
    y = next;
  }
}
