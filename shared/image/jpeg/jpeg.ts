import { type Grey, type ImageFile, LUMA } from "../grey.ts";
import { exifOrientation, oriented } from "../orientation.ts";
import { inverseCosine } from "./cosine.ts";
import { type Component, type Frame, isFrame, readFrame } from "./frame.ts";
import { readComponent } from "./scans.ts";
import { brokenJpeg, MARKER, segments } from "./segments.ts";

/** How a component changes the grey so far. Adobe, whom all writers follow, stores inks with 255 for none. */
type Mix = (grey: number, sample: number) => number;

const brightness: Mix = (_, sample) => sample;
const darkness: Mix = (_, sample) => 255 - sample;
const blackInk: Mix = (grey, sample) => (grey * sample + 127) / 255;
const PRIMARIES = LUMA.map(
  (share): Mix =>
    (grey, sample) =>
      grey + ((share * sample + 128) >> 8),
);

/**
 * Libraries hold every colour of a JPEG at once, well over 100 MB at 10 megapixels. Paper needs only brightness,
 * which most files store by itself; the others are read one colour at a time.
 */
export function openJpeg(file: Uint8Array): ImageFile {
  let frame: Frame | undefined;
  let orientation = 1;
  let transform: number | undefined;
  for (const segment of segments(file)) {
    const { marker, data } = segment;
    if (marker === MARKER.scan) break;
    const label = String.fromCharCode(...data.subarray(0, 5));
    if (marker === MARKER.exif && label === "Exif\0") orientation = exifOrientation(data.subarray(6));
    if (marker === MARKER.adobe && label === "Adobe") transform = data[11];
    if (isFrame(marker)) frame ??= readFrame(segment);
  }
  if (!frame) throw brokenJpeg("it has no header");
  const { width, height } = frame;
  return oriented({ width, height, decode: () => decode(file, frame, mixes(frame, transform)) }, orientation);
}

/** For each component that bears on brightness, how it does. `transform` is 0 when colours are stored as they are. */
function mixes({ components }: Frame, transform: number | undefined): (Mix | undefined)[] {
  if (components.length === 4) return transform ? [darkness, undefined, undefined, blackInk] : [...PRIMARIES, blackInk];
  const named = String.fromCharCode(...components.map((component) => component.id));
  return components.length === 3 && (transform === 0 || named === "RGB") ? PRIMARIES : [brightness];
}

let lastWorkspace: WeakRef<ArrayBuffer> | undefined;

/** Zeroed memory. A photo takes up to 30 MB, and those of one receipt would pile up as garbage if each had its own. */
function workspace(bytes: number): ArrayBuffer {
  const last = lastWorkspace?.deref();
  if (last && last.byteLength >= bytes) return new Uint8Array(last).fill(0, 0, bytes).buffer;
  const memory = new ArrayBuffer(bytes);
  lastWorkspace = new WeakRef(memory);
  return memory;
}

function decode(file: Uint8Array, frame: Frame, mixes: (Mix | undefined)[]): Grey {
  const { width, height, units, unit } = frame;
  const count = units.across * unit.across * units.down * unit.down * 64;
  const memory = workspace(count * 2 + width * height);
  const values = new Int16Array(memory, 0, count);
  const grey = { width, height, pixels: new Uint8Array(memory, values.byteLength, width * height) };
  for (const [i, component] of frame.components.entries()) {
    const mix = mixes[i];
    if (!mix) continue;
    if (i > 0) values.fill(0);
    const steps = readComponent(file, frame, component, values);
    const end = units.across * component.across * units.down * component.down * 64;
    for (let at = 0; at < end; at += 64) inverseCosine(values, at, steps);
    mixIn(grey, frame, component, values, mix);
  }
  return { ...grey, spare: memory };
}

function mixIn(
  { width, height, pixels }: Grey,
  frame: Frame,
  component: Component,
  samples: Int16Array,
  mix: Mix,
): void {
  const columns = Int32Array.from({ length: width }, (_, x) => {
    const column = Math.floor((x * component.across) / frame.unit.across);
    return (column >> 3) * 64 + (column & 7);
  });
  for (let y = 0; y < height; y++) {
    const row = Math.floor((y * component.down) / frame.unit.down);
    const start = (row >> 3) * frame.units.across * component.across * 64 + (row & 7) * 8;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      pixels[at] = mix(pixels[at] ?? 0, samples[start + (columns[x] ?? 0)] ?? 0);
    }
  }
}
