import { BARCODE_FORMATS } from "../../symbols/barcode.ts";
import { type Bars, barcodeBars } from "../../symbols/bars.ts";
import { QR_LEVELS, qrSize } from "../../symbols/qr.ts";
import type { Ink } from "../effects.ts";
import { type Behaviours, chosen, isOn, type Machine } from "../machine.ts";

/** Dots between the bars and their caption. */
const CAPTION_GAP = 4;

function captionOf(system: number, text: string): string[] {
  const format = BARCODE_FORMATS[system % 65];
  if (format === "code39") return [...`*${text}*`];
  if (format !== "code93") return [...text.replace(/\p{Cc}/gu, " ")];
  // CODE93 spells a control character as a square and a letter.
  const letter = (code: number) =>
    code === 0 ? "U" : code === 127 ? "T" : String.fromCharCode(65 + ((code - 1) % 26));
  return [...`□${text.replace(/\p{Cc}/gu, (control) => `■${letter(control.charCodeAt(0))}`)}□`];
}

function placeBarcode({ buffer, modes, profile }: Machine, system: number, { bars, width, text }: Bars): void {
  const { height, above, below, font } = modes.barcode;
  const cell = profile.fonts[font];
  const plain = { scale: { x: 1, y: 1 }, bold: false, underline: 0, invert: false, turned: false, before: 0 };
  const glyphs = captionOf(system, text).slice(0, Math.floor(buffer.width / cell.width));
  const caption: Ink = { kind: "text", glyphs, style: { ...plain, cell, pitch: cell.width }, caption: true };
  const captionWidth = glyphs.length * cell.width;
  const { x } = buffer;
  for (const descent of [...(above ? [-height - CAPTION_GAP] : []), ...(below ? [cell.height + CAPTION_GAP] : [])]) {
    buffer.x = Math.max(0, x + ((width - captionWidth) >> 1));
    buffer.place(caption, captionWidth, cell.height, descent);
  }
  buffer.x = x;
  buffer.place({ kind: "barcode", format: BARCODE_FORMATS[system % 65] ?? "code128", bars, text }, width, height);
}

function printQr(machine: Machine): void {
  const { buffer, modes, profile } = machine;
  const { qr } = modes;
  const { data, level, moduleSize } = qr;
  if (data && qr.size === undefined) {
    qr.size = qrSize(data, level) ?? 0;
    machine.work += 200 + 2 * data.length + qr.size ** 2 / 2;
  }
  const width = (qr.size ?? 0) * moduleSize;
  if (!data || width === 0) machine.note("ignored", "GS ( k: no data, or more than a QR code holds");
  else if (buffer.hasData && !buffer.inPageMode) machine.note("ignored", "GS ( k: not at the start of a line");
  else if (buffer.x + width > buffer.width) machine.note("ignored", "GS ( k: a QR code wider than the printing area");
  else {
    if (data.length > profile.nativeQrBytes)
      machine.note("foreign", profile.nativeQrBytes ? `GS ( k with over ${profile.nativeQrBytes} bytes` : "GS ( k");
    if (qr.model !== 2) machine.note("undrawn", "GS ( k: QR model 1 and Micro QR, which are drawn as model 2");
    buffer.place({ kind: "qr", data, level, moduleSize }, width, width);
    if (!buffer.inPageMode) buffer.endLine(0);
  }
}

export const SYMBOLS = {
  "GS H"({ modes: { barcode } }, [n]) {
    barcode.above = isOn(n);
    barcode.below = chosen(n) >= 2;
  },
  "GS f"({ modes }, [n]) {
    modes.barcode.font = isOn(n) ? "b" : "a";
  },
  "GS h"({ modes }, [n = 0]) {
    modes.barcode.height = n;
  },
  "GS w"({ modes }, [n = 0]) {
    modes.barcode.moduleWidth = n;
  },
  "GS k"(machine, [system = 0], data) {
    const { buffer, modes } = machine;
    const code = barcodeBars(system, data, modes.barcode.moduleWidth);
    const fits = code !== undefined && buffer.x + code.width <= buffer.width;
    machine.work += 20 + 10 * data.length;
    if (fits) placeBarcode(machine, system, code);
    else if (code) machine.note("ignored", "GS k: a barcode wider than the printing area");
    else if (system > 73) machine.note("undrawn", "GS k: GS1 barcodes");
    else machine.note("ignored", "GS k: a wrong check digit, or data that its system does not take");
    if (!buffer.inPageMode) buffer.endLine(modes.barcode.height);
    else if (code && !fits) buffer.moveTo(buffer.width + 1);
  },
  "GS ( k"(machine, _, data) {
    const { qr } = machine.modes;
    const [symbol, fn, n = 0] = data;
    if (symbol !== 49) {
      if (fn === 81) machine.printUnseen("GS ( k: two-dimensional codes other than QR");
    } else if (fn === 65) qr.model = n - 48;
    else if (fn === 67 && n >= 1 && n <= 16) qr.moduleSize = n;
    else if (fn === 69) Object.assign(qr, { level: QR_LEVELS[n - 48] ?? qr.level, size: undefined });
    else if (fn === 80) Object.assign(qr, { data: data.subarray(3), size: undefined });
    else if (fn === 81) printQr(machine);
    else machine.note("undrawn", `GS ( k: function ${fn} with ${n}`);
  },
} satisfies Behaviours;
