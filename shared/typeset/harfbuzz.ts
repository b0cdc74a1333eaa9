import { harfBuzzModule } from "#harfbuzz-module";
import type { LoadAsset } from "../assets.ts";
import { type Memory, wasm } from "./wasm.ts";

/** A glyph as HarfBuzz places it, in font units. `cluster` is the offset in the text of what it stands for. */
export interface ShapedGlyph {
  id: number;
  cluster: number;
  advance: number;
  x: number;
  y: number;
}

export interface Face {
  unitsPerEm: number;
  /** The font file. Any other call may move it, so do not keep the view. */
  file(): DataView;
  /** A glyph's advance before kerning. */
  advance(glyph: number): number;
  /** The glyphs of `text.slice(start, end)` from left to right. The rest of the text decides how its ends join. */
  shape(text: string, start: number, end: number, rightToLeft: boolean): ShapedGlyph[];
}

export type OpenFace = (file: Uint8Array) => Face;

type Calls =
  | "__wasm_call_ctors"
  | "malloc"
  | "free"
  | "hb_shape"
  | `hb_${"blob" | "face" | "font" | "buffer"}_create`
  | "hb_face_get_upem"
  | "hb_font_get_glyph_h_advance"
  | `hb_buffer_${"clear_contents" | "add_utf16" | "set_direction" | "guess_segment_properties"}`
  | `hb_buffer_get_${"length" | "glyph_infos" | "glyph_positions"}`;
type Exports = Record<Calls, (...values: number[]) => number> & { memory: Memory };

const PAGE = 65536;
const WRITABLE = 2;
const [LEFT_TO_RIGHT, RIGHT_TO_LEFT] = [4, 5];
/** 32-bit words in `hb_glyph_info_t`, and in `hb_glyph_position_t`. */
const RECORD = 5;
const CONTEXT = 5;

/**
 * Starts the WebAssembly of harfbuzzjs without its wrapper. The wrapper compiles callbacks, which workerd allows only
 * at start-up, so every isolate would pay for it whether or not it ever draws text.
 */
export async function startHarfBuzz(loadAsset: LoadAsset): Promise<OpenFace> {
  const stop = () => {
    throw new Error("HarfBuzz stopped.");
  };
  const instance = await wasm.instantiate(await harfBuzzModule(loadAsset), {
    wasi_snapshot_preview1: { proc_exit: stop },
    env: {
      _abort_js: stop,
      _setitimer_js: stop,
      _emscripten_runtime_keepalive_clear: stop,
      emscripten_resize_heap(bytes: number): number {
        hb.memory.grow(Math.ceil((bytes - hb.memory.buffer.byteLength) / PAGE));
        return 1;
      },
    },
  });
  const hb = instance.exports as Exports;
  hb.__wasm_call_ctors();
  const buffer = hb.hb_buffer_create();

  function shape(font: number, text: string, start: number, end: number, rightToLeft: boolean): ShapedGlyph[] {
    const from = Math.max(0, start - CONTEXT);
    const length = Math.min(text.length, end + CONTEXT) - from;
    const pointer = hb.malloc(length * 2);
    const units = new Uint16Array(hb.memory.buffer, pointer, length);
    for (let i = 0; i < length; i++) units[i] = text.charCodeAt(from + i);
    hb.hb_buffer_clear_contents(buffer);
    hb.hb_buffer_add_utf16(buffer, pointer, length, start - from, end - start);
    hb.free(pointer);
    hb.hb_buffer_set_direction(buffer, rightToLeft ? RIGHT_TO_LEFT : LEFT_TO_RIGHT);
    hb.hb_buffer_guess_segment_properties(buffer);
    hb.hb_shape(font, buffer, 0, 0);

    const infos = hb.hb_buffer_get_glyph_infos(buffer, 0) / 4;
    const positions = hb.hb_buffer_get_glyph_positions(buffer, 0) / 4;
    const words = new Int32Array(hb.memory.buffer);
    const glyphs: ShapedGlyph[] = [];
    for (let at = 0, stop = hb.hb_buffer_get_length(buffer) * RECORD; at < stop; at += RECORD) {
      glyphs.push({
        id: words[infos + at] ?? 0,
        cluster: from + (words[infos + at + 2] ?? 0),
        advance: words[positions + at] ?? 0,
        x: words[positions + at + 2] ?? 0,
        y: words[positions + at + 3] ?? 0,
      });
    }
    return glyphs;
  }

  return (file) => {
    const size = file.length;
    const pointer = hb.malloc(size);
    new Uint8Array(hb.memory.buffer).set(file, pointer);
    const face = hb.hb_face_create(hb.hb_blob_create(pointer, size, WRITABLE, 0, 0), 0);
    const font = hb.hb_font_create(face);
    return {
      unitsPerEm: hb.hb_face_get_upem(face),
      file: () => new DataView(hb.memory.buffer, pointer, size),
      advance: (glyph) => hb.hb_font_get_glyph_h_advance(font, glyph),
      shape: (text, start, end, rightToLeft) => shape(font, text, start, end, rightToLeft),
    };
  };
}
