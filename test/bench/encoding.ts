// The built library's speed beside other encoders. After `npm run build`: node test/bench/encoding.ts
import { ditherRows } from "./encoding/dither.ts";
import { drawnRow, latinRow } from "./encoding/text.ts";
import type { Row } from "./row.ts";

export async function benchEncoding(): Promise<Row[]> {
  const latin = await latinRow();
  return [
    latin.row,
    ...(await ditherRows()),
    await drawnRow("arabic", "Arabic", latin.ms),
    await drawnRow("chinese", "Chinese", latin.ms),
  ];
}

if (import.meta.main) console.log(await benchEncoding());
