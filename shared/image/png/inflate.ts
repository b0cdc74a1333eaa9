import { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit } from "pako";
import { brokenPng, chunks } from "./chunks.ts";

/**
 * Gives a function that fills a buffer with the next of a file's inflated bytes, and says whether there were enough.
 * What is not asked for is never inflated. pako writes in place, where fflate leaves 90 MB of garbage.
 */
export function inflater(file: Uint8Array): (buffer: Uint8Array<ArrayBuffer>) => boolean {
  const unread = chunks(file);
  const stream = new ZStream();
  stream.input = new Uint8Array();
  zlibInflateInit(stream);
  return (buffer) => {
    stream.output = buffer;
    stream.next_out = 0;
    stream.avail_out = buffer.length;
    for (;;) {
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.avail_out === 0) return true;
      if (status !== Z_OK && status !== Z_BUF_ERROR && status !== Z_STREAM_END)
        throw brokenPng("its pixels cannot be unpacked");
      const chunk = status === Z_STREAM_END ? undefined : unread.next().value;
      if (!chunk) return false;
      if (chunk.type !== "IDAT") continue;
      stream.input = chunk.data;
      stream.next_in = 0;
      stream.avail_in = chunk.data.length;
    }
  };
}
