import { isIPv6 } from "node:net";
import { type Refusal, refuse } from "../shared/refusal.ts";

export type Address =
  | { kind: "tcp" | "tls"; host: string; port: number }
  | { kind: "file"; path: string }
  | { kind: "serial"; path: string; baud: number; flow?: Flow }
  | { kind: "spooler"; queue: string };

/** How a serial printer says that its buffer is full. */
const FLOWS = ["rtscts", "xonxoff"] as const;
export type Flow = (typeof FLOWS)[number];

type Parsed = { ok: true; address: Address } | Refusal;

const DEFAULT_PORTS = { tcp: 9100, tls: 9143 } as const;
const DEFAULT_BAUD = 9600;
const FORMS =
  "Use one of: 192.168.1.50, tcp://host:9100, tls://host:9143, file:///dev/usb/lp0, " +
  'serial:///dev/ttyUSB0?baud=19200, "spooler://Queue Name".';

/** Reads a printer's address as people type it. A bare host means TCP, and a bare device means that device. */
export function parseAddress(typed: string): Parsed {
  const text = typed.trim();
  const [, scheme = impliedScheme(text), rest = text] = /^([a-z]+):\/\/(.*)$/is.exec(text) ?? [];
  const wrong = (why: string) => refuse("address", `"${text}" is not a printer's address: ${why}. ${FORMS}`);
  if (rest === "") return wrong("it names no printer");
  if (/\p{Cc}/u.test(text) || text.length > 250) return wrong("it is too long or holds a control character");
  const kind = scheme.toLowerCase();
  switch (kind) {
    case "tcp":
    case "tls": {
      const url = parseHost(isIPv6(rest) ? `[${rest}]` : rest);
      if (!url) return wrong("it needs a host name or IP address, and at most a port from 1 to 65535");
      const host = url.hostname.replace(/^\[|\]$/g, "");
      if (/^[\d.]+$/.test(host) && !/^((25[0-5]|2[0-4]\d|1?\d?\d)(\.(?!$)|$)){4}$/.test(withoutPadding(host))) {
        return wrong("an IP address has four numbers from 0 to 255");
      }
      return { ok: true, address: { kind, host: withoutPadding(host), port: Number(url.port || DEFAULT_PORTS[kind]) } };
    }
    case "file":
      if (!/^[/\\]|^(LPT|COM)\d+$/i.test(rest)) return wrong("a device's path starts with a slash");
      return { ok: true, address: { kind, path: rest.replace(/^\/(?=[a-z]:)/i, "") } };
    case "serial": {
      const [path = "", query] = rest.split("?", 2);
      const {
        baud: speed = String(DEFAULT_BAUD),
        flow: given,
        ...unknown
      } = Object.fromEntries(new URLSearchParams(query?.toLowerCase()));
      const baud = /^\d{3,7}$/.test(speed) && Number(speed);
      const flow = FLOWS.find((known) => known === given);
      if (!baud || flow !== given || Object.keys(unknown).length > 0) {
        return wrong("its options are a speed and a flow control, as in ?baud=19200&flow=rtscts (or xonxoff)");
      }
      if (!/^\/.|^COM\d+$/i.test(path)) return wrong("it needs a device's path or a COM port");
      return { ok: true, address: { kind, path: path.replace(/^\/(?=COM\d+$)/i, ""), baud, flow } };
    }
    case "spooler":
      return { ok: true, address: { kind, queue: rest } };
    default:
      return wrong(`there is no ${scheme}://`);
  }
}

/** The one spelling of an address, which `parseAddress` reads back. */
export function formatAddress(address: Address): string {
  switch (address.kind) {
    case "tcp":
    case "tls":
      return `${address.kind}://${isIPv6(address.host) ? `[${address.host}]` : address.host}:${address.port}`;
    case "file":
      return `file://${/^[a-z]:/i.test(address.path) ? "/" : ""}${address.path}`;
    case "serial":
      return `serial://${address.path}?baud=${address.baud}${address.flow ? `&flow=${address.flow}` : ""}`;
    case "spooler":
      return `spooler://${address.queue}`;
  }
}

function impliedScheme(text: string): string {
  if (/^(\/dev\/(tty|cu\.|serial\/|rfcomm)|COM\d+(\?|$))/i.test(text)) return "serial";
  return text.startsWith("/dev/") ? "file" : "tcp";
}

function parseHost(text: string): URL | undefined {
  if (!/^(\[[\da-f:.]+\]|[\w.-]+)(:0*[1-9]\d*)?\/?$/i.test(text) || !URL.canParse(`tcp://${text}`)) return undefined;
  return new URL(`tcp://${text.toLowerCase()}`);
}

/** Self-test slips print 192.168.001.050, which a resolver would read as octal. */
function withoutPadding(host: string): string {
  return /^[\d.]+$/.test(host) ? host.replace(/\b0+(?=\d)/g, "") : host;
}
