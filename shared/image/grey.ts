/** A decoded image: one byte a pixel, 0 for black and 255 for white, rows from the top. */
export interface Grey {
  width: number;
  height: number;
  pixels: Uint8Array;
  /** Memory whose start the decoder has finished with, for at least as many bytes as `pixels`. */
  spare?: ArrayBuffer;
}

/** An image file of which only the header has been read. */
export interface ImageFile {
  width: number;
  height: number;
  /** The result is good until the next image is decoded. */
  decode(): Grey;
}

/** Thrown from deep in a decoder, and turned into a value before it leaves this folder. */
export class UnreadableImage extends Error {}

/** The shares of red, green and blue in brightness, in 256ths. */
export const LUMA = [77, 150, 29] as const;
const [RED, GREEN, BLUE] = LUMA;

export function luma(red: number, green: number, blue: number): number {
  return (RED * red + GREEN * green + BLUE * blue + 128) >> 8;
}
