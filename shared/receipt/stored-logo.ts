import { command } from "../escpos/commands.ts";
import type { Profile } from "../escpos/profiles.ts";
import { type Refusal, refuse } from "../refusal.ts";
import { logoBitmap, STORED_LOGO_NUMBER } from "./blocks/images.ts";
import { isBlack, plot } from "./dots.ts";
import { Output } from "./output.ts";

/** Each stored image also keeps its size. */
const HEADER_BYTES = 4;

/**
 * The bytes that put a logo in the printer's NV memory, in place of every image there. They wear the flash and reset the
 * printer, so they must go out seldom and as a job of their own.
 */
export async function encodeStoredLogo(
  image: Uint8Array,
  profile: Profile,
): Promise<{ ok: true; bytes: Uint8Array } | Refusal> {
  if (profile.storedImageBytes === 0) return refuse("", `${profile.name} cannot store a logo.`);
  const logo = logoBitmap(image, profile.width);
  if ("ok" in logo) return logo;

  // `FS q` takes columns, and whole bytes in both directions.
  const [across, down] = [Math.ceil(logo.width / 8), Math.ceil(logo.height / 8)];
  const columns = plot(down * 8, across * 8, (y, x) => x < logo.width && y < logo.height && isBlack(logo, x, y));
  if (columns.data.length + HEADER_BYTES > profile.storedImageBytes) {
    return refuse(
      "",
      `The logo takes ${columns.data.length} bytes, over the printer's limit of ${profile.storedImageBytes}.`,
    );
  }
  const out = new Output();
  out.add(command("ESC @"));
  out.add([...command("FS q", STORED_LOGO_NUMBER), across, 0, down, 0]);
  out.pixels(columns.data);
  return { ok: true, bytes: out.finish() };
}
