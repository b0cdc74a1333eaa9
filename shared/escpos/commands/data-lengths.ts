// The commands whose length only their data can tell.
import { type DataLength, wordAt } from "./definition.ts";

const MAX_TABS = 32;
export const NV_IMAGE_BYTES: number = 64 * 1024;

/** `ESC &`: a width, then that many columns, for each character. A width out of range ends the command. */
export const userCharacters: DataLength = ([y = 0, first = 0, last = 0], rest) => {
  let at = 0;
  for (let code = first; code <= last; code++) {
    const width = rest[at];
    if (width === undefined || width > 12) return at + 1;
    at += 1 + width * y;
  }
  return at;
};

/** `ESC D`: rising columns. NUL or a column that does not rise ends them. */
export const tabColumns: DataLength = (_, rest) => {
  for (let at = 0; at < MAX_TABS; at++) {
    const column = rest[at];
    if (column === undefined || column <= (rest[at - 1] ?? 0)) return at + 1;
  }
  return (rest[MAX_TABS] ?? 0) === 0 ? MAX_TABS + 1 : MAX_TABS;
};

interface NvImage {
  /** In dots. */
  width: number;
  height: number;
  /** Where its columns lie in the command's data. */
  start: number;
  end: number;
}

/** `FS q`: the images before the first that is out of range or overfills the memory, and where the command ends. */
export function nvImages(count: number, rest: Uint8Array): { images: NvImage[]; length: number } {
  const images: NvImage[] = [];
  let at = 0;
  while (images.length < count) {
    const [x, y, start] = [wordAt(rest, at), wordAt(rest, at + 2), at + 4];
    const end = start + x * y * 8;
    const fits = x >= 1 && x <= 1023 && y >= 1 && y <= 288 && end <= NV_IMAGE_BYTES;
    if (start > rest.length || !fits) return { images, length: start };
    images.push({ width: x * 8, height: y * 8, start, end });
    at = end;
  }
  return { images, length: at };
}

interface BarcodeSystem {
  fewest: number;
  most: number;
  characters: RegExp;
}

const digits = (fewest: number, most: number): BarcodeSystem => ({ fewest, most, characters: /\d/ });

/** In the order of `GS k`'s m. Epson's printers also take CODABAR's start and stop in lower case. */
const BARCODE_SYSTEMS: readonly BarcodeSystem[] = [
  digits(11, 12),
  digits(11, 12),
  digits(12, 13),
  digits(7, 8),
  { fewest: 1, most: 255, characters: /[\dA-Z $%*+./-]/ },
  digits(1, 255),
  { fewest: 1, most: 255, characters: /[\dA-Da-d$+./:-]/ },
  { fewest: 1, most: 255, characters: /\p{ASCII}/u },
  { fewest: 2, most: 255, characters: /\p{ASCII}/u },
];
const GS1: BarcodeSystem = { fewest: 1, most: 255, characters: /./s };
const UPC_E = 66;

/**
 * `GS k`: n bytes, or in the older form up to a NUL or the system's full length. A byte that the system does not take
 * ends the command, and what follows it is normal data.
 */
export const barcodeData: DataLength = ([m = 0, n], rest) => {
  const { fewest, most, characters } = BARCODE_SYSTEMS[m % 65] ?? GS1;
  // Epson's printers also take UPC-E in its short forms.
  if (n !== undefined && (n < (m === UPC_E ? 6 : fewest) || n > most)) return 0;
  for (let at = 0; at < (n ?? most); at++) {
    const code = rest[at];
    if (code === undefined || !characters.test(String.fromCharCode(code))) return at + 1;
  }
  return n ?? most;
};
