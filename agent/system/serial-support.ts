import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import type { SerialPort } from "serialport";
import { CommandError } from "../../shared/command-error.ts";
import { parseAddress } from "../address.ts";
import { isNodeOnPath } from "./node-path.ts";
import { runTool } from "./tool.ts";

export type SerialBinding = typeof SerialPort.binding;

/** `serialport` holds native code, so it cannot be in the agent's one file. It lives in the data folder. */
const PACKAGE = "serialport@13";
const folderIn = (data: string) => join(data, "serial");

export function loadSerialSupport(data: string): SerialBinding | undefined {
  const own = join(folderIn(data), "node_modules", "serialport");
  try {
    return createRequire(import.meta.url)(existsSync(own) ? own : "serialport").SerialPort.binding;
  } catch {
    return undefined;
  }
}

export function needsSerialSupport(data: string, address: string): boolean {
  const parsed = parseAddress(address);
  return parsed.ok && parsed.address.kind === "serial" && !loadSerialSupport(data);
}

export async function installSerialSupport(data: string): Promise<void> {
  const cwd = folderIn(data);
  mkdirSync(cwd, { recursive: true, mode: 0o700 });
  // Without this npm would install into whichever folder above has one.
  writeFileSync(join(cwd, "package.json"), '{ "private": true }\n');
  // A Node that the install script fetched is not on the PATH, and npm sits beside it.
  if (!isNodeOnPath()) process.env.PATH = [dirname(process.execPath), process.env.PATH].join(delimiter);
  const npm = process.platform === "win32" ? ["cmd.exe", "/c", "npm"] : ["npm"];
  // The package ships its compiled code, so none of its scripts needs to run.
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  const result = await runTool([...npm, "install", ...flags, PACKAGE], { cwd, timeoutMs: 300_000 });
  if (result.ok && loadSerialSupport(data)) return;
  const cause = result.ok ? "it does not run on this computer" : result.complaint;
  throw new CommandError(`Serial printers need the "serialport" package, which could not be installed: ${cause}`);
}
