import { existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt } from "./attempt.ts";

/** Not so just after the install script fetched Node: plain `node` is then missing, or too old. */
export function isNodeOnPath(): boolean {
  const files = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, process.platform === "win32" ? "node.exe" : "node"));
  return attempt(() => realpathSync(files.find(existsSync) ?? "")) === process.execPath;
}

/** Homebrew's and Snap's real paths hold a version, and vanish at the next upgrade. */
export function lastingNode(): string {
  const links = ["/opt/homebrew/bin/node", "/usr/local/bin/node", "/snap/node/current/bin/node"];
  return links.find((link) => existsSync(link) && realpathSync(link) === process.execPath) ?? process.execPath;
}
