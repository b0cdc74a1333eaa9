// From checked blocks to the bytes for one printer.
import type { LoadAsset } from "../assets.ts";
import { millimetres, type Profile } from "../escpos/profiles.ts";
import { inspectRaw } from "../escpos/raw.ts";
import type { Refusal } from "../refusal.ts";
import type { Typesetter } from "../typeset/typesetter.ts";
import { CharacterSet } from "./character-set.ts";
import { cutStrip, layOut } from "./layout.ts";
import type { Block } from "./schema.ts";
import type { Logo, Sheet, Strip } from "./strip.ts";
import { Writer } from "./writer.ts";

export interface EncodeOptions {
  profile: Profile;
  loadAsset: LoadAsset;
  /** `false` leaves out the closing feed and cut. */
  cut?: boolean;
  /** Banners to print at the top of each slip that has anything on it. */
  notices?: Block[];
  logo?: Logo;
}

export interface Encoded {
  ok: true;
  bytes: Uint8Array;
  warnings: string[];
  /** 0 only when nothing prints, as with a drawer or a beep alone. */
  paperMm: number;
  /** Offsets between commands, where the agent may put its own. */
  breaks: number[];
  /** Where each drawer command starts and ends. */
  pulses: [number, number][];
}

const MAX_WARNINGS = 20;

export async function encodeBlocks(blocks: Block[], options: EncodeOptions): Promise<Encoded | Refusal> {
  // Most receipts need no fonts. For the others, the first pass finds which texts do.
  let sheet = blankSheet(options);
  let strips = layOutReceipt(blocks, sheet, options);
  if (Array.isArray(strips) && sheet.unset.length > 0) {
    const { loadTypesetter } = await import("../typeset/typesetter.ts");
    sheet = blankSheet(options, await loadTypesetter(sheet.unset, options.loadAsset, options.profile.fonts));
    strips = layOutReceipt(blocks, sheet, options);
  }
  return Array.isArray(strips) ? write(strips, sheet) : strips;
}

function blankSheet({ profile, logo }: EncodeOptions, typesetter?: Typesetter): Sheet {
  return {
    profile,
    characters: CharacterSet.of(profile),
    width: profile.width,
    drawsAll: false,
    logo,
    typesetter,
    unset: [],
    warnings: new Set(),
    spent: { dots: 0, lines: 0, pixels: 0 },
  };
}

function layOutReceipt(blocks: Block[], sheet: Sheet, { cut = true, notices }: EncodeOptions): Strip[] | Refusal {
  let strips = layOut(blocks, sheet, "receipt");
  if (!Array.isArray(strips)) return strips;
  if (notices?.length && strips.some(marksPaper)) {
    // Banners do not count towards the limits: a job that was accepted must still print with one.
    const banners = layOut(notices, { ...sheet, spent: { dots: 0, lines: 0, pixels: 0 } }, "notices");
    if (!Array.isArray(banners)) return banners;
    strips = underBanners(strips, banners);
  }
  const last = strips.findLast((strip) => marksPaper(strip) || cuts(strip));
  if (cut && last && !cuts(last)) strips.push(cutStrip(sheet.profile));
  return sheet.profile.upsideDown ? lastLineFirst(strips, sheet) : strips;
}

const PRINTING_COMMANDS = ["FF", "ESC FF", "ESC *", "FS p", "GS /", "GS ^", "GS k", "GS v 0"];

function marksPaper(strip: Strip): boolean {
  if (strip.kind === "command") return PRINTING_COMMANDS.includes(strip.mnemonic);
  return strip.kind === "line" ? strip.pieces.length > 0 : ["raster", "symbol", "page"].includes(strip.kind);
}

function cuts(strip: Strip): boolean {
  return strip.kind === "cut" || (strip.kind === "command" && strip.mnemonic === "GS V");
}

function underBanners(strips: Strip[], banners: Strip[]): Strip[] {
  const slips: Strip[][] = [[]];
  for (const strip of strips) {
    slips.at(-1)?.push(strip);
    if (cuts(strip)) slips.push([]);
  }
  return slips.flatMap((slip) => (slip.some(marksPaper) ? [...banners, ...slip] : slip));
}

/** Reverses each slip. A command must stay ahead of what it acts on, so it divides the slip as a cut does. */
function lastLineFirst(strips: Strip[], { warnings }: Sheet): Strip[] {
  const parts: Strip[][] = [[]];
  for (const strip of strips) {
    if (strip.kind === "command")
      warnings.add("On an upside-down printer, the parts between command blocks swap places.");
    if (strip.kind === "cut" || strip.kind === "command") parts.push([strip], []);
    else parts.at(-1)?.push(strip);
  }
  return parts.flatMap((part) => part.reverse());
}

function write(strips: Strip[], { profile, warnings }: Sheet): Encoded | Refusal {
  const writer = new Writer(profile);
  for (const strip of strips) {
    const refusal = writer.write(strip);
    if (refusal) return refusal;
  }
  const bytes = writer.finish();
  let paperMm = Math.ceil(millimetres(writer.dots, profile));

  // Only a printer's reading of the bytes can tell how far commands feed, and how often a macro runs.
  if (strips.some(({ kind }) => kind === "command")) {
    const inspected = inspectRaw(bytes, profile);
    if (!inspected.ok) return { ok: false, errors: inspected.errors.map((error) => ({ ...error, path: "receipt" })) };
    for (const warning of inspected.warnings) warnings.add(warning);
    paperMm = inspected.paperMm;
  }
  const { breaks, pulses } = writer;
  return { ok: true, bytes, warnings: [...warnings].slice(0, MAX_WARNINGS), paperMm, breaks, pulses };
}
