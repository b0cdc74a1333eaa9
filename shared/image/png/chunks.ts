import { crc32 } from "../../crc32.ts";
import { UnreadableImage } from "../grey.ts";

interface Chunk {
  type: string;
  data: Uint8Array;
}

const SIGNATURE_BYTES = 8;
const USED = new Set(["IHDR", "PLTE", "tRNS", "IDAT", "eXIf"]);

export function brokenPng(reason: string): UnreadableImage {
  return new UnreadableImage(`The PNG file is damaged: ${reason}.`);
}

/** The chunks that bear on the picture, each checked against its checksum. */
export function* chunks(file: Uint8Array): Generator<Chunk, void> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  for (let at = SIGNATURE_BYTES; ; ) {
    const end = at + 8 + (at + 12 <= file.length ? view.getUint32(at) : 0);
    if (end + 4 > file.length) throw new UnreadableImage("The PNG file is cut short.");
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (type === "IEND") return;
    if (type === "CgBI") throw new UnreadableImage("This is Apple's own variant of PNG. Save it as a standard PNG.");
    if (USED.has(type)) {
      if (crc32(file.subarray(at + 4, end)) !== view.getUint32(end)) throw brokenPng(`its ${type} checksum is wrong`);
      yield { type, data: file.subarray(at + 8, end) };
    }
    at = end + 4;
  }
}
