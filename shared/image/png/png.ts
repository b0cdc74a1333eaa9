import { Unzlib } from "fflate";
import { type Grey, type ImageFile, UnreadableImage } from "../grey.ts";
import { exifOrientation, oriented } from "../orientation.ts";
import { brokenPng, chunks } from "./chunks.ts";
import { COLOUR_TYPES, type Colours, pixelReader } from "./colour.ts";
import { unfilter } from "./filter.ts";

/** The first column and row of a pass over the image, then the steps between them. */
type Pass = [left: number, top: number, across: number, down: number];

const WHOLE: Pass[] = [[0, 0, 1, 1]];
const INTERLACED: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
/** Compressed bytes inflated at a time. They can grow a thousandfold. */
const SIP = 1024;

/** Libraries hold the whole inflated image, up to 80 MB. This keeps two rows of it. */
export function openPng(file: Uint8Array): ImageFile {
  const first = chunks(file).next().value;
  if (first?.type !== "IHDR" || first.data.length !== 13) throw brokenPng("it has no header");
  const view = new DataView(first.data.buffer, first.data.byteOffset);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const [depth = 0, type = 0, compression, filtering, interlace = 0] = first.data.subarray(8);
  const kind = COLOUR_TYPES[type];
  if (!kind?.depths.includes(depth)) throw brokenPng(`colour type ${type} does not come in ${depth} bits`);
  const passes = [WHOLE, INTERLACED][interlace];
  if (compression || filtering || !passes) throw brokenPng("its header names an unknown method");

  const colours: Colours = { type, depth, channels: kind.channels };
  let orientation = 1;
  for (const { type, data } of chunks(file)) {
    if (type === "IDAT") break;
    if (type === "PLTE") colours.palette = data;
    if (type === "tRNS") colours.transparency = data;
    if (type === "eXIf") orientation = exifOrientation(data);
  }
  const decode = () => {
    const grey = { width, height, pixels: new Uint8Array(width * height) };
    inflate(file, readRows(grey, colours, passes));
    return grey;
  };
  return oriented({ width, height, decode }, orientation);
}

/** Fills each buffer that `rows` yields with the next inflated bytes. What follows the last row is never inflated. */
function inflate(file: Uint8Array, rows: Generator<Uint8Array, void>): void {
  let wanted = rows.next().value;
  let filled = 0;
  const stream = new Unzlib((bytes) => {
    for (let at = 0; wanted && at < bytes.length; ) {
      const part = bytes.subarray(at, at + wanted.length - filled);
      wanted.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < wanted.length) continue;
      wanted = rows.next().value;
      filled = 0;
    }
  });
  for (const { type, data } of chunks(file)) {
    if (type !== "IDAT") continue;
    try {
      for (let at = 0; wanted && at < data.length; at += SIP) stream.push(data.subarray(at, at + SIP));
    } catch (error) {
      throw error instanceof UnreadableImage ? error : brokenPng("its pixels cannot be unpacked");
    }
    if (!wanted) return;
  }
  throw brokenPng("it has fewer rows than its header says");
}

function* readRows({ width, height, pixels }: Grey, colours: Colours, passes: Pass[]): Generator<Uint8Array, void> {
  const readPixel = pixelReader(colours);
  const bits = colours.channels * colours.depth;
  const copyRow = (row: Uint8Array, count: number, start: number, step: number) => {
    for (let x = 0; x < count; x++) pixels[start + x * step] = readPixel(row, x);
  };
  for (const [left, top, across, down] of passes) {
    const count = Math.ceil((width - left) / across);
    if (count <= 0) continue;
    const length = Math.ceil((count * bits) / 8);
    // A row comes after one byte that names its filter.
    let [line, above] = [new Uint8Array(1 + length), new Uint8Array(1 + length)];
    for (let y = top; y < height; y += down) {
      yield line;
      const row = line.subarray(1);
      unfilter(line[0] ?? 0, row, above.subarray(1), length, Math.ceil(bits / 8));
      copyRow(row, count, y * width + left, across);
      [line, above] = [above, line];
    }
  }
}
