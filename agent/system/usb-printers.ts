import { readdirSync, readFileSync } from "node:fs";
import { attempt } from "./attempt.ts";
import { SYSTEM_ROOT } from "./root.ts";

export interface UsbPrinter {
  path: string;
  /** Maker and model, as the kernel read them when the printer was plugged in. */
  model: string;
  /** Vendor, product and serial number: the same in any socket and under any device number. */
  identity: string;
}

/** The USB printers that Linux knows of. This reads the kernel's records, and opens no device. */
export function usbPrinters(): UsbPrinter[] {
  const folder = `${SYSTEM_ROOT}/sys/class/usbmisc`;
  const names = attempt(() => readdirSync(folder)) ?? [];
  return names
    .filter((name) => /^lp\d+$/.test(name))
    .map((name) => {
      // `device` is a link to the USB interface. Joining the path would drop it before the system follows it.
      const fact = (file: string) => attempt(() => readFileSync(`${folder}/${name}/device/../${file}`, "utf8").trim());
      return {
        path: `${SYSTEM_ROOT}/dev/usb/${name}`,
        model: [fact("manufacturer"), fact("product")].join(" ").trim(),
        identity: [fact("idVendor"), fact("idProduct"), fact("serial")].join(":"),
      };
    });
}
