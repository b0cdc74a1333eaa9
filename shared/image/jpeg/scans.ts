import { Bits, type HuffmanTable } from "./bits.ts";
import { type Band, readBlock } from "./block.ts";
import type { Component, Frame } from "./frame.ts";
import { brokenJpeg, MARKER, type Segment, segments, word } from "./segments.ts";

/** Real files have about ten. Each costs a pass over the image, however few bytes it has. */
const MOST_SCANS = 64;
const AC = 0x10;

interface Tables {
  huffman: Map<number, HuffmanTable>;
  quantization: Map<number, Uint16Array>;
  restartInterval: number;
}

/**
 * Reads every scan of one component into `values`, 64 to a block and row by row, and gives the steps by which they
 * are to be multiplied.
 */
export function readComponent(file: Uint8Array, frame: Frame, component: Component, values: Int16Array): Uint16Array {
  const tables: Tables = { huffman: new Map(), quantization: new Map(), restartInterval: 0 };
  let steps: Uint16Array | undefined;
  let scans = 0;
  for (const segment of segments(file)) {
    const { marker, data } = segment;
    if (marker === MARKER.huffman) readHuffman(data, tables);
    if (marker === MARKER.quantization) readQuantization(data, tables);
    if (marker === MARKER.restartInterval) tables.restartInterval = word(data, 0);
    if (marker !== MARKER.scan) continue;
    if (++scans > MOST_SCANS) throw brokenJpeg(`it has more than ${MOST_SCANS} scans`);
    const parts = readScanHeader(segment, frame, tables);
    if (!parts.some((part) => part.component === component)) continue;
    steps ??= tables.quantization.get(component.quantization);
    readScan(new Bits(segment.coded), frame, parts, tables.restartInterval, { component, values });
    // Some cameras leave out the end marker.
    if (!frame.progressive) break;
  }
  if (!steps) throw brokenJpeg("it has no pixels, or no table for them");
  return steps;
}

function readHuffman(data: Uint8Array, tables: Tables): void {
  for (let at = 0; at < data.length; ) {
    const end = data.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, at + 17);
    tables.huffman.set(data[at] ?? 0, data.subarray(at + 1, end));
    at = end;
  }
}

function readQuantization(data: Uint8Array, tables: Tables): void {
  for (let at = 0; at < data.length; ) {
    const name = data[at++] ?? 0;
    const wide = name >> 4 !== 0;
    const steps = Uint16Array.from({ length: 64 }, (_, k) => (wide ? word(data, at + k * 2) : (data[at + k] ?? 0)));
    tables.quantization.set(name & 15, steps);
    at += wide ? 128 : 64;
  }
}

interface Part {
  component: Component;
  band: Band;
}

function readScanHeader({ data }: Segment, frame: Frame, { huffman }: Tables): Part[] {
  const count = data[0] ?? 0;
  const [first = 0, last = 0, bits = 0] = frame.progressive ? data.subarray(1 + count * 2) : [0, 63, 0];
  const mixed = frame.progressive && (first === 0 ? last > 0 : count > 1);
  if (count > frame.components.length || first > last || last > 63 || mixed) throw brokenJpeg("a scan makes no sense");
  return Array.from({ length: count }, (_, i) => {
    const [id, names = 0] = data.subarray(1 + i * 2);
    // Some writers give all components one id.
    const component =
      count === frame.components.length ? frame.components[i] : frame.components.find((c) => c.id === id);
    if (!component) throw brokenJpeg("a scan is of an unknown colour");
    const dc = huffman.get(names >> 4) ?? new Uint8Array();
    const ac = huffman.get(AC | (names & 15)) ?? new Uint8Array();
    return { component, band: { dc, ac, first, last, shift: bits & 15, refines: bits > 15, mean: 0, emptyBlocks: 0 } };
  });
}

function readScan(
  bits: Bits,
  frame: Frame,
  parts: Part[],
  restartInterval: number,
  wanted: { component: Component; values: Int16Array },
): void {
  const { across, down } = wanted.component;
  // A scan of one component goes block by block, and leaves out the blocks that only fill up a unit.
  const alone = parts.length === 1;
  const columns = alone ? Math.ceil((frame.width * across) / frame.unit.across / 8) : frame.units.across;
  const rows = alone ? Math.ceil((frame.height * down) / frame.unit.down / 8) : frame.units.down;
  const blocksInRow = frame.units.across * across;
  const discarded = new Int16Array(64);

  for (let unit = 0; unit < columns * rows; unit++) {
    if (restartInterval > 0 && unit > 0 && unit % restartInterval === 0) {
      bits.restart();
      for (const { band } of parts) band.mean = band.emptyBlocks = 0;
    }
    const column = unit % columns;
    const row = (unit - column) / columns;
    for (const { component, band } of parts) {
      const wide = alone ? 1 : component.across;
      const tall = alone ? 1 : component.down;
      for (let y = row * tall; y < (row + 1) * tall; y++) {
        for (let x = column * wide; x < (column + 1) * wide; x++) {
          if (component === wanted.component) readBlock(bits, band, wanted.values, (y * blocksInRow + x) * 64);
          else readBlock(bits, band, discarded, 0);
        }
      }
    }
  }
}
