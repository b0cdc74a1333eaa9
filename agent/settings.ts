import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import * as z from "zod/mini";
import { CommandError } from "../shared/command-error.ts";
import { Pairing, SLUG } from "../shared/protocol.ts";
import { replaceFile } from "./durable-file.ts";

const SETTINGS_VERSION = 1;
export const SETTINGS_FILE = "settings.json";

// Loose objects keep the fields that a later release added, should this one be put back and save the file.
const PrinterSettings = z.looseObject({
  id: z.string().check(z.regex(SLUG)),
  name: z.string().check(z.maxLength(100)),
  address: z.string().check(z.maxLength(300)),
  profile: z.optional(z.string().check(z.maxLength(100))),
  /** Milliseconds since 1970. */
  addedAt: z.number().check(z.gte(0)),
  /** The SHA-256 fingerprint of a TLS printer's certificate, pinned at first use. */
  certificate: z.optional(z.string()),
  /** Finds a network printer again after DHCP moved it. */
  mac: z.optional(z.string()),
  /** Vendor, product and serial number, which find a USB printer again after a replug. */
  usb: z.optional(z.string()),
});
export type PrinterSettings = z.infer<typeof PrinterSettings>;

const RelaySettings = z.looseObject({ ...Pairing.shape, url: z.string() });
export type RelaySettings = z.infer<typeof RelaySettings>;

const Settings = z.looseObject({
  version: z.literal(SETTINGS_VERSION),
  relay: z.optional(RelaySettings),
  printers: z.array(PrinterSettings),
  /** Proxy and certificate variables, saved for the service. */
  route: z.optional(z.record(z.string(), z.string())),
});
export type Settings = z.infer<typeof Settings>;

/** For `parseArgs`: every agent command takes these. */
export const COMMON_OPTIONS = { data: { type: "string" }, help: { type: "boolean", short: "h" } } as const;

/** The absolute path of the folder named by `--data` or TILLWIRE_DATA, or else of the platform's usual one. */
export function dataFolder(flag?: string): string {
  if (flag) return resolve(flag);
  const { env, platform } = process;
  if (env.TILLWIRE_DATA) return resolve(env.TILLWIRE_DATA);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "Tillwire");
  if (platform === "darwin") return join(homedir(), "Library", "Application Support", "Tillwire");
  return join(env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "tillwire");
}

export function makeDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new CommandError(`Cannot make the data folder ${folder}: ${(error as Error).message}`);
  }
}

/** A folder with no settings yet gives empty ones. */
export function readSettings(folder: string): Settings {
  const path = join(folder, SETTINGS_FILE);
  let stored: { version?: unknown } | null;
  try {
    // Notepad saves a byte-order mark.
    stored = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return { version: SETTINGS_VERSION, printers: [] };
    // A syntax error quotes the file, which holds the token.
    const cause = error instanceof SyntaxError ? "it is not JSON. Mend it, or delete it and pair again." : undefined;
    throw new CommandError(`Cannot read ${path}: ${cause ?? (error as Error).message}`);
  }
  if (typeof stored?.version === "number" && stored.version > SETTINGS_VERSION) {
    throw new CommandError(`${path} was written by a newer Tillwire (format ${stored.version}). Update this agent.`);
  }
  const settings = Settings.safeParse(stored);
  if (settings.success) return settings.data;
  const field = settings.error.issues[0]?.path.join(".") || "its content";
  throw new CommandError(`Cannot read ${path}: ${field} is not valid. Mend it, or delete the file and pair again.`);
}

/** Saves what `change` does to the current settings. A running agent notices by itself. */
export function updateSettings(folder: string, change: (settings: Settings) => void): Settings {
  const settings = readSettings(folder);
  change(settings);
  makeDataFolder(folder);
  const path = join(folder, SETTINGS_FILE);
  try {
    replaceFile(path, `${JSON.stringify(settings, null, 2)}\n`);
  } catch (error) {
    throw new CommandError(`Cannot save ${path}: ${(error as Error).message}`);
  }
  return settings;
}
