// From a user's text to the data of `GS k`.
import { findRealtime } from "../escpos/commands.ts";
import { chooseCode128Sets } from "./code128.ts";
import { checkDigit, compressUpcE, longUpcE } from "./retail-codes.ts";

/** In the order of `GS k`'s m. */
export const BARCODE_FORMATS = [
  "upca",
  "upce",
  "ean13",
  "ean8",
  "code39",
  "itf",
  "codabar",
  "code93",
  "code128",
] as const;
export type BarcodeFormat = (typeof BARCODE_FORMATS)[number];

type Failure = { ok: false; message: string };
/** `system` is `GS k`'s m, from 65 to 73. */
type PreparedBarcode = { ok: true; system: number; data: Uint8Array } | Failure;

const MAX_DATA = 255;
const fail = (message: string): Failure => ({ ok: false, message });

function retail(name: string, length: number, text: string): string | Failure {
  if (!/^\d+$/.test(text) || text.length < length - 1 || text.length > length) {
    return fail(`${name} takes ${length - 1} digits, or ${length} with the check digit.`);
  }
  const body = text.slice(0, length - 1);
  const whole = body + checkDigit(body);
  return whole.startsWith(text) ? whole : fail(`The check digit should be ${whole.at(-1)}, not ${text.at(-1)}.`);
}

function only(stranger: RegExp, rule: string, text: string): Failure | undefined {
  const found = stranger.exec(text)?.[0];
  return found === undefined ? undefined : fail(`${rule}, not ${JSON.stringify(found)}.`);
}

const RULES: Record<BarcodeFormat, (text: string) => string | Failure> = {
  upca: (text) => retail("UPC-A", 12, text),
  ean13: (text) => retail("EAN-13", 13, text),
  ean8: (text) => retail("EAN-8", 8, text),
  // The manual's printer takes only the long form, and shortens it itself.
  upce(text) {
    if (!/^(\d{6}|0\d{6,7}|0\d{10,11})$/.test(text)) {
      return fail("UPC-E takes 6 digits, or 7, 8, 11 or 12 that start with 0.");
    }
    const long = longUpcE(text);
    return compressUpcE(long.slice(1, 11))
      ? retail("UPC-E", 12, long)
      : fail("This number has no UPC-E form: use upca.");
  },
  code39(text) {
    const bare = text.replace(/^\*(.+)\*$/, "$1");
    return only(/[^0-9A-Z $%+./-]/u, "CODE39 takes digits, capital letters, spaces and $ % + - . /", bare) ?? bare;
  },
  itf: (text) =>
    only(/\D/u, "ITF takes digits", text) ??
    (text.length % 2 ? fail(`ITF takes an even number of digits, not ${text.length}.`) : text),
  codabar(text) {
    const [, start = "A", body = text, stop = "A"] = /^([A-D])(.+)([A-D])$/i.exec(text) ?? [];
    const rule = "CODABAR takes digits and $ + - . / :, with or without one of A to D at each end";
    return only(/[^0-9$+./:-]/u, rule, body) ?? `${start}${body}${stop}`.toUpperCase();
  },
  code93: (text) => only(/\P{ASCII}/u, "CODE93 takes ASCII characters", text) ?? text,
  code128: (text) => only(/\P{ASCII}/u, "CODE128 takes ASCII characters", text) ?? text,
};

/** Checks the text, adds a missing check digit and picks CODE128's sets. The data holds no real-time command. */
export function prepareBarcode(format: BarcodeFormat, text: string): PreparedBarcode {
  const tooLong = fail(`A barcode takes at most ${MAX_DATA} bytes.`);
  if (text === "") return fail("A barcode needs at least one character.");
  if (text.length > MAX_DATA) return tooLong;
  const checked = RULES[format](text);
  if (typeof checked !== "string") return checked;
  const data = format === "code128" ? chooseCode128Sets(checked) : new TextEncoder().encode(checked);
  if (data.length > MAX_DATA) return tooLong;
  if (findRealtime(data) >= 0) return fail("These control characters would form a real-time command: use code128.");
  return { ok: true, system: 65 + BARCODE_FORMATS.indexOf(format), data };
}
