import { UnreadableImage } from "../grey.ts";

export const MARKER = {
  baseline: 0xc0,
  extended: 0xc1,
  progressive: 0xc2,
  huffman: 0xc4,
  end: 0xd9,
  scan: 0xda,
  quantization: 0xdb,
  restartInterval: 0xdd,
  exif: 0xe1,
  adobe: 0xee,
};

export interface Segment {
  marker: number;
  data: Uint8Array;
  /** What follows a scan's header. */
  coded: Uint8Array;
}

export function brokenJpeg(reason: string): UnreadableImage {
  return new UnreadableImage(`The JPEG file is damaged: ${reason}.`);
}

export function cutShort(): UnreadableImage {
  return new UnreadableImage("The JPEG file is cut short.");
}

export function isRestart(marker: number): boolean {
  return marker >= 0xd0 && marker <= 0xd7;
}

export function word(data: Uint8Array, at: number): number {
  return ((data[at] ?? 0) << 8) | (data[at + 1] ?? 0);
}

/** The segments up to the end marker. Stray bytes between them are common, and skipped. */
export function* segments(file: Uint8Array): Generator<Segment, void> {
  for (let at = nextMarker(file, 2); file[at + 1] !== MARKER.end; ) {
    const end = at + 2 + word(file, at + 2);
    if (at + 4 > file.length || end > file.length) throw cutShort();
    const next = nextMarker(file, end);
    yield { marker: file[at + 1] ?? 0, data: file.subarray(at + 4, end), coded: file.subarray(end, next) };
    at = next;
  }
}

function nextMarker(file: Uint8Array, from: number): number {
  for (let at = file.indexOf(0xff, from); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const marker = file[at + 1] ?? 0;
    if (marker !== 0 && marker !== 0xff && !isRestart(marker)) return at;
  }
  return file.length;
}
