import type { Grey, ImageFile } from "./grey.ts";

const ORIENTATION_TAG = 0x0112;
const ENTRY_BYTES = 12;

/** How the camera was held, 1 to 8, from EXIF's TIFF structure. Damaged EXIF counts as upright. */
export function exifOrientation(tiff: Uint8Array): number {
  if (tiff.length < 8) return 1;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const little = tiff[0] === 0x49;
  const directory = view.getUint32(4, little);
  if (directory + 2 > tiff.length) return 1;
  const end = Math.min(tiff.length, directory + 2 + view.getUint16(directory, little) * ENTRY_BYTES);
  for (let at = directory + 2; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little);
  }
  return 1;
}

/** The image as it is meant to be seen. */
export function oriented(file: ImageFile, orientation: number): ImageFile {
  if (orientation < 2 || orientation > 8) return file;
  const sideways = orientation >= 5;
  const [width, height] = sideways ? [file.height, file.width] : [file.width, file.height];
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const start = (fromRight ? file.width - 1 : 0) + (fromBottom ? (file.height - 1) * file.width : 0);
  const [column, row] = [fromRight ? -1 : 1, fromBottom ? -file.width : file.width];
  const [across, down] = sideways ? [row, column] : [column, row];

  const decode = (): Grey => {
    const { pixels: stored, spare = new ArrayBuffer(stored.length) } = file.decode();
    const pixels = new Uint8Array(spare, 0, stored.length);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) pixels[y * width + x] = stored[start + y * down + x * across] ?? 0;
    }
    return { width, height, pixels };
  };
  return { width, height, decode };
}
