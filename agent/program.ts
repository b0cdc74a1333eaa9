// The agent's own file: where it is, how staff run it, and how a new one is fetched.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CommandError } from "../shared/command-error.ts";
import { quoteForPowerShell, quoteForSh } from "../shared/shell-quote.ts";
import { requestRelay } from "./relay/dial.ts";
import { dataFolder } from "./settings.ts";
import { isNodeOnPath } from "./system/node-path.ts";

const NAME = "tillwire-agent.mjs";
const WINDOWS = process.platform === "win32";

/** Nothing when the agent runs as part of the `tillwire` package. The build of the one file sets the variable. */
export const OWN_FILE: string | undefined = process.env.TILLWIRE_ONE_FILE ? fileURLToPath(import.meta.url) : undefined;

/** What usage texts call the agent. The launcher that the service installs sets the variable. */
export const PROGRAM: string = process.env.TILLWIRE_COMMAND ?? (OWN_FILE ? `node ${NAME}` : "tillwire agent");

/** The copy that the service runs. */
export function programIn(folder: string): string {
  return join(folder, NAME);
}

/** What to type for one of the agent's commands, in the way that this one was started. */
export function commandLine(folder: string, command: string): string {
  const quote = WINDOWS ? quoteForPowerShell : quoteForSh;
  const node = isNodeOnPath() ? "node" : `${WINDOWS ? "& " : ""}${quote(process.execPath)}`;
  const program = OWN_FILE && !process.env.TILLWIRE_COMMAND ? `${node} ${quote(OWN_FILE)}` : PROGRAM;
  return `${program} ${command}${folder === dataFolder() ? "" : ` --data ${quote(folder)}`}`;
}

/** The relay's current agent, checked against its checksum. */
export async function downloadProgram(relayUrl: string): Promise<Buffer> {
  const get = async (name: string) => {
    const answer = await requestRelay(relayUrl, `/agent/${name}`);
    if (!answer.ok) throw new CommandError(answer.detail);
    if (answer.status !== 200) throw new CommandError(`${relayUrl} serves no ${name} (HTTP ${answer.status}).`);
    return answer.body;
  };
  const program = await get(NAME);
  const checksum = String(await get(`${NAME}.sha256`)).slice(0, 64);
  if (createHash("sha256").update(program).digest("hex") === checksum) return program;
  throw new CommandError("The download was damaged, so nothing was changed. Try again.");
}
