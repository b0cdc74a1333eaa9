import type { LoadAsset } from "../assets.ts";
import { wasm } from "./wasm.ts";

/** What `#harfbuzz-module` means outside workerd; see `imports` in package.json. */
export async function harfBuzzModule(loadAsset: LoadAsset): Promise<object> {
  return wasm.compile(await loadAsset("fonts/harfbuzz.wasm"));
}
