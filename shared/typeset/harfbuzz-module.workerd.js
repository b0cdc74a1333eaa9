// workerd cannot compile WebAssembly from bytes, so there `#harfbuzz-module` is part of the Worker's bundle.
import compiled from "harfbuzzjs/dist/harfbuzz.wasm";

export const harfBuzzModule = async () => compiled;
