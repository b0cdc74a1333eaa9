import { crc32, deflateSync } from "node:zlib";

export function chunk(type, data = Buffer.alloc(0)) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(body), framed.length - 4);
  return framed;
}

/** A PNG file around rows that are already filtered, or already deflated. */
export function pngFile({ width, height, type = 0, depth = 8, interlaced = false, before = [], rows, deflated }) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, type, 0, 0, Number(interlaced)]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const data = deflated ?? deflateSync(rows ?? Buffer.alloc(0));
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", header),
    ...before,
    chunk("IDAT", data.subarray(0, 1)),
    chunk("IDAT", data.subarray(1)),
    chunk("IEND"),
  ]);
}
