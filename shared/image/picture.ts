import type { Bitmap } from "../bitmap.ts";
import { dither, threshold } from "./dither.ts";
import { openImage } from "./format.ts";
import { type ImageFile, UnreadableImage } from "./grey.ts";
import { scale } from "./scale.ts";

const MOST_PIXELS = 10_000_000;
/** JPEG's own limit. It keeps one row of a PNG small. */
const LONGEST_SIDE = 65_535;
/** 10 m of paper. */
const TALLEST = 80_000;

interface ImageRefusal {
  ok: false;
  message: string;
}

/** In dots. The image keeps its shape. */
interface Fit {
  maxWidth: number;
  /** Without it, a pixel is a dot. */
  width?: number;
  /** An image that would come out taller is refused. */
  maxHeight?: number;
  /** Whether greys become patterns of dots, as they do by default, or just black or white. */
  dither?: boolean;
}

/** The size of a PNG or JPEG file the right way up, from its header alone. */
export function imageSize(file: Uint8Array): { ok: true; width: number; height: number } | ImageRefusal {
  return reading(file, ({ width, height }) => ({ ok: true, width, height }));
}

/** Decodes a PNG or JPEG file to the dots that print it. Transparent is white. */
export function imageToBitmap(file: Uint8Array, fit: Fit): { ok: true; bitmap: Bitmap } | ImageRefusal {
  return reading(file, (image) => {
    const width = Math.max(1, Math.floor(Math.min(fit.width ?? image.width, fit.maxWidth)));
    const height = Math.max(1, Math.round((image.height * width) / image.width));
    const { maxHeight = TALLEST } = fit;
    if (height > maxHeight) {
      throw new UnreadableImage(`At ${width} dots wide the image is ${height} dots tall; at most ${maxHeight} fit.`);
    }
    const grey = image.decode();
    // Dithering would fray the edges of enlarged line art, such as a QR code.
    const crisp = width > image.width && grey.pixels.every((pixel) => pixel === 0 || pixel === 255);
    const pack = crisp || fit.dither === false ? threshold : dither;
    return { ok: true, bitmap: pack(scale(grey, width, height, crisp)) };
  });
}

function reading<Result>(file: Uint8Array, use: (image: ImageFile) => Result): Result | ImageRefusal {
  try {
    const image = openImage(file);
    const size = `The image is ${image.width} x ${image.height} pixels`;
    if (image.width === 0 || image.height === 0) return { ok: false, message: `${size}, so it is empty.` };
    if (image.width * image.height > MOST_PIXELS) return { ok: false, message: `${size}; the limit is 10 megapixels.` };
    if (Math.max(image.width, image.height) > LONGEST_SIDE) {
      return { ok: false, message: `${size}; the limit for one side is ${LONGEST_SIDE}.` };
    }
    return use(image);
  } catch (error) {
    if (error instanceof UnreadableImage) return { ok: false, message: error.message };
    throw error;
  }
}
