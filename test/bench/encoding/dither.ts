// The peer takes pixels and our library takes a file, so they meet twice: both from pixels, and both from the file.
import sharp from "sharp";
import { encodeReceipt, PROFILES } from "tillwire";
import { dither } from "../../../shared/image/dither.ts";
import { rowReader } from "../../../shared/image/png/colour.ts";
import { Writer } from "../../../shared/receipt/writer.ts";
import type { Row } from "../row.ts";
import { seeded } from "./bills.ts";
import { ditherByPeer } from "./peers.ts";
import { assertLikeness, dotsOf, opened, type Picture, pictureOf } from "./pictures.ts";
import { milliseconds, race } from "./race.ts";

const [WIDTH, HEIGHT] = [576, 800];
const readRgba = rowReader({ type: 6, channels: 4, depth: 8 });

/** What `encodeReceipt` does with an image once it is inflated. */
function fromPixels({ rgba }: Picture): Uint8Array {
  const greys = new Uint8Array(WIDTH);
  const row = (y: number) => {
    readRgba(rgba.subarray(y * WIDTH * 4, (y + 1) * WIDTH * 4), greys);
    return greys;
  };
  const writer = new Writer(PROFILES[0]);
  const draw = () => dither({ width: WIDTH, height: HEIGHT, row });
  writer.write({ kind: "raster", height: HEIGHT, align: "left", draw });
  return writer.finish();
}

type Files = Picture & Record<"png" | "jpeg", { file: Buffer; data: string }>;

const fromFile = (format: "png" | "jpeg") => async (files: Files) =>
  (await encodeReceipt([{ type: "image", data: files[format].data }], { cut: false })).bytes;

const peerFromFile = (format: "png" | "jpeg") => async (files: Files) =>
  ditherByPeer(await sharp(files[format].file).ensureAlpha().raw().toBuffer(), WIDTH, HEIGHT);

export async function ditherRows(): Promise<Row[]> {
  const random = seeded(3);
  const filesOf = async () => {
    const picture = await pictureOf(WIDTH, HEIGHT, random);
    const saved = (file: Buffer) => ({ file, data: file.toString("base64") });
    const png = saved(await opened(picture).png({ adaptiveFiltering: true }).toBuffer());
    return { ...picture, png, jpeg: saved(await opened(picture).jpeg().toBuffer()) };
  };
  const times = await race<Files, string>(
    {
      pixels: fromPixels,
      // It dithers in place.
      "pixels by peer": ({ rgba }) => ditherByPeer(new Uint8Array(rgba), WIDTH, HEIGHT),
      png: fromFile("png"),
      "png by peer": peerFromFile("png"),
      jpeg: fromFile("jpeg"),
      "jpeg by peer": peerFromFile("jpeg"),
    },
    {
      warmUp: 2,
      rounds: 8,
      batch: () => Promise.all(Array.from({ length: 6 }, filesOf)),
      check: async (bytes, picture, runner) => assertLikeness(await dotsOf(bytes), picture, runner),
    },
  );
  const row = (lane: string, work: string, peer: string, target: string, least: number): Row => {
    const [ours, theirs] = [times[lane], times[`${lane} by peer`]];
    const [beside, ratio] = [`${peer} ${milliseconds(theirs)}`, theirs / ours];
    return { work, ours: milliseconds(ours), beside, ratio, target, met: ratio >= least };
  };
  const withSharp = "sharp and ReceiptPrinterEncoder";
  return [
    row("pixels", "Dither and pack a 576 × 800 picture, from RGBA pixels", "ReceiptPrinterEncoder", "8× faster", 8),
    row("jpeg", "The same from a JPEG file, through encodeReceipt", withSharp, "faster", 1),
    row("png", "The same from a PNG file, through encodeReceipt", withSharp, "faster", 1),
  ];
}
