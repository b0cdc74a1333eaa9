import { Zlib } from "fflate";
import { crc32 } from "../../crc32.ts";

export interface FourColours {
  width: number;
  height: number;
  dpi: number;
  /** Red, green, blue and opacity of each. */
  palette: readonly (readonly number[])[];
  /** Writes a row's colour numbers, one byte each. */
  row(y: number, colours: Uint8Array): void;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const BATCH_ROWS = 1024;

const bigEndian = (value: number) => [value >>> 24, (value >>> 16) & 0xff, (value >>> 8) & 0xff, value & 0xff];

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(12 + data.length);
  bytes.set([...bigEndian(data.length), ...new TextEncoder().encode(type)]);
  bytes.set(data, 8);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
}

/** Compresses as it goes, so a long receipt is never held at more than a bit a dot. */
export async function encodePng({ width, height, dpi, palette, row }: FourColours): Promise<Uint8Array> {
  const perMetre = bigEndian(Math.round(dpi / 0.0254));
  const parts = [
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 2, 3, 0, 0, 0]),
    chunk(
      "PLTE",
      palette.flatMap((colour) => colour.slice(0, 3)),
    ),
    chunk(
      "tRNS",
      palette.flatMap((colour) => colour.slice(3)),
    ),
    chunk("pHYs", [...perMetre, ...perMetre, 1]),
  ];
  const zlib = new Zlib({ level: 4 }, (data) => parts.push(chunk("IDAT", data)));
  const colours = new Uint8Array(width);
  // Each row starts with its filter type: none.
  const stride = 1 + ((width + 3) >> 2);
  for (let top = 0; top < height; top += BATCH_ROWS) {
    const rows = Math.min(BATCH_ROWS, height - top);
    const batch = new Uint8Array(rows * stride);
    for (let y = 0; y < rows; y++) {
      row(top + y, colours);
      for (let x = 0, at = y * stride + 1; x < width; x += 4) {
        const left = ((colours[x] ?? 0) << 2) | (colours[x + 1] ?? 0);
        batch[at++] = (left << 4) | ((colours[x + 2] ?? 0) << 2) | (colours[x + 3] ?? 0);
      }
    }
    zlib.push(batch, top + rows === height);
  }
  parts.push(chunk("IEND", []));
  return new Uint8Array(await new Blob(parts as Uint8Array<ArrayBuffer>[]).arrayBuffer());
}
