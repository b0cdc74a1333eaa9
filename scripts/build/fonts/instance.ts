import { readFileSync } from "node:fs";
import { type Memory, wasm } from "../../../shared/typeset/wasm.ts";

type Subsetter = Record<string, (...values: number[]) => number> & { memory: Memory };

const NO_HINTING = 1;
const WEIGHT_AXIS = 0x77676874;

/** Makes a static TrueType font of one weight, without hints, from a static or variable one. */
export async function loadInstancer(): Promise<(font: Uint8Array, weight: number) => Uint8Array> {
  const compiled = await wasm.compile(readFileSync("node_modules/harfbuzzjs/dist/harfbuzz-subset.wasm"));
  const instance = await wasm.instantiate(compiled, {});
  const hb = instance.exports as Subsetter;
  const call = (name: string, ...values: number[]) => (hb[name] as Subsetter[string])(...values);
  call("_initialize");

  return (font, weight) => {
    const bytes = call("malloc", font.length);
    new Uint8Array(hb.memory.buffer).set(font, bytes);
    const blob = call("hb_blob_create", bytes, font.length, 2, 0, 0);
    const face = call("hb_face_create", blob, 0);
    const input = call("hb_subset_input_create_or_fail");
    call("hb_set_invert", call("hb_subset_input_unicode_set", input));
    call("hb_subset_input_set_flags", input, NO_HINTING);
    call("hb_subset_input_pin_all_axes_to_default", input, face);
    call("hb_subset_input_pin_axis_location", input, face, WEIGHT_AXIS, weight);
    const subset = call("hb_subset_or_fail", face, input);
    if (!subset) throw new Error("HarfBuzz could not make a static font.");

    const result = call("hb_face_reference_blob", subset);
    const start = call("hb_blob_get_data", result, 0);
    const instanced = new Uint8Array(hb.memory.buffer, start, call("hb_blob_get_length", result)).slice();
    call("hb_subset_input_destroy", input);
    for (const each of [subset, face]) call("hb_face_destroy", each);
    for (const each of [result, blob]) call("hb_blob_destroy", each);
    call("free", bytes);
    return instanced;
  };
}
