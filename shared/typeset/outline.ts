/** A point of a TrueType contour, y upwards. One that is not `onCurve` is the control point of a quadratic curve. */
export interface Point {
  x: number;
  y: number;
  onCurve: boolean;
}

/** A closed path with its ink on the right. */
export type Contour = Point[];

const POINT = { onCurve: 1, shortX: 2, shortY: 4, repeats: 8, sameX: 16, sameY: 32 };
const PART = { words: 1, scale: 8, more: 32, twoScales: 64, matrix: 128 };

/** Reads a glyph from the `glyf` table of one of our own fonts, in font units. */
export function readOutline(font: DataView, glyph: number): Contour[] {
  const loca = table(font, "loca");
  const longOffsets = font.getInt16(table(font, "head") + 50) === 1;
  const offset = (id: number) => (longOffsets ? font.getUint32(loca + id * 4) : font.getUint16(loca + id * 2) * 2);
  if (offset(glyph) === offset(glyph + 1)) return [];
  const at = table(font, "glyf") + offset(glyph);
  const contours = font.getInt16(at);
  return contours < 0 ? readParts(font, at + 10) : readContours(font, at + 10, contours);
}

function table(font: DataView, name: string): number {
  let tag = 0;
  for (let i = 0; i < 4; i++) tag = tag * 256 + name.charCodeAt(i);
  let at = 12;
  while (font.getUint32(at) !== tag) at += 16;
  return font.getUint32(at + 8);
}

function readContours(font: DataView, start: number, count: number): Contour[] {
  const ends = Array.from({ length: count }, (_, i) => font.getUint16(start + i * 2) + 1);
  let at = start + count * 2;
  at += 2 + font.getUint16(at);

  const flags: number[] = [];
  while (flags.length < (ends.at(-1) ?? 0)) {
    const flag = font.getUint8(at++);
    for (let left = flag & POINT.repeats ? font.getUint8(at++) : 0; left >= 0; left--) flags.push(flag);
  }
  const coordinates = (short: number, same: number) => {
    let value = 0;
    return flags.map((flag) => {
      if (flag & short) value += font.getUint8(at++) * (flag & same ? 1 : -1);
      else if (!(flag & same)) {
        value += font.getInt16(at);
        at += 2;
      }
      return value;
    });
  };
  const xs = coordinates(POINT.shortX, POINT.sameX);
  const ys = coordinates(POINT.shortY, POINT.sameY);
  const points = flags.map((flag, i) => ({ x: xs[i] ?? 0, y: ys[i] ?? 0, onCurve: (flag & POINT.onCurve) !== 0 }));
  return ends.map((end, i) => points.slice(ends[i - 1] ?? 0, end));
}

function readParts(font: DataView, start: number): Contour[] {
  let at = start;
  const word = () => {
    at += 2;
    return font.getInt16(at - 2);
  };
  const factor = () => word() / 16384;
  const contours: Contour[] = [];
  for (let flags = PART.more; flags & PART.more; ) {
    flags = word();
    const glyph = word() & 0xffff;
    const [dx, dy] = flags & PART.words ? [word(), word()] : [font.getInt8(at++), font.getInt8(at++)];
    let [a, b, c, d] = [1, 0, 0, 1];
    if (flags & PART.scale) a = d = factor();
    else if (flags & PART.twoScales) [a, d] = [factor(), factor()];
    else if (flags & PART.matrix) [a, b, c, d] = [factor(), factor(), factor(), factor()];
    for (const part of readOutline(font, glyph)) {
      const moved = part.map(({ x, y, onCurve }) => ({ x: a * x + c * y + dx, y: b * x + d * y + dy, onCurve }));
      // A mirrored part would have its ink on the left.
      contours.push(a * d < b * c ? moved.reverse() : moved);
    }
  }
  return contours;
}
