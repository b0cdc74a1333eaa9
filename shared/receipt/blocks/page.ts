import { type Bitmap, blankBitmap } from "../../bitmap.ts";
import { type Refusal, refuse } from "../../refusal.ts";
import { stamp } from "../../typeset/dots.ts";
import { turn } from "../dots.ts";
import type { Area, Block, BlockOf } from "../schema.ts";
import { dotsOf, heightOfAll, LEADING, offsetFor, type PageArea, type Sheet, type Strip } from "../strip.ts";
import { within } from "../within.ts";

type LayOut = (blocks: Block[], sheet: Sheet, path: string) => Strip[] | Refusal;

/** From 1040 up, a position's two bytes can spell a real-time command. */
const MAX_PAGE_MODE_HEIGHT = 1024;
/** Room for one character. */
const LEAST_SIDE = 24;

/** A page of plain text is left to the printer's page mode. Any other is drawn, which every printer gets right. */
export function layOutPage(block: BlockOf<"page">, sheet: Sheet, layOut: LayOut): Strip[] | Refusal {
  const { height } = block;
  const { pageHeight, upsideDown } = sheet.profile;
  if (!upsideDown && height <= Math.min(pageHeight, MAX_PAGE_MODE_HEIGHT)) {
    const areas = layOutAreas(block, { ...sheet, spent: { ...sheet.spent } }, layOut);
    if (Array.isArray(areas) && areas.every(({ strips }) => strips.every(suitsPageMode))) {
      return [{ kind: "page", height, areas }];
    }
  }
  const areas = layOutAreas(block, { ...sheet, drawsAll: true }, layOut);
  if (!Array.isArray(areas)) return areas;
  return [{ kind: "raster", height, align: "left", draw: () => drawPage(areas, sheet.width, height) }];
}

/** Page mode cannot turn single characters. */
function suitsPageMode(strip: Strip): boolean {
  if (strip.kind !== "line") return strip.kind === "gap";
  return strip.pieces.every(({ runs }) => runs.every(({ look }) => !look.rotate));
}

function layOutAreas(page: BlockOf<"page">, sheet: Sheet, layOut: LayOut): PageArea[] | Refusal {
  const areas: PageArea[] = [];
  for (const [index, area] of page.areas.entries()) {
    const placed = layOutArea(area, page.height, sheet, layOut);
    if ("ok" in placed) return within(`areas[${index}]`, placed);
    areas.push(placed);
  }
  return areas;
}

function layOutArea(area: Area, pageHeight: number, sheet: Sheet, layOut: LayOut): PageArea | Refusal {
  const [x, y] = [dotsOf(area.x ?? 0, sheet.width), dotsOf(area.y ?? 0, pageHeight)];
  const width = Math.min(dotsOf(area.width ?? "100%", sheet.width), sheet.width - x);
  const height = Math.min(dotsOf(area.height ?? "100%", pageHeight), pageHeight - y);
  if (width < LEAST_SIDE || height < LEAST_SIDE) {
    const page = `this page of ${sheet.width} by ${pageHeight} dots`;
    return refuse("", `An area needs at least ${LEAST_SIDE} dots each way inside ${page}.`);
  }
  const { rotate = 0 } = area;
  const [across, down] = rotate % 180 ? [height, width] : [width, height];
  const strips = layOut(area.blocks, { ...sheet, width: across }, "blocks");
  if (!Array.isArray(strips)) return strips;

  const needed = heightOfAll(strips) - LEADING;
  const measured = sheet.typesetter !== undefined || sheet.unset.length === 0;
  if (measured && needed > down) {
    return refuse("blocks", `These blocks need ${needed} dots from top to bottom, but the area has ${down}.`);
  }
  return { x, y, width, height, rotate, strips };
}

function drawPage(areas: PageArea[], width: number, height: number): Bitmap | Refusal {
  const page = blankBitmap(width, height);
  for (const [index, area] of areas.entries()) {
    const [across, down] = area.rotate % 180 ? [area.height, area.width] : [area.width, area.height];
    // Only the filled part is turned. A line with tall marks may take a few dots more than was planned.
    const content = blankBitmap(across, Math.min(down, Math.ceil(heightOfAll(area.strips) * 1.5)));
    let top = 0;
    for (const strip of area.strips) {
      const bitmap = strip.kind === "raster" ? strip.draw() : undefined;
      if (bitmap && "ok" in bitmap) return within(`areas[${index}]`, bitmap);
      if (bitmap && "align" in strip) stamp(content, bitmap, offsetFor(strip.align, across - bitmap.width), top);
      top += bitmap?.height ?? strip.height;
    }
    const spare = down - content.height;
    stamp(
      page,
      turn(content, area.rotate),
      area.x + (area.rotate === 90 ? spare : 0),
      area.y + (area.rotate === 180 ? spare : 0),
    );
  }
  return page;
}
