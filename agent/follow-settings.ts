import { unwatchFile, watchFile } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import type { Agent } from "./agent.ts";
import { commandLine } from "./program.ts";
import { webSocketDial } from "./relay/socket.ts";
import { type RelaySettings, readSettings, SETTINGS_FILE, type Settings } from "./settings.ts";

const WATCH_EVERY_MS = 500;

interface Following {
  /** Applies the settings at once, and gives the relay's. */
  reload(): RelaySettings | undefined;
  unfollow(): void;
}

/** Applies the settings now and whenever they change. While they cannot be read, the last good ones stay in force. */
export function followSettings(agent: Agent, folder: string, log: (line: string) => void): Following {
  let applied: Partial<Settings> | undefined;
  let following = true;
  const reload = () => {
    try {
      const { relay, printers } = readSettings(folder);
      const changed = (part: keyof Settings, value: unknown) =>
        following && (!applied || !isDeepStrictEqual(applied[part], value));
      if (changed("printers", printers)) {
        agent.setPrinters(structuredClone(printers));
        if (printers.length === 0) log(`No printer is set up. Run: ${commandLine(folder, "setup")}`);
      }
      if (changed("relay", relay)) {
        agent.setRelay(relay && webSocketDial(relay));
        if (!relay) log(`This computer is not paired yet. Run: ${commandLine(folder, "setup")}`);
      }
      applied = { relay, printers };
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      log(error.message);
    }
    return applied?.relay;
  };
  // Watching the folder would wake us for each journal entry, and the file itself is replaced on each save.
  const path = join(folder, SETTINGS_FILE);
  watchFile(path, { interval: WATCH_EVERY_MS }, reload);
  reload();
  const unfollow = () => {
    following = false;
    unwatchFile(path, reload);
  };
  return { reload, unfollow };
}
