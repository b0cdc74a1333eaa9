import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Flow } from "../address.ts";
import type { SerialBinding } from "../system/serial-support.ts";
import { cannotOpenDevice, deviceConnection } from "./device.ts";
import type { Connection, ConnectionListener, Transport } from "./transport.ts";

interface SerialLine {
  path: string;
  baud: number;
  flow?: Flow;
}

type Port = Awaited<ReturnType<SerialBinding["open"]>>;

const DRAIN_MS = 3000;

export function serialTransport({ path, baud, flow }: SerialLine, load: () => SerialBinding | undefined): Transport {
  return {
    twoWay: true,
    // Opening a port again toggles DTR, which resets some printers.
    shared: false,
    async open(listener) {
      const binding = load();
      if (!binding) {
        return { ok: false, busy: false, detail: "Support for serial printers is not installed. Run setup again." };
      }
      try {
        // Never `xoff`: the system would put its own bytes in the middle of a picture.
        const port = await binding.open({ path, baudRate: baud, rtscts: flow === "rtscts", xon: flow === "xonxoff" });
        const connect = process.platform === "win32" ? portConnection : unixConnection;
        return { ok: true, connection: connect(port, listener) };
      } catch (error) {
        return cannotOpenDevice(path, (error as Error).message);
      }
    },
  };
}

/** The package's own Unix reader spins for ever on a port that was unplugged, so it only opens and sets up the line. */
function unixConnection(port: Port, listener: ConnectionListener): Connection {
  const device = {
    fd: port.fd as number,
    isPresent: () => existsSync(port.openOptions.path),
    isSending: () => port.drain().then(() => false),
    close: () => port.close(),
  };
  return deviceConnection(device, listener);
}

/** Through the package's own reads and writes, since a Windows port is no file descriptor. */
export function portConnection(port: Port, listener: ConnectionListener): Connection {
  let open = true;
  let onRelease = (_written: false) => {};

  async function release(): Promise<void> {
    open = false;
    onRelease(false);
    await port.close().catch(() => {});
  }

  function lose(): false {
    if (open) {
      void release();
      listener.onLost("The printer's cable was unplugged.");
    }
    return false;
  }

  async function readAll(): Promise<void> {
    while (open) {
      const { buffer, bytesRead } = await port.read(Buffer.alloc(256), 0, 256);
      if (open) listener.onData(buffer.subarray(0, bytesRead));
    }
  }
  readAll().catch(lose);

  return {
    write: (bytes) =>
      new Promise((resolve) => {
        onRelease = resolve;
        port.write(Buffer.from(bytes)).then(
          () => resolve(open),
          () => resolve(lose()),
        );
      }),
    async end() {
      open = false;
      const drain = port.drain().then(
        () => true,
        () => false,
      );
      const drained = await Promise.race([drain, sleep(DRAIN_MS, false, { ref: false })]);
      await release();
      return drained;
    },
    destroy: () => void release(),
  };
}
