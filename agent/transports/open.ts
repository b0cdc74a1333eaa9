import { parseAddress } from "../address.ts";
import type { PrinterSettings } from "../settings.ts";
import { tcpTransport } from "./tcp.ts";
import type { Transport } from "./transport.ts";

/** Saves what a transport has learned about its printer. */
export type Remember = (facts: Partial<Pick<PrinterSettings, "address" | "certificate" | "mac">>) => void;

export function transportFor(printer: PrinterSettings, _remember: Remember): Transport {
  const parsed = parseAddress(printer.address);
  if (!parsed.ok) return unusable(`${printer.address} is not a printer's address.`);
  const { address } = parsed;
  if (address.kind === "tcp") return tcpTransport(address.host, address.port);
  return unusable(`This agent cannot reach ${address.kind}:// printers.`);
}

function unusable(detail: string): Transport {
  return { twoWay: false, shared: false, open: async () => ({ ok: false, busy: false, detail }) };
}
