import { type ImageFile, UnreadableImage } from "./grey.ts";
import { openJpeg } from "./jpeg/jpeg.ts";
import { openPng } from "./png/png.ts";

const OTHER_FORMATS: [name: string, start: RegExp][] = [
  ["a GIF", /^GIF8/],
  ["a WebP", /^RIFF.{4}WEBP/s],
  ["an AVIF", /^.{4}ftypavi/s],
  ["a HEIC", /^.{4}ftyp(hei|hev|mif)/s],
  ["a BMP", /^BM/],
  ["a TIFF", /^(II\*\0|MM\0\*)/],
  ["a PDF", /^%PDF/],
  ["an SVG", /<svg/],
];

/** Reads the header of a PNG or JPEG file, whatever it is called. */
export function openImage(file: Uint8Array): ImageFile {
  if (file.length === 0) throw new UnreadableImage("The image is empty.");
  const start = String.fromCharCode(...file.subarray(0, 512));
  if (start.startsWith("\x89PNG\r\n\x1a\n")) return openPng(file);
  if (start.startsWith("\xff\xd8\xff")) return openJpeg(file);
  if (/^.{1,3}PNG[\r\n]/s.test(start)) {
    throw new UnreadableImage("The PNG file is damaged: it seems to have been read or sent as text.");
  }
  const other = OTHER_FORMATS.find(([, pattern]) => pattern.test(start));
  throw new UnreadableImage(
    other ? `This is ${other[0]} file. Save it as PNG or JPEG.` : "This is not a PNG or JPEG file.",
  );
}
