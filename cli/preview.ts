import { writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import { DEFAULT_PROFILE_ID } from "../shared/escpos/profiles.ts";
import { lacks } from "../shared/escpos/raw.ts";
import { previewBytes } from "../shared/virtual-printer/preview.ts";
import { loadAsset } from "./assets.ts";
import { chooseProfile, encodeJobFile, readInput } from "./job-file.ts";

const USAGE = `Usage: tillwire preview FILE [--profile ID] -o OUT.png

Draws what a printer would print, and names on standard error whatever the picture leaves out.
FILE is a job body in JSON, a .bin stream of ESC/POS, or - for standard input.

  --profile ID   The printer model; ${DEFAULT_PROFILE_ID} by default. \`tillwire encode --help\` lists them
  -o, --output   The PNG file to write, or - for standard output`;

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "you may not write there",
};

/** With no telling name, JSON is known by its first bracket, after any byte-order mark and UTF-16's NULs. */
function isJobBody(name: string, file: Uint8Array): boolean {
  if (/\.(bin|json)$/i.test(name)) return /\.json$/i.test(name);
  const start = String.fromCharCode(...file.subarray(0, 200)).replaceAll("\0", "");
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\{\s*"|\[\s*["{])/.test(start);
}

function isDocument(file: Uint8Array): boolean {
  return /^(\x89PNG|\xff\xd8\xff|%PDF-)/.test(String.fromCharCode(...file.subarray(0, 5)));
}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      profile: { type: "string" },
      output: { type: "string", short: "o" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  const [name, ...extra] = positionals;
  const { output } = values;
  if (name === undefined || extra.length > 0 || !output) {
    throw new CommandError(`Name one file to read, and with -o the picture to write.\n\n${USAGE}`);
  }

  if (output !== "-" && resolve(output) === resolve(name)) {
    throw new CommandError(`The picture would replace ${name}. Give -o another name.`);
  }

  const profile = chooseProfile(values.profile);
  const file = await readInput(name);
  if (file.length === 0) throw new CommandError(`${name === "-" ? "Standard input" : name} is empty.`);
  if (isDocument(file)) {
    throw new CommandError(`${name} is a picture or a PDF, not ESC/POS. A PNG or JPEG prints from an image block.`);
  }
  const job = isJobBody(name, file) ? await encodeJobFile(file, profile) : undefined;
  const { png, skipped, foreign } = await previewBytes(job?.bytes ?? file, { profile, loadAsset });
  const warnings = job?.warnings ?? (foreign.length > 0 ? [lacks(profile, foreign)] : []);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  for (const part of skipped) {
    if (!warnings.some((warning) => warning.includes(part))) console.error(`skipped: ${part}`);
  }
  if (output === "-") process.stdout.write(png);
  else {
    await writeFile(output, png).catch((error: NodeJS.ErrnoException) => {
      throw new CommandError(`Cannot write ${output}: ${WRITE_FAULTS[error.code ?? ""] ?? error.message}.`);
    });
  }
}
