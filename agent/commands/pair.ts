import { hostname } from "node:os";
import { parseArgs } from "node:util";
import * as z from "zod/mini";
import { CommandError } from "../../shared/command-error.ts";
import { PAIR_PATH, Pairing, readMessage } from "../../shared/protocol.ts";
import { PROGRAM } from "../program.ts";
import { parseRelayUrl, requestRelay } from "../relay/dial.ts";
import { COMMON_OPTIONS, dataFolder, type RelaySettings, updateSettings } from "../settings.ts";

const USAGE = `Usage: ${PROGRAM} pair URL CODE [--data DIR]

Joins this computer to a location. URL is the relay's, and CODE a pairing code from its dashboard.`;

const Problem = z.object({ code: z.string(), detail: z.string() });

/** The code may still be good. */
export class RelayUnreachable extends CommandError {}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: COMMON_OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  // A code typed with spaces arrives in pieces.
  const [url, ...code] = positionals;
  if (!url || code.length === 0) throw new CommandError(`Give the relay's URL and a pairing code.\n\n${USAGE}`);
  const { location } = await pair(dataFolder(values.data), url, code.join(" "));
  console.log(`Paired with ${location.name}.`);
}

/** Trades a pairing code for a token, and saves it. */
export async function pair(folder: string, typedUrl: string, code: string): Promise<RelaySettings> {
  const parsed = parseRelayUrl(typedUrl);
  if (!parsed.ok) throw new CommandError(parsed.errors[0]?.message);
  const { url } = parsed;
  // A code works once, so find out first whether its token could be saved.
  updateSettings(folder, () => {});
  const answer = await requestRelay(url, PAIR_PATH, { code, name: hostname().slice(0, 100) });
  if (!answer.ok) throw new RelayUnreachable(answer.detail);
  const body = answer.body.toString();
  const pairing = answer.status < 300 ? readMessage(Pairing, body) : undefined;
  if (!pairing) {
    const stranger = `${url} does not answer like a Tillwire relay (HTTP ${answer.status}). Check the URL.`;
    throw new CommandError(readMessage(Problem, body)?.detail ?? stranger);
  }
  const relay = { url, ...pairing };
  updateSettings(folder, (settings) => {
    settings.relay = relay;
  });
  return relay;
}
