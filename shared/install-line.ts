import { quoteForPowerShell, quoteForSh } from "./shell-quote.ts";

/** The one line that staff paste into a terminal (`unix`) or PowerShell (`windows`) to install and pair the agent. */
export function installLines(relayUrl: string, code: string): { unix: string; windows: string } {
  const relay = relayUrl.replace(/\/+$/, "");
  const sh = quoteForSh;
  const ps = quoteForPowerShell;
  return {
    unix: `curl -fsSL ${sh(`${relay}/install.sh`)} | sh -s -- ${sh(relay)} ${sh(code)}`,
    windows: `& ([scriptblock]::Create((irm ${ps(`${relay}/install.ps1`)}))) ${ps(relay)} ${ps(code)}`,
  };
}
