import sharp from "sharp";
import { expect, test } from "vitest";
import { openImage } from "../../../shared/image/format.ts";
import { imageSize, imageToBitmap } from "../../../shared/image/picture.ts";
import { disagreement, photo, seeded } from "./judge.ts";

const KINDS = {
  baseline: (image) => image.jpeg(),
  "full-colour": (image) => image.jpeg({ chromaSubsampling: "4:4:4", quality: 98 }),
  progressive: (image) => image.jpeg({ progressive: true, quality: 90 }),
  mozjpeg: (image) => image.jpeg({ mozjpeg: true }),
  grey: (image) => image.toColourspace("b-w").jpeg(),
  "progressive grey": (image) => image.toColourspace("b-w").jpeg({ progressive: true }),
};

test.each(Object.keys(KINDS))("a %s JPEG of any size decodes as libjpeg decodes it", async (kind) => {
  for (const [width, height] of [
    [1, 1],
    [8, 8],
    [17, 9],
    [23, 40],
    [301, 203],
  ]) {
    const { mean, worst } = await disagreement(await KINDS[kind](photo(width, height)).toBuffer());
    expect(mean, `${width} x ${height}`).toBeLessThan(1);
    // libjpeg clips each colour, which moves the brightness of a few pixels.
    expect(worst, `${width} x ${height}`).toBeLessThan(12);
  }
});

test.each([false, true])("a CMYK JPEG is as dark as its inks (progressive: %s)", async (progressive) => {
  const file = await photo(99, 61).toColourspace("cmyk").jpeg({ progressive, chromaSubsampling: "4:4:4" }).toBuffer();
  const inks = await sharp(file).pipelineColourspace("cmyk").toColourspace("cmyk").raw().toBuffer();
  for (const [i, grey] of openImage(file).decode().pixels.entries()) {
    const [cyan, magenta, yellow, black] = inks.subarray(i * 4);
    const expected = (255 - 0.299 * cyan - 0.587 * magenta - 0.114 * yellow) * (1 - black / 255);
    expect(Math.abs(grey - expected)).toBeLessThan(4);
  }
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])("EXIF orientation %i comes out upright, in JPEG and PNG", async (orientation) => {
  for (const format of ["jpeg", "png"]) {
    const file = await photo(50, 30).withMetadata({ orientation }).toFormat(format).toBuffer();
    expect((await disagreement(file)).mean).toBeLessThan(1);
    expect(imageSize(file).width).toBe(orientation < 5 ? 50 : 30);
  }
});

test("restart markers start the mean afresh", async () => {
  const tile = await photo(8, 8).toColourspace("b-w").jpeg().toBuffer();
  const scan = tile.indexOf("ffda", 0, "hex");
  const coded = tile.subarray(scan + 10, -2);
  const file = Buffer.concat([
    tile.subarray(0, scan),
    Buffer.from("ffdd00040001", "hex"),
    tile.subarray(scan, -2),
    ...[0xd0, 0xd1, 0xd9].flatMap((marker) => [Buffer.of(0xff, marker), marker === 0xd9 ? Buffer.of() : coded]),
  ]);
  file.writeUInt16BE(24, file.indexOf("ffc0", 0, "hex") + 7);
  expect((await disagreement(file)).worst).toBeLessThan(2);
});

test("a file with no end marker, or with more after it, still prints", async () => {
  const file = await photo(40, 40).jpeg().toBuffer();
  const whole = imageToBitmap(file, { maxWidth: 576 });
  expect(imageToBitmap(file.subarray(0, -2), { maxWidth: 576 })).toEqual(whole);
  expect(imageToBitmap(Buffer.concat([file, file]), { maxWidth: 576 })).toEqual(whole);
});

test("a huge header, endless scans and arithmetic coding are each named", async () => {
  const file = await photo(16, 16).jpeg({ progressive: true }).toBuffer();
  const frame = file.indexOf("ffc2", 0, "hex");
  expect(imageSize(Buffer.from(file).fill(0xfe, frame + 5, frame + 9)).message).toMatch(/10 megapixels/);
  expect(imageSize(Buffer.from(file).fill(0xc9, frame + 1, frame + 2)).message).toMatch(/arithmetic/);
  const start = file.indexOf("ffda", 0, "hex");
  const scan = file.subarray(start, file.indexOf("ffc4", start, "hex"));
  const endless = Buffer.concat([file.subarray(0, start), ...Array(100).fill(scan), file.subarray(start)]);
  expect(imageToBitmap(endless, { maxWidth: 576 }).message).toMatch(/more than 64 scans/);
});

test.each(["baseline", "progressive"])("a damaged %s JPEG gives a picture or a message", async (kind) => {
  const good = await KINDS[kind](photo(33, 25))
    .withExif({ IFD0: { Make: "Test" } })
    .toBuffer();
  const random = seeded(9);
  const outcomes = new Set();
  for (let run = 0; run < 1500; run++) {
    const file = Buffer.from(good);
    for (let changes = 1 + random(3); changes > 0; changes--) file[random(file.length)] = random(256);
    const result = imageToBitmap(file, { maxWidth: 576 });
    outcomes.add(result.ok || /JPEG|image/.test(result.message) ? result.ok : result.message);
  }
  expect(outcomes).toEqual(new Set([true, false]));
});
