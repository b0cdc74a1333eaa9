import { parseAddress } from "../address.ts";
import type { PrinterSettings } from "../settings.ts";
import { loadSerialSupport } from "../system/serial-support.ts";
import { identityOf, type Remember } from "./identity.ts";
import { lanDial } from "./lan.ts";
import { serialTransport } from "./serial.ts";
import { type Spooler, spoolerTransport } from "./spooler.ts";
import { cupsSpooler } from "./spooler-cups.ts";
import { windowsSpooler } from "./spooler-windows.ts";
import { tcpTransport } from "./tcp.ts";
import { tlsTransport } from "./tls.ts";
import type { Transport } from "./transport.ts";
import { usbTransport } from "./usb.ts";

export const systemSpooler: Spooler = process.platform === "win32" ? windowsSpooler : cupsSpooler;

/** `folder` is the agent's data folder. */
export function transportFor(printer: PrinterSettings, remember: Remember, folder: string): Transport {
  const parsed = parseAddress(printer.address);
  if (!parsed.ok) return unusable(`${printer.address} is not a printer's address.`);
  const { address } = parsed;
  const identity = identityOf(printer, remember, folder);
  switch (address.kind) {
    case "tcp":
      return tcpTransport(lanDial(address, identity));
    case "tls":
      return tlsTransport(lanDial(address, identity), identity);
    case "file":
      if (process.platform === "win32") return unusable("On Windows, use spooler:// or serial:// for this printer.");
      return usbTransport(address.path, identity);
    case "serial":
      return serialTransport(address, () => loadSerialSupport(folder));
    case "spooler":
      return spoolerTransport(address.queue, systemSpooler);
  }
}

function unusable(detail: string): Transport {
  return { twoWay: false, shared: false, open: async () => ({ ok: false, busy: false, detail }) };
}
