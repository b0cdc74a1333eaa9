import { command, findRealtime } from "../../escpos/commands.ts";
import { type Refusal, refuse } from "../../refusal.ts";
import { prepareBarcode } from "../../symbols/barcode.ts";
import { barcodeBars } from "../../symbols/bars.ts";
import { QR_LEVELS, qrMatrix, qrSize } from "../../symbols/qr.ts";
import { boxOf, placeBox } from "../box.ts";
import { isBlack, plot } from "../dots.ts";
import { joinLines } from "../lines.ts";
import { PLAIN } from "../look.ts";
import { rulerFor } from "../ruler.ts";
import type { BlockOf } from "../schema.ts";
import { offsetFor, type Sheet, type Strip } from "../strip.ts";

/** A head cannot print thinner bars or squares that still scan. */
const LEAST_MODULE = 2;
/** In modules, on each side. */
const QUIET = { barcode: 10, qr: 4 };
const BARCODE_MARGIN: Strip = { kind: "gap", height: 10 };
const LABEL_POSITIONS = { none: 0, above: 1, below: 2, both: 3 };

export function layOutBarcode(block: BlockOf<"barcode">, sheet: Sheet): Strip[] | Refusal {
  const { format = "code128", height = 80, label = "below", align = "center" } = block;
  const code = prepareBarcode(format, block.data);
  if (!code.ok) return refuse("data", code.message);

  let module = block.module ?? 3;
  let symbol = barcodeBars(code.system, code.data, module);
  while (symbol && module > LEAST_MODULE && symbol.width + 2 * QUIET.barcode * module > sheet.width) {
    symbol = barcodeBars(code.system, code.data, --module);
  }
  if (!symbol) return refuse("data", `This is not a valid ${format} barcode.`);
  const { bars, width, text } = symbol;
  if (width > sheet.width) {
    const advice = "Shorten it, or use a qr block.";
    return refuse("data", `This barcode needs ${width} dots, but there is room for ${sheet.width}. ${advice}`);
  }

  const { fonts } = sheet.profile;
  const font = text.length * fonts.a.width > width ? "b" : "a";
  const position = LABEL_POSITIONS[label];
  if (!sheet.drawsAll) {
    // Cheap models forget these settings, so each barcode repeats them.
    const bytes = [
      ...command("GS h", height),
      ...command("GS w", module),
      ...command("GS H", position),
      ...command("GS f", font === "b" ? 1 : 0),
      ...command("GS k", code.system, code.data.length),
      ...code.data,
    ];
    const labels = Math.ceil(position / 2) * fonts[font].height;
    return [BARCODE_MARGIN, { kind: "symbol", height: height + labels, align, bytes }, BARCODE_MARGIN];
  }

  const dots = bars.flatMap((length, index) => new Array<boolean>(length).fill(index % 2 === 0));
  const box = boxOf(text, { align: "center", font }, PLAIN, sheet);
  const ruler = rulerFor([box], sheet, false);
  const caption = joinLines(
    [placeBox(box, ruler, sheet, offsetFor(align, sheet.width - width), width, 1)],
    ruler,
    sheet,
    false,
  );
  return [
    ...(position & LABEL_POSITIONS.above ? caption : [BARCODE_MARGIN]),
    { kind: "raster", height, align, draw: () => plot(width, height, (x) => dots[x] === true) },
    ...(position & LABEL_POSITIONS.below ? caption : [BARCODE_MARGIN]),
  ];
}

const LEVELS = { l: "L", m: "M", q: "Q", h: "H" } as const;

export function layOutQr(block: BlockOf<"qr">, sheet: Sheet): Strip[] | Refusal {
  const { correction = "m", align = "center" } = block;
  const level = LEVELS[correction];
  const data = new TextEncoder().encode(block.data);
  const tooLong = refuse("data", `${data.length} bytes are more than a QR code holds at correction level ${level}.`);
  const size = qrSize(data, level);
  if (!size) return tooLong;

  const modules = size + 2 * QUIET.qr;
  const module = Math.min(block.module ?? 6, Math.floor(sheet.width / modules));
  if (module < LEAST_MODULE) {
    return refuse("data", `This QR code needs ${modules * LEAST_MODULE} dots, but there is room for ${sheet.width}.`);
  }
  const quiet: Strip = { kind: "gap", height: QUIET.qr * module };
  const height = size * module;

  if (!sheet.drawsAll && data.length <= sheet.profile.nativeQrBytes) {
    const qr = (...rest: number[]) => [...command("GS ( k", rest.length + 1), 0x31, ...rest];
    const [model, moduleSize, errorLevel, store, print] = [0x41, 0x43, 0x45, 0x50, 0x51];
    const bytes = Uint8Array.from([
      ...qr(model, 0x32, 0),
      ...qr(moduleSize, module),
      ...qr(errorLevel, 0x30 + QR_LEVELS.indexOf(level)),
      ...qr(store, 0x30, ...data),
      ...qr(print, 0x30),
    ]);
    // The data, or even its length, can spell a real-time command. Such a code is drawn.
    if (findRealtime(bytes) < 0) return [quiet, { kind: "symbol", height, align, bytes }, quiet];
  }

  const draw = () => {
    const matrix = qrMatrix(data, level);
    if (!matrix) return tooLong;
    return plot(modules * module, height, (x, y) => {
      const column = Math.floor(x / module) - QUIET.qr;
      return column >= 0 && column < size && isBlack(matrix, column, Math.floor(y / module));
    });
  };
  return [quiet, { kind: "raster", height, align, draw }, quiet];
}
