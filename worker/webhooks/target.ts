// Which addresses a webhook may have. A public name that resolves to a private address is not seen here:
// Cloudflare cannot reach one, and `tillwire serve` has workerd refuse the connection.
import ipaddr from "ipaddr.js";
import type { Env } from "../env.ts";

/** A name without a dot, or under a suffix that only local resolvers know. */
const LOCAL_NAME = /^[^.]*$|\.(localhost|localdomain|local|internal|intranet|lan|home|corp|home\.arpa)$/;
const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

/** `hostname` is as `URL` gives it, which has turned every spelling of an address into the usual one. */
function isPrivate(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.+$/g, "");
  if (!ipaddr.isValid(host)) return LOCAL_NAME.test(host);
  const address = ipaddr.parse(host);
  return address.range() !== "unicast" || (address.kind() === "ipv6" && !address.match(GLOBAL_IPV6));
}

/** Why nothing may be sent to `address`, if so. */
export function refusalOfTarget(
  address: string,
  { TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: allowed = "" }: Pick<Env, "TILLWIRE_ALLOW_PRIVATE_WEBHOOKS">,
): string | undefined {
  const url = URL.parse(address);
  if (url?.protocol !== "https:" && url?.protocol !== "http:")
    return "Expected an address that starts with https:// or http://.";
  if (url.username || url.password)
    return "The address cannot hold a user name or password. Check each request's signature instead.";
  if (!isPrivate(url.hostname) || /^(1|true|yes)$/i.test(allowed)) return undefined;
  return `${url.hostname} is a private or loopback address. The relay's operator can allow those with TILLWIRE_ALLOW_PRIVATE_WEBHOOKS=1.`;
}
