import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { CommandError } from "../shared/command-error.ts";
import { type Profile, resolveProfile } from "../shared/escpos/profiles.ts";
import { type Clock, type PrinterOptions, VirtualPrinter } from "../shared/virtual-printer/printer.ts";

export interface PrinterServerOptions extends Omit<PrinterOptions, "clock" | "profile"> {
  /** By default the system picks one. */
  port?: number | undefined;
  /** Loopback by default. */
  host?: string | undefined;
  profile?: Profile | string | undefined;
}

export interface PrinterServer {
  port: number;
  printer: VirtualPrinter;
  readonly plugged: boolean;
  /** Pulls the network cable: connections drop and new ones are refused. What it has received still prints. */
  unplug(): Promise<void>;
  /** Listens again, on the same port. */
  plugIn(): Promise<void>;
  close(): Promise<void>;
}

const clock: Clock = {
  after(ms, run) {
    const timer = setTimeout(run, ms).unref();
    return () => clearTimeout(timer);
  },
};

/** A virtual printer on real TCP. */
export async function startPrinter(options: PrinterServerOptions = {}): Promise<PrinterServer> {
  const { host = "127.0.0.1", profile: wanted } = options;
  const profile = typeof wanted === "string" ? resolveProfile(wanted) : wanted;
  if (wanted && !profile) throw new CommandError(`There is no profile "${wanted}".`);
  const printer = new VirtualPrinter({ ...options, keep: options.keep ?? 10_000, profile, clock });
  const sockets = new Set<Socket>();
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    attach(socket, printer);
  });
  let port = options.port ?? 0;

  async function plugIn(): Promise<void> {
    if (server.listening) return;
    await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
      if (error.code === "EADDRINUSE") throw new CommandError(`Port ${port} is in use. Pick another with --port.`);
      throw new CommandError(`The virtual printer cannot listen on ${host}, port ${port}: ${error.code}.`);
    });
    port = (server.address() as AddressInfo).port;
  }

  async function unplug(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    printer.dropConnections();
    for (const socket of sockets) socket.destroy();
    await closed;
  }

  await plugIn();
  return {
    port,
    printer,
    get plugged() {
      return server.listening;
    },
    plugIn,
    unplug,
    close: () => unplug().then(() => printer.setPower(false)),
  };
}

function attach(socket: Socket, printer: VirtualPrinter): void {
  let waiting: Uint8Array = new Uint8Array(0);
  let ended = false;
  // A client that vanishes is no fault of the printer's; `close` follows.
  socket.on("error", () => {});
  const reset = () => (socket.writableEnded ? socket.destroy() : socket.resetAndDestroy());
  const connection = printer.connect({
    data: (bytes) => socket.writable && socket.write(bytes),
    drain: () => queueMicrotask(offer),
    close: reset,
  });
  if (!connection) {
    reset();
    return;
  }

  function offer(): void {
    waiting = waiting.subarray(connection?.write(waiting));
    if (waiting.length > 0) socket.pause();
    else if (!ended) socket.resume();
    else {
      connection?.end();
      socket.end();
    }
  }

  socket.on("data", (chunk: Buffer) => {
    waiting = waiting.length > 0 ? Buffer.concat([waiting, chunk]) : chunk;
    offer();
  });
  socket.on("end", () => {
    ended = true;
    offer();
  });
  socket.on("close", () => connection.end());
}
