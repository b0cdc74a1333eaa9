import { type Grey, type ImageFile, UnreadableImage } from "../grey.ts";
import { exifOrientation, oriented } from "../orientation.ts";
import { brokenPng, chunks } from "./chunks.ts";
import { COLOUR_TYPES, type Colours, rowReader } from "./colour.ts";
import { unfilter } from "./filter.ts";
import { inflater } from "./inflate.ts";

/** The first column and row of a pass over the image, then the steps between them. */
type Pass = [left: number, top: number, across: number, down: number];

const SPARE_BYTES = 65_536;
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
    readRows(file, grey, colours, passes);
    return grey;
  };
  return oriented({ width, height, decode }, orientation);
}

function readRows(file: Uint8Array, { width, height, pixels }: Grey, colours: Colours, passes: Pass[]): void {
  const inflateInto = inflater(file);
  const readRow = rowReader(colours);
  const bits = colours.channels * colours.depth;
  for (const [left, top, across, down] of passes) {
    const count = Math.ceil((width - left) / across);
    if (count <= 0) continue;
    const length = Math.ceil((count * bits) / 8);
    // A row comes after one byte that names its filter.
    let [line, above] = [new Uint8Array(1 + length), new Uint8Array(1 + length)];
    const greys = new Uint8Array(count);
    for (let y = top; y < height; y += down) {
      if (!inflateInto(line)) throw brokenPng("it has fewer rows than its header says");
      const row = line.subarray(1);
      unfilter(line[0] ?? 0, row, above.subarray(1), length, Math.ceil(bits / 8));
      readRow(row, greys);
      if (across === 1) pixels.set(greys, y * width);
      else for (let x = 0; x < count; x++) pixels[y * width + left + x * across] = greys[x] as number;
      [line, above] = [above, line];
    }
  }
  if (holdsMore(inflateInto)) throw brokenPng("it holds far more pixels than its header says");
}

/** Some writers leave a few spare bytes or a bad ending after the last row, which harms nothing. A bomb goes on. */
function holdsMore(inflateInto: ReturnType<typeof inflater>): boolean {
  try {
    return inflateInto(new Uint8Array(SPARE_BYTES));
  } catch (error) {
    if (error instanceof UnreadableImage) return false;
    throw error;
  }
}
