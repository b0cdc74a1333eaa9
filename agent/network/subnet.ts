import { isIPv4 } from "node:net";
import { networkInterfaces } from "node:os";

/** A wider network is searched only near the address in hand: 1,022 hosts take a few seconds. */
const WIDEST_PREFIX = 22;

const toNumber = (ip: string) => ip.split(".").reduce((sum, part) => sum * 256 + Number(part), 0);
const toIp = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join(".");

/** The hosts of a range such as `192.168.1.0/24`, or of one address. Nothing if it is malformed or too wide. */
export function hostsIn(range: string): string[] | undefined {
  const [, ip = "", bits = "32"] = /^([\d.]+)(?:\/(\d\d))?$/.exec(range.trim()) ?? [];
  const prefix = Number(bits);
  if (!isIPv4(ip) || prefix < WIDEST_PREFIX || prefix > 32) return undefined;
  const size = 2 ** (32 - prefix);
  const first = toNumber(ip) - (toNumber(ip) % size);
  const all = Array.from({ length: size }, (_, index) => toIp(first + index));
  return size > 2 ? all.slice(1, -1) : all;
}

/** This computer's own IPv4 networks, as `address/prefix`. */
function ownNetworks(): { address: string; prefix: number }[] {
  return Object.entries(networkInterfaces())
    .filter(([name]) => !/^(docker|br-|virbr|vEthernet \((WSL|Default)|tun|utun|tailscale|wg)/.test(name))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(({ family, internal }) => family === "IPv4" && !internal)
    .map(({ address, cidr }) => ({ address, prefix: Number(cidr?.split("/")[1] ?? 24) }));
}

const near = (address: string, prefix: number) => `${address}/${Math.max(prefix, WIDEST_PREFIX)}`;

/** The ranges to look for printers in. A public address has strangers for neighbours, and is left out. */
export function localRanges(): string[] {
  return ownNetworks()
    .filter(({ address }) => isPrivateIPv4(address))
    .map(({ address, prefix }) => near(address, prefix));
}

/** The range around a host, if it is on one of this computer's own networks. */
export function rangeAround(host: string): string | undefined {
  const network = (ip: string, prefix: number) => Math.floor(toNumber(ip) / 2 ** (32 - prefix));
  const own = ownNetworks().find(({ address, prefix }) => network(address, prefix) === network(host, prefix));
  return own && near(host, own.prefix);
}

export function isPrivateIPv4(ip: string): boolean {
  return isIPv4(ip) && /^(10|127|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))\./.test(ip);
}
