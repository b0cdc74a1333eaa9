import { pngFile } from "../image/png-file.ts";

export function pngOf(width, height, black) {
  const rows = Buffer.alloc(height * (width + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) rows[y * (width + 1) + 1 + x] = black(x, y) ? 0 : 255;
  }
  return pngFile({ width, height, rows });
}

export const imageOf = (width, height, black = () => true) => ({
  type: "image",
  data: pngOf(width, height, black).toString("base64"),
});
