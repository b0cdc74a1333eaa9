// What `encode` and `preview` share: reading a job body, and choosing a profile.
import { createReadStream } from "node:fs";
import { CommandError } from "../shared/command-error.ts";
import { DEFAULT_PROFILE_ID, PROFILES, type Profile, resolveProfile } from "../shared/escpos/profiles.ts";
import { inspectRaw } from "../shared/escpos/raw.ts";
import { decodeBase64 } from "../shared/input/fields.ts";
import { check, readJson } from "../shared/input/json.ts";
import { JobBody } from "../shared/job-body.ts";
import { encodeBlocks } from "../shared/receipt/encode.ts";
import type { Refusal } from "../shared/refusal.ts";
import { loadAsset } from "./assets.ts";

export function chooseProfile(id: string = DEFAULT_PROFILE_ID): Profile {
  const profile = resolveProfile(id);
  if (profile) return profile;
  throw new CommandError(
    `There is no profile "${id}". The profiles are: ${PROFILES.map((each) => each.id).join(", ")}.`,
  );
}

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you may not read it",
};

const MIB = 1024 * 1024;
/** More than 10 m of solid pictures on the widest paper. */
const LARGEST_FILE = 16 * MIB;

/** `-` is standard input. */
export async function readInput(file: string): Promise<Uint8Array> {
  try {
    const parts: Buffer[] = [];
    let length = 0;
    for await (const part of file === "-" ? process.stdin : createReadStream(file)) {
      length += part.length;
      if (length > LARGEST_FILE) throw new Error(`it is over the limit of ${LARGEST_FILE / MIB} MiB`);
      parts.push(part);
    }
    return Buffer.concat(parts);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new CommandError(`Cannot read ${file}: ${READ_FAULTS[code] ?? message}.`);
  }
}

export function explain({ errors }: Refusal): string {
  return errors.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join("\n");
}

/** The bytes for one copy of a job body. A bare list of blocks is taken as its `receipt`. */
export async function encodeJobFile(
  file: Uint8Array,
  profile: Profile,
): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  if (file.length > MIB) {
    throw new CommandError(`The job has ${file.length} bytes; the limit is 1 MiB. Make its images smaller.`);
  }
  const { value } = accepted(readJson(file));
  const { receipt, raw = "", cut } = accepted(check(JobBody, Array.isArray(value) ? { receipt: value } : value)).value;
  if (receipt) return accepted(await encodeBlocks(receipt, { profile, loadAsset, cut }));
  const bytes = decodeBase64(raw);
  return { bytes, warnings: accepted(inspectRaw(bytes, profile)).warnings };
}

function accepted<T extends { ok: true }>(result: T | Refusal): T {
  if (!result.ok) throw new CommandError(explain(result));
  return result;
}
