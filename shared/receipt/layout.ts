import { millimetres, type Profile } from "../escpos/profiles.ts";
import { type Refusal, refuse } from "../refusal.ts";
import { MAX_PAPER_MM } from "../virtual-printer/bounded-run.ts";
import { layOutImage, layOutLogo } from "./blocks/images.ts";
import { layOutPage } from "./blocks/page.ts";
import { layOutBeep, layOutCommand, layOutDrawer } from "./blocks/signals.ts";
import { layOutBarcode, layOutQr } from "./blocks/symbols.ts";
import { layOutRow, layOutTable } from "./blocks/table.ts";
import { layOutFeed, layOutRule, layOutText } from "./blocks/text.ts";
import { TooManyLines } from "./line-limit.ts";
import { OpenModes } from "./open-modes.ts";
import type { Block } from "./schema.ts";
import { CUT_MARGIN, heightOfAll, type Sheet, type Strip } from "./strip.ts";
import { within } from "./within.ts";

const WIDE_COLUMNS = 42;

const TOO_LONG = refuse("", `The receipt is longer than the limit of ${MAX_PAPER_MM / 1000} m of paper.`);

/** `path` names the list in refusals. */
export function layOut(blocks: Block[], sheet: Sheet, path: string): Strip[] | Refusal {
  const { profile, spent } = sheet;
  const paper = profile.width < WIDE_COLUMNS * profile.fonts.a.width ? "narrow" : "wide";
  const modes = new OpenModes();
  const all: Strip[] = [];

  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block;
    if (typeof block !== "string" && block.only && block.only !== paper) continue;
    const before = spent.dots;
    const strips = layOutBounded(block, sheet);
    if (!Array.isArray(strips)) return within(`${path}[${index}]`, strips);

    // A block may have counted more than its height: for text not yet measured, or for all of a page's areas.
    spent.dots = Math.max(spent.dots, before + heightOfAll(strips));
    const refusal = millimetres(spent.dots, profile) > MAX_PAPER_MM ? TOO_LONG : modes.follow(strips, index);
    if (refusal) return within(`${path}[${index}]`, refusal);
    for (const strip of strips) all.push(strip.kind === "raster" ? traced(strip, path, index) : strip);
  }
  return modes.unclosed(path) ?? all;
}

/** An image may prove broken only when it is decoded, and the refusal must still name its block. */
function traced(raster: Strip & { kind: "raster" }, path: string, index: number): Strip {
  const draw = () => {
    const drawn = raster.draw();
    return "ok" in drawn ? within(`${path}[${index}]`, drawn) : drawn;
  };
  return { ...raster, draw };
}

function layOutBounded(block: Block, sheet: Sheet): Strip[] | Refusal {
  try {
    return layOutBlock(block, sheet);
  } catch (error) {
    if (error instanceof TooManyLines) return TOO_LONG;
    throw error;
  }
}

function layOutBlock(block: Block, sheet: Sheet): Strip[] | Refusal {
  if (typeof block === "string") return layOutText({ type: "text", text: block }, sheet);
  switch (block.type) {
    case "text":
      return layOutText(block, sheet);
    case "row":
      return layOutRow(block, sheet);
    case "table":
      return layOutTable(block, sheet);
    case "rule":
      return layOutRule(block, sheet);
    case "feed":
      return layOutFeed(block, sheet);
    case "barcode":
      return layOutBarcode(block, sheet);
    case "qr":
      return layOutQr(block, sheet);
    case "image":
      return layOutImage(block, sheet);
    case "logo":
      return layOutLogo(block, sheet);
    case "page":
      return layOutPage(block, sheet, layOut);
    case "cut":
      return [cutStrip(sheet.profile, block.full)];
    case "drawer":
      return layOutDrawer(block);
    case "beep":
      return layOutBeep(block, sheet);
    case "command":
      return layOutCommand(block);
  }
}

export function cutStrip({ cutterMm, dpi, cutter }: Profile, full = false): Strip {
  return { kind: "cut", height: Math.ceil((cutterMm * dpi) / 25.4) + CUT_MARGIN, full: full && cutter === "full" };
}
