import { CommandError } from "../../shared/command-error.ts";
import { pair, RelayUnreachable } from "../commands/pair.ts";
import { parseRelayUrl } from "../relay/dial.ts";
import { type RelaySettings, readSettings } from "../settings.ts";
import { askText, busy, say } from "./ask.ts";

/** The line that was pasted before holds a used code, so a computer that is paired already carries on without one. */
export async function ensurePaired(folder: string, url: string | undefined, code: string): Promise<RelaySettings> {
  const known = readSettings(folder).relay;
  const wanted = url === undefined ? undefined : parseRelayUrl(url);
  if (wanted && !wanted.ok) throw new CommandError(wanted.errors[0]?.message);
  const relayUrl =
    wanted?.url ?? known?.url ?? (await askText("What is the relay's address? It starts with https://", objectToUrl));
  const outcome = code ? await tryCode(folder, relayUrl, code) : undefined;
  if (outcome && !(outcome instanceof CommandError)) return outcome;
  if (known?.url === relayUrl) {
    const unused = outcome ? " The code in the line was not used." : "";
    say.plain(`This computer is already paired with ${known.location.name}.${unused}`);
    return known;
  }
  return pairAnew(folder, relayUrl, outcome && { code, error: outcome });
}

export async function pairAnew(
  folder: string,
  url: string,
  failed?: { code: string; error: CommandError },
): Promise<RelaySettings> {
  for (;;) {
    if (failed) say.trouble(failed.error.message);
    const same = failed?.error instanceof RelayUnreachable ? failed.code : undefined;
    const question = same
      ? "Press Enter to try again, or type a new pairing code."
      : "Type a pairing code from the dashboard, then press Enter.";
    const code = await askText(question, () => undefined, same);
    const outcome = await tryCode(folder, url, code);
    if (!(outcome instanceof CommandError)) return outcome;
    failed = { code, error: outcome };
  }
}

/** Gives the pairing, or why there is none. */
async function tryCode(folder: string, url: string, code: string): Promise<RelaySettings | CommandError> {
  try {
    const relay = await busy("Connecting", () => pair(folder, url, code));
    say.good(`Paired with ${relay.location.name}.`);
    return relay;
  } catch (error) {
    if (error instanceof CommandError) return error;
    throw error;
  }
}

function objectToUrl(typed: string): string | undefined {
  const parsed = parseRelayUrl(typed);
  return parsed.ok ? undefined : parsed.errors[0]?.message;
}
