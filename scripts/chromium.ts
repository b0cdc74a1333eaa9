import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

export const CHROMIUM: string | undefined = process.env.TILLWIRE_CHROMIUM || onPath.find((file) => existsSync(file));

export const NO_CHROMIUM = "No Chromium was found on the PATH. Install it, or name the program in TILLWIRE_CHROMIUM.";

export function launchChromium(): Promise<Browser> {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM);
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"];
  return chromium.launch({ executablePath: CHROMIUM, args: [...args, "--no-proxy-server"] });
}
