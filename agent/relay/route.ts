// The way to the relay: through which proxy, and trusting which certificate authorities.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createSecureContext, rootCertificates, type SecureContext } from "node:tls";
import { CommandError } from "../../shared/command-error.ts";
import { readSettings, updateSettings } from "../settings.ts";

const VARIABLES = ["HTTPS_PROXY", "NO_PROXY", "NODE_EXTRA_CA_CERTS"];

const variable = (name: string) => process.env[name.toLowerCase()] ?? process.env[name];

let savedAuthorities: SecureContext | undefined;

/** Node reads NODE_EXTRA_CA_CERTS only as it starts, so a saved one is passed with each connection. */
export function authorities(): SecureContext | undefined {
  return savedAuthorities;
}

/**
 * A service inherits nothing from the terminal, and its own files are public while a proxy's URL may hold a
 * password. So the variables are saved beside the token. One that is set but empty is forgotten.
 */
export function saveRoute(folder: string): void {
  updateSettings(folder, (settings) => {
    const route = { ...settings.route };
    for (const name of VARIABLES) {
      const value = variable(name);
      if (value) route[name] = name === "NODE_EXTRA_CA_CERTS" ? resolve(value) : value;
      else if (value === "") delete route[name];
    }
    settings.route = Object.keys(route).length > 0 ? route : undefined;
  });
}

/** Puts the saved variables in force, where the environment does not set them. */
export function restoreRoute(folder: string): void {
  let route: Record<string, string> = {};
  try {
    route = readSettings(folder).route ?? {};
  } catch {
    // The command that follows reads the settings too, and says what is wrong with them.
  }
  for (const name of VARIABLES) {
    const value = route[name];
    if (!value || variable(name) !== undefined) continue;
    process.env[name] = value;
    if (name !== "NODE_EXTRA_CA_CERTS") continue;
    try {
      savedAuthorities = createSecureContext({ ca: [...rootCertificates, readFileSync(value, "utf8")] });
    } catch (error) {
      console.error(`The extra certificates cannot be read: ${(error as Error).message}`);
    }
  }
}

/** Read as curl reads it. A plain http:// relay is on the local network, which its token must not leave. */
export function proxyFor(relayUrl: string): URL | undefined {
  const text = variable("HTTPS_PROXY")?.trim();
  const relay = new URL(relayUrl);
  if (!text || relay.protocol !== "https:" || isExempt(relay)) return undefined;
  const full = text.includes("://") ? text : `http://${text}`;
  if (/^https?:/i.test(full) && URL.canParse(full)) {
    const proxy = new URL(full);
    // A bare % in a password would fail to decode.
    proxy.password = proxy.password.replace(/%(?![\da-f]{2})/gi, "%25");
    return proxy;
  }
  // The value is not quoted, since it may hold a password.
  throw new CommandError("HTTPS_PROXY is not an HTTP proxy's URL. It looks like http://user:password@proxy:8080.");
}

function isExempt({ hostname, port }: URL): boolean {
  const names = [`.${hostname.replace(/^\[|\]$/g, "")}`, `.${hostname}:${port || 443}`];
  return (variable("NO_PROXY") ?? "")
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => entry === "*" || names.some((name) => name.endsWith(`.${entry.replace(/^\*?\./, "")}`)));
}
