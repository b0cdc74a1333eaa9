// Seeded pictures that are like photographs: soft shapes with grain, in colour.
import assert from "node:assert/strict";
import sharp from "sharp";
import type { Bitmap } from "../../../shared/bitmap.ts";
import { PROFILES } from "../../../shared/escpos/profiles.ts";
import { isBlack } from "../../../shared/receipt/dots.ts";
import { drawBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";

export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array;
}

export async function pictureOf(width: number, height: number, random: (below: number) => number): Promise<Picture> {
  const patches = Uint8Array.from({ length: 12 * 16 * 3 }, () => random(256));
  const rgba = await sharp(patches, { raw: { width: 12, height: 16, channels: 3 } })
    .resize(width, height, { fit: "fill" })
    .ensureAlpha()
    .raw()
    .toBuffer();
  const clamped = new Uint8ClampedArray(rgba.buffer, rgba.byteOffset, rgba.length);
  for (let at = 0; at < rgba.length; at += 4) {
    const grain = random(7) - 3;
    for (let channel = at; channel < at + 3; channel++) clamped[channel] += grain;
  }
  return { width, height, rgba };
}

export const opened = ({ width, height, rgba }: Picture) =>
  sharp(rgba, { raw: { width, height, channels: 4 } }).removeAlpha();

export async function dotsOf(bytes: Uint8Array): Promise<Bitmap> {
  return (await drawBytes(bytes, { profile: PROFILES[0], loadAsset })).bitmap;
}

const TILE = 32;

/** Each tile of the dots must be as dark as that part of the picture. */
export function assertLikeness(dots: Bitmap, { width, height, rgba }: Picture, who: string): void {
  for (let tileY = 0; tileY + TILE <= height; tileY += 3 * TILE) {
    for (let tileX = 0; tileX + TILE <= width; tileX += 3 * TILE) {
      let gap = 0;
      for (let y = tileY; y < tileY + TILE; y++) {
        for (let x = tileX; x < tileX + TILE; x++) {
          const at = (y * width + x) * 4;
          gap += 0.299 * rgba[at] + 0.587 * rgba[at + 1] + 0.114 * rgba[at + 2] - (isBlack(dots, x, y) ? 0 : 255);
        }
      }
      assert.ok(Math.abs(gap) / TILE ** 2 < 12, `${who} has the wrong grey at ${tileX}, ${tileY}`);
    }
  }
}
