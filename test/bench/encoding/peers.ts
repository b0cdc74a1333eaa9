// The same bill and picture by other encoders, each the fastest way found: one fixed code page, and lines padded by hand
// where that beats the library's own columns.
import ReceiptPrinterEncoder from "@point-of-sale/receipt-printer-encoder";
import thermal from "node-thermal-printer";
import receiptline from "receiptline";
import type { Bill } from "./bills.ts";

const COLUMNS = 48;
const RULE = "-".repeat(COLUMNS);
const padded = ([left, right]: [string, string]) => left + right.padStart(COLUMNS - left.length);

const printer = new thermal.ThermalPrinter({
  type: thermal.PrinterTypes.EPSON,
  width: COLUMNS,
  characterSet: thermal.CharacterSet.PC858_EURO,
  breakLine: thermal.BreakLine.NONE,
} as ConstructorParameters<typeof thermal.ThermalPrinter>[0]);

function byThermalPrinter({ shop, order, items, total, thanks }: Bill): Uint8Array {
  printer.clear();
  printer.alignCenter();
  printer.bold(true);
  printer.setTextSize(1, 1);
  printer.println(shop);
  printer.setTextNormal();
  printer.bold(false);
  printer.alignLeft();
  for (const line of [order, RULE, ...items.map(padded), RULE]) printer.println(line);
  printer.bold(true);
  printer.println(padded(total));
  printer.bold(false);
  printer.alignCenter();
  printer.println(thanks);
  printer.cut();
  return printer.getBuffer();
}

function byReceiptline({ shop, order, items, total, thanks }: Bill): Uint8Array {
  const rows = items.map(([name, price]) => `${name} | ${price}`);
  const lines = [`"^^^${shop}`, `|${order}`, "{width:*,10}", "-", ...rows, "-", `"${total[0]} | "${total[1]}`];
  const document = [...lines, "{width:auto}", thanks].join("\n");
  return Buffer.from(receiptline.transform(document, { cpl: COLUMNS, encoding: "cp858", command: "escpos" }), "binary");
}

const encoder = new ReceiptPrinterEncoder({ language: "esc-pos", columns: COLUMNS, imageMode: "raster" });

function byReceiptPrinterEncoder({ shop, order, items, total, thanks }: Bill): Uint8Array {
  encoder
    .initialize()
    .codepage("cp858")
    .align("center")
    .bold(true)
    .size(2)
    .line(shop)
    .size(1)
    .bold(false)
    .align("left");
  for (const line of [order, RULE, ...items.map(padded), RULE]) encoder.line(line);
  return encoder.bold(true).line(padded(total)).bold(false).align("center").line(thanks).newline(4).cut().encode();
}

export const PEERS = {
  "node-thermal-printer": byThermalPrinter,
  receiptline: byReceiptline,
  ReceiptPrinterEncoder: byReceiptPrinterEncoder,
};

/** Floyd-Steinberg, as ours is. */
export function ditherByPeer(data: Uint8Array, width: number, height: number): Uint8Array {
  const pixels = { data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length), width, height };
  return encoder.initialize().image(pixels, { width, height, algorithm: "floydsteinberg" }).encode();
}
