import sharp from "sharp";
import { expect, test } from "vitest";
import { imageToBitmap } from "../../../shared/image/picture.ts";
import { scale } from "../../../shared/image/scale.ts";
import { photo, seeded } from "./judge.ts";

const greyPng = (width, height, at) =>
  sharp(
    Uint8Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width))),
    {
      raw: { width, height, channels: 1 },
    },
  )
    .png()
    .toBuffer();
const isBlack = ({ width, data }, x, y) => Boolean(data[y * Math.ceil(width / 8) + (x >> 3)] & (128 >> (x & 7)));
const dotsOf = (bitmap) =>
  Array.from({ length: bitmap.width * bitmap.height }, (_, i) =>
    isBlack(bitmap, i % bitmap.width, Math.floor(i / bitmap.width)),
  );

test.each([1, 3])("black-and-white art at %i times its size is exact", async (times) => {
  const random = seeded(3);
  const art = Array.from({ length: 21 }, () => Array.from({ length: 37 }, () => random(2) === 1));
  const file = await greyPng(37, 21, (x, y) => (art[y][x] ? 0 : 255));
  const { bitmap } = imageToBitmap(file, { maxWidth: 576, width: 37 * times });
  const enlarged = (items) => items.flatMap((item) => Array(times).fill(item));
  expect(dotsOf(bitmap)).toEqual(enlarged(art).flatMap(enlarged));
});

test.each([3, 40, 128, 200, 252])("grey %i prints about its share of black dots", async (grey) => {
  const dots = dotsOf(imageToBitmap(await greyPng(201, 200, () => grey), { maxWidth: 576 }).bitmap);
  const share = dots.filter(Boolean).length / dots.length;
  expect(Math.abs(share - (1 - grey / 255))).toBeLessThan(0.03);
  if (grey > 250 || grey < 5) expect(share).toBe(grey < 5 ? 1 : 0);
});

test("without dithering, the darker half of the greys is black", async () => {
  const { bitmap } = imageToBitmap(await greyPng(256, 1, (x) => x), { maxWidth: 576, dither: false });
  expect(dotsOf(bitmap)).toEqual(Array.from({ length: 256 }, (_, x) => x < 128));
});

test("shrinking agrees with libvips, and turns fine stripes grey instead of into moiré", async () => {
  const pixels = await photo(900, 600).toColourspace("b-w").raw().toBuffer();
  const theirs = await sharp(pixels, { raw: { width: 900, height: 600, channels: 1 } })
    .resize(210, 140)
    .toColourspace("b-w")
    .raw()
    .toBuffer();
  const { row } = scale({ width: 900, height: 600, pixels }, 210, 140);
  let difference = 0;
  for (let y = 0; y < 140; y++)
    for (const [x, grey] of row(y).entries()) difference += Math.abs(grey - theirs[y * 210 + x]);
  expect(difference / theirs.length).toBeLessThan(1.5);

  const stripes = { width: 900, height: 1, pixels: Uint8Array.from({ length: 900 }, (_, x) => (x % 2) * 255) };
  for (const grey of scale(stripes, 210, 1).row(0)) expect(Math.abs(grey - 128)).toBeLessThan(12);
});

test("an image keeps its size and shape unless the paper or a width says otherwise", async () => {
  const file = await photo(400, 100).png().toBuffer();
  expect(imageToBitmap(file, { maxWidth: 576 }).bitmap).toMatchObject({ width: 400, height: 100 });
  expect(imageToBitmap(file, { maxWidth: 384 }).bitmap).toMatchObject({ width: 384, height: 96 });
  expect(imageToBitmap(file, { maxWidth: 576, width: 900 }).bitmap).toMatchObject({ width: 576, height: 144 });
  expect(imageToBitmap(file, { maxWidth: 576, width: 1 }).bitmap).toMatchObject({ width: 1, height: 1 });
  expect(imageToBitmap(file, { maxWidth: 576, maxHeight: 99 }).message).toMatch(/100 dots tall; at most 99/);
  expect(imageToBitmap(await photo(1, 900).png().toBuffer(), { maxWidth: 576, width: 576 }).ok).toBe(false);
});

test.each([
  ["png", {}],
  ["jpeg", {}],
  ["jpeg", { progressive: true }],
])("a %s %o cut anywhere in its pixels is refused", async (format, options) => {
  const file = await photo(24, 20).toFormat(format, options).toBuffer();
  for (let length = 8; length < file.length - 12; length++) {
    expect(imageToBitmap(file.subarray(0, length), { maxWidth: 576 }).message, `${length} bytes`).toMatch(/cut short/);
  }
});

test("other formats are named", async () => {
  const message = (file) => imageToBitmap(file, { maxWidth: 576 }).message;
  for (const name of ["GIF", "WebP", "TIFF", "AVIF"]) {
    expect(message(await photo(16, 16).toFormat(name.toLowerCase()).toBuffer())).toContain(`${name} file. Save it as`);
  }
  expect(message(Buffer.from('<?xml version="1.0"?><svg/>'))).toContain("SVG");
  expect(message(Buffer.from((await photo(4, 4).png().toBuffer()).toString()))).toContain("as text");
  expect(message(Buffer.from("hello"))).toBe("This is not a PNG or JPEG file.");
  expect(message(Buffer.alloc(0))).toBe("The image is empty.");
});
