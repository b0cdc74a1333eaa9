/// <reference path="./jsbarcode.d.ts" />
// From the data of `GS k` to the bars that a printer makes of it.
import { CODE39 } from "jsbarcode/bin/barcodes/CODE39/index.js";
import { CODE93FullASCII } from "jsbarcode/bin/barcodes/CODE93/index.js";
import { BARS } from "jsbarcode/bin/barcodes/CODE128/constants.js";
import { codabar } from "jsbarcode/bin/barcodes/codabar/index.js";
import { EAN8, EAN13, type Encoder, UPC, UPCE } from "jsbarcode/bin/barcodes/EAN_UPC/index.js";
import { ITF } from "jsbarcode/bin/barcodes/ITF/index.js";
import { readCode128 } from "./code128.ts";
import { checkDigit, compressUpcE, longUpcE } from "./retail-codes.ts";

export interface Bars {
  /** Widths in dots of bar, space, bar and so on. There is no quiet zone. */
  bars: number[];
  width: number;
  /** What the code holds, as printed beside it. */
  text: string;
}

/** `modules` has 1 for black. A binary-level code has only thin and thick elements. */
type Pattern = { modules: string; text: string; binary?: boolean } | undefined;

function pattern(Encoder: Encoder, text: string, binary = false): Pattern {
  const encoder = new Encoder(text, { flat: true });
  return encoder.valid() ? { modules: encoder.encode().data, text, binary } : undefined;
}

const withCheck = (digits: string, length: number) => (digits.length < length ? digits + checkDigit(digits) : digits);

function upcE(text: string): Pattern {
  if (!/^(\d{6,8}|\d{11,12})$/.test(text)) return undefined;
  const long = withCheck(longUpcE(text), 12);
  const six = compressUpcE(long.slice(1, 11));
  return six ? pattern(UPCE, `${long[0]}${six}${long[11]}`) : undefined;
}

function code128(_: string, data: Uint8Array): Pattern {
  const code = readCode128(data);
  return code && { modules: code.symbols.map((symbol) => BARS[symbol]).join(""), text: code.text };
}

const SYSTEMS: ((text: string, data: Uint8Array) => Pattern)[] = [
  (text) => pattern(UPC, withCheck(text, 12)),
  upcE,
  (text) => pattern(EAN13, withCheck(text, 13)),
  (text) => pattern(EAN8, withCheck(text, 8)),
  (text) => (/[a-z]/.test(text) ? undefined : pattern(CODE39, text.replace(/^\*|\*$/g, ""), true)),
  (text) => (/\D/.test(text) ? undefined : pattern(ITF, text.slice(0, text.length & ~1), true)),
  (text) => (/^[A-D].+[A-D]$/i.test(text) ? pattern(codabar, text, true) : undefined),
  (text) => pattern(CODE93FullASCII, text),
  code128,
];

/** `system` is `GS k`'s m and `moduleWidth` is `GS w`'s n. Gives nothing for data that the system cannot hold. */
export function barcodeBars(system: number, sent: Uint8Array, moduleWidth: number): Bars | undefined {
  // The older form of `GS k` ends in a NUL.
  const data = system < 65 && sent.at(-1) === 0 ? sent.subarray(0, -1) : sent;
  if (data.some((code) => code > 0x7f)) return undefined;
  const found = SYSTEMS[system % 65]?.(String.fromCharCode(...data), data);
  if (!found) return undefined;
  // The manual's table for `GS w`: 5, 8, 10, 13 and 15 dots.
  const thick = Math.ceil(moduleWidth * 2.5);
  const runs = found.modules.replace(/0+$/, "").match(/1+|0+/g) ?? [];
  const bars = runs.map(({ length }) => (found.binary && length > 1 ? thick : length * moduleWidth));
  return { bars, width: bars.reduce((sum, dots) => sum + dots, 0), text: found.text };
}
