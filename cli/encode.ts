import { writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import { DEFAULT_PROFILE_ID, PROFILES } from "../shared/escpos/profiles.ts";
import { chooseProfile, encodeJobFile, readInput } from "./job-file.ts";

const USAGE = `Usage: tillwire encode FILE [--profile ID] [-o OUT.bin]

Writes a job body's ESC/POS bytes to standard output, and any warnings to standard error.
FILE is JSON with "receipt" or "raw", or - for standard input.

  --profile ID   The printer model; ${DEFAULT_PROFILE_ID} by default
  -o, --output   Write to this file. Use it in Windows PowerShell, whose > spoils binary data`;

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
    console.log(`${USAGE}\n\nProfiles:\n${PROFILES.map(({ id, name }) => `  ${id.padEnd(24)}${name}`).join("\n")}`);
    return;
  }
  const [file, ...extra] = positionals;
  if (file === undefined || extra.length > 0) throw new CommandError(`Name one file.\n\n${USAGE}`);

  const profile = chooseProfile(values.profile);
  const { bytes, warnings } = await encodeJobFile(await readInput(file), profile);
  for (const warning of warnings) console.error(`warning: ${warning}`);

  if (values.output !== undefined) {
    await writeFile(values.output, bytes).catch((error: Error) => {
      throw new CommandError(`Cannot write ${values.output}: ${error.message}`);
    });
  } else if (process.stdout.isTTY) {
    throw new CommandError("These bytes would garble the terminal. Send them to a file with -o, or down a pipe.");
  } else {
    // A reader such as `head` may stop early, which is no failure.
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
    process.stdout.write(bytes);
  }
}
