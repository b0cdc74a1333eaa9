import { UnreadableImage } from "../grey.ts";
import { brokenJpeg, MARKER, type Segment, word } from "./segments.ts";

/** One colour channel. It has `across` by `down` blocks of 8 x 8 samples in each unit of the image. */
export interface Component {
  id: number;
  across: number;
  down: number;
  quantization: number;
}

export interface Frame {
  width: number;
  height: number;
  progressive: boolean;
  components: Component[];
  /** A unit's size in blocks of full resolution. */
  unit: { across: number; down: number };
  /** The image's size in units. */
  units: { across: number; down: number };
}

export function isFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== MARKER.huffman && marker !== 0xcc;
}

export function readFrame({ marker, data }: Segment): Frame {
  if (marker > MARKER.progressive || data[0] === 12) {
    throw new UnreadableImage(
      "This JPEG is arithmetic-coded, lossless or 12-bit, which few programs read. Save it as an ordinary JPEG or PNG.",
    );
  }
  const [height, width, count = 0] = [word(data, 1), word(data, 3), data[5]];
  if (data[0] !== 8 || ![1, 3, 4].includes(count) || data.length < 6 + count * 3) {
    throw brokenJpeg("its header makes no sense");
  }
  const components = Array.from({ length: count }, (_, i) => {
    const [id = 0, sampling = 0, quantization = 0] = data.subarray(6 + i * 3);
    const [across, down] = count === 1 ? [1, 1] : [sampling >> 4, sampling & 15];
    if (across < 1 || across > 4 || down < 1 || down > 4) throw brokenJpeg("its sampling makes no sense");
    return { id, across, down, quantization };
  });
  const across = Math.max(...components.map((each) => each.across));
  const down = Math.max(...components.map((each) => each.down));
  return {
    width,
    height,
    progressive: marker === MARKER.progressive,
    components,
    unit: { across, down },
    units: { across: Math.ceil(width / 8 / across), down: Math.ceil(height / 8 / down) },
  };
}
