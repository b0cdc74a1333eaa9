import sharp from "sharp";
import { openImage } from "../../../shared/image/format.ts";

export function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** A picture with gradients, edges and grain, different in every corner. */
export function photo(width, height) {
  const random = seeded(width);
  const pixels = Buffer.alloc(width * height * 3);
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [(i % width) / width, Math.floor(i / width) / height];
    const mark = x < 0.3 && y < 0.2 ? 0.3 : 1;
    pixels.set(
      [40 + x * 150, 40 + y * 150, 120 + 60 * Math.sin(x * 9)].map((value) => value * mark + random(30)),
      i * 3,
    );
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

/** How far our greys are from those of libvips, which decodes with libpng or libspng and libjpeg. */
export async function disagreement(file) {
  const ours = openImage(file).decode();
  const { data, info } = await sharp(file, { ignoreIcc: true })
    .autoOrient()
    .toColourspace("srgb")
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  if (info.width !== ours.width || info.height !== ours.height) return { worst: Infinity, mean: Infinity };
  let [worst, sum] = [0, 0];
  for (const [i, grey] of ours.pixels.entries()) {
    const [red, green, blue, alpha] = data.subarray(i * 4);
    const theirs = 255 - ((255 - (0.299 * red + 0.587 * green + 0.114 * blue)) * alpha) / 255;
    worst = Math.max(worst, Math.abs(grey - theirs));
    sum += Math.abs(grey - theirs);
  }
  return { worst, mean: sum / ours.pixels.length };
}
