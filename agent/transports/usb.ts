import { constants, existsSync, open, write } from "node:fs";
import { stat } from "node:fs/promises";
import { promisify } from "node:util";
import { type UsbPrinter, usbPrinters } from "../system/usb-printers.ts";
import { cannotOpenDevice, deviceConnection } from "./device.ts";
import type { Identity } from "./identity.ts";
import type { Transport } from "./transport.ts";

/** A printer device such as `/dev/usb/lp0`. */
export function usbTransport(given: string, identity: Identity, plugged: () => UsbPrinter[] = usbPrinters): Transport {
  /** Linux numbers printers in the order they appear, so after a replug `lp0` may be another one. */
  function locate(): string | undefined {
    const printers = plugged();
    const { usb } = identity.read();
    const atGiven = printers.find(({ path }) => path === given);
    if (!usb && atGiven) identity.learn({ usb: atGiven.identity });
    if (!usb || atGiven?.identity === usb) return given;
    const matches = printers.filter((printer) => printer.identity === usb);
    // Cheap models share one serial number, so a match may be another printer's twin.
    if (matches.length === 1 && !identity.others().some((other) => other.usb === usb)) return matches[0]?.path;
    return atGiven ? undefined : given;
  }

  return {
    twoWay: true,
    // The device takes one opener at a time, and a till may want it.
    shared: true,
    async open(listener) {
      const path = locate();
      if (!path) {
        const detail = `A different printer is plugged in at ${given}. If it replaces this one, run setup again.`;
        return { ok: false, busy: false, detail };
      }
      try {
        if (!(await stat(path)).isCharacterDevice()) {
          return { ok: false, busy: false, detail: `${path} is not a printer device, as /dev/usb/lp0 is.` };
        }
        const fd = await promisify(open)(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY);
        const device = { fd, isPresent: () => existsSync(path), isSending: () => isSending(fd) };
        return { ok: true, connection: deviceConnection(device, listener) };
      } catch (error) {
        return cannotOpenDevice(path, (error as Error).message);
      }
    },
  };
}

/** Linux reports a write as done once it has started, and closing cancels it. Until it ends, any write gives EAGAIN. */
function isSending(fd: number): Promise<boolean> {
  return new Promise((resolve) => write(fd, "", (error) => resolve(error?.code === "EAGAIN")));
}
