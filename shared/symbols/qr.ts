import { encode } from "uqr";
import { type Bitmap, blankBitmap, rowBytes } from "../bitmap.ts";

/** In the order of `GS ( k`'s n, from 48. */
export const QR_LEVELS = ["L", "M", "Q", "H"] as const;
export type QrLevel = (typeof QR_LEVELS)[number];

/** Version 40 holds this many digits at level L. */
const MAX_LENGTH = 7089;

function modules(data: Uint8Array, level: QrLevel, maskPattern: number): boolean[][] | undefined {
  if (data.length === 0 || data.length > MAX_LENGTH) return undefined;
  // As text, digits and capitals get the denser modes that a printer would pick too.
  const content = data.every((code) => code < 0x80) ? new TextDecoder().decode(data) : Array.from(data);
  try {
    return encode(content, { ecc: level, border: 0, maskPattern }).data;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Modules across, or nothing when the data does not fit any version. It skips the costly search for the best mask. */
export function qrSize(data: Uint8Array, level: QrLevel): number | undefined {
  return modules(data, level, 0)?.length;
}

/** One dot a module, with no quiet zone. */
export function qrMatrix(data: Uint8Array, level: QrLevel): Bitmap | undefined {
  const rows = modules(data, level, -1);
  if (!rows) return undefined;
  const matrix = blankBitmap(rows.length, rows.length);
  for (const [y, row] of rows.entries()) {
    for (const [x, dark] of row.entries()) {
      const at = y * rowBytes(rows.length) + (x >> 3);
      if (dark) matrix.data[at] = (matrix.data[at] ?? 0) | (0x80 >> (x & 7));
    }
  }
  return matrix;
}
