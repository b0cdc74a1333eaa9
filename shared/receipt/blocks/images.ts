import type { Bitmap } from "../../bitmap.ts";
import { command } from "../../escpos/commands.ts";
import { imageSize, imageToBitmap } from "../../image/picture.ts";
import { decodeBase64 } from "../../input/fields.ts";
import { type Refusal, refuse } from "../../refusal.ts";
import type { BlockOf } from "../schema.ts";
import { dotsOf, type Sheet, type Strip } from "../strip.ts";

/** A small file can hold a huge blank picture, so this bounds the work of decoding a receipt's images. */
const MAX_MEGAPIXELS = 40;
/** About 40 mm. An uploaded logo is often far larger than anyone wants it on every receipt. */
const MAX_LOGO_HEIGHT = 320;
const CACHED_LOGOS = 4;
export const STORED_LOGO_NUMBER = 1;

export function layOutImage(block: BlockOf<"image">, sheet: Sheet): Strip[] | Refusal {
  const image = decodeBase64(block.data);
  const size = imageSize(image);
  if (!size.ok) return refuse("data", size.message);
  sheet.spent.pixels += size.width * size.height;
  if (sheet.spent.pixels > MAX_MEGAPIXELS * 1e6) {
    return refuse("data", `The images of one receipt are over the limit of ${MAX_MEGAPIXELS} megapixels in all.`);
  }
  const wanted = block.width === undefined ? size.width : dotsOf(block.width, sheet.width);
  const width = Math.max(1, Math.min(wanted, sheet.width));
  const draw = () => {
    const picture = imageToBitmap(image, { maxWidth: width, width, dither: block.dither });
    return picture.ok ? picture.bitmap : refuse("data", picture.message);
  };
  const height = Math.max(1, Math.round((size.height * width) / size.width));
  return [{ kind: "raster", height, align: block.align ?? "center", draw }];
}

export function layOutLogo({ align = "center" }: BlockOf<"logo">, sheet: Sheet): Strip[] {
  const { logo, profile, warnings } = sheet;
  const bitmap = logo && logoBitmap(logo.image, sheet.width);
  if (!bitmap || "ok" in bitmap) {
    // The sender of the job cannot mend this, and an order matters more than its logo.
    warnings.add(`The logo was left out: ${bitmap?.errors[0]?.message ?? "none has been uploaded."}`);
    return [];
  }
  if (logo.stored && profile.storedImageBytes > 0 && !sheet.drawsAll) {
    const height = Math.ceil(bitmap.height / 8) * 8;
    return [{ kind: "symbol", height, align, bytes: command("FS p", STORED_LOGO_NUMBER, 0) }];
  }
  return [{ kind: "raster", height: bitmap.height, align, draw: () => bitmap }];
}

let logos: { image: Uint8Array; room: number; bitmap: Bitmap }[] = [];

/** The logo as it prints in `room` dots of width. The last few are kept, since every receipt wants the same one. */
export function logoBitmap(image: Uint8Array, room: number): Bitmap | Refusal {
  const known = logos.find((logo) => logo.room === room && sameBytes(logo.image, image));
  if (known) return known.bitmap;

  const size = imageSize(image);
  if (!size.ok) return refuse("", size.message);
  const maxWidth = Math.max(1, Math.min(room, Math.floor((size.width * MAX_LOGO_HEIGHT) / size.height)));
  const picture = imageToBitmap(image, { maxWidth, maxHeight: 2 * MAX_LOGO_HEIGHT });
  if (!picture.ok) return refuse("", picture.message);
  logos = [{ image, room, bitmap: picture.bitmap }, ...logos].slice(0, CACHED_LOGOS);
  return picture.bitmap;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
