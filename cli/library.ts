// What `import ... from "tillwire"` gives.
import * as z from "zod";
import { DEFAULT_PROFILE_ID, ProfileId, ProfileOverrides, resolveProfile } from "../shared/escpos/profiles.ts";
import { flag, optional } from "../shared/input/fields.ts";
import { check } from "../shared/input/json.ts";
import { quick } from "../shared/input/quick.ts";
import { encodeBlocks } from "../shared/receipt/encode.ts";
import { type BlockInput, Receipt } from "../shared/receipt/schema.ts";
import type { InputError, Refusal } from "../shared/refusal.ts";
import { loadAsset } from "./assets.ts";
import { explain } from "./job-file.ts";

export { PROFILES, type Profile } from "../shared/escpos/profiles.ts";
export type { BlockInput as Block, InputError, ProfileOverrides };

export interface EncodeOptions {
  /** A profile's id; `code-soft-80` by default. */
  profile?: string;
  /** Fields of the profile to change. */
  overrides?: ProfileOverrides;
  /** `false` leaves out the closing feed and cut. */
  cut?: boolean;
  /** A PNG or JPEG file for `logo` blocks. */
  logo?: Uint8Array;
}

/** Input that cannot be printed. */
export class ReceiptError extends Error {
  override name = "ReceiptError";
  /** Each cause, with a path such as `receipt[3].data`. */
  readonly errors: InputError[];

  constructor(refusal: Refusal) {
    super(explain(refusal));
    this.errors = refusal.errors;
  }
}

const Call = quick(
  z.strictObject({
    receipt: Receipt,
    profile: optional(ProfileId),
    overrides: optional(ProfileOverrides),
    cut: optional(flag),
    logo: optional(z.instanceof(Uint8Array)),
  }),
);

/** The ESC/POS bytes of a receipt. Rejects with a `ReceiptError` if it cannot be printed. */
export async function encodeReceipt(
  blocks: readonly BlockInput[],
  options: EncodeOptions = {},
): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const call = check(Call, { ...options, receipt: blocks });
  if (!call.ok) throw new ReceiptError(call);
  const { receipt, profile: id = DEFAULT_PROFILE_ID, overrides, cut, logo } = call.value;
  const profile = resolveProfile(id, overrides);
  if (!profile) throw new Error(`The profile ${id} passed its check but is not listed.`);

  // The logo is copied, because it is cached and the caller may reuse its buffer.
  const encoded = await encodeBlocks(receipt, {
    profile,
    loadAsset,
    cut,
    logo: logo && { image: Uint8Array.from(logo), stored: false },
  });
  if (!encoded.ok) throw new ReceiptError(encoded);
  return { bytes: encoded.bytes, warnings: encoded.warnings };
}
