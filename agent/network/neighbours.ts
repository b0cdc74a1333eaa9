import { readFile } from "node:fs/promises";
import { runTool } from "../system/tool.ts";

/** The MAC address of each IPv4 host that this computer has lately reached on its own network. */
export async function neighbours(): Promise<Map<string, string>> {
  if (process.platform === "linux") return readNeighbours(await readFile("/proc/net/arp", "utf8").catch(() => ""));
  return readNeighbours((await runTool(process.platform === "win32" ? ["arp", "-a"] : ["arp", "-an"])).output);
}

/** Reads Linux's, macOS's or Windows's table. macOS drops leading zeros, and Windows writes dashes. */
export function readNeighbours(table: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const line of table.split("\n")) {
    const ip = /\d+(\.\d+){3}/.exec(line)?.[0];
    const octets = /\b[\da-f]{1,2}([:-][\da-f]{1,2}){5}\b/i.exec(line)?.[0].split(/[:-]/);
    const mac = octets?.map((octet) => octet.toLowerCase().padStart(2, "0")).join(":");
    // Linux keeps a host that stopped answering, with its last MAC address and flags of 0x0.
    if (ip && mac && !/\s0x0\s/.test(line) && !/^(00:){5}00$|^(ff:){5}ff$/.test(mac)) found.set(ip, mac);
  }
  return found;
}
