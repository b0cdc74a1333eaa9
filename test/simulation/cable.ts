import type { Connection, ConnectionListener, Transport } from "../../agent/transports/transport.ts";
import type { Connection as Port, VirtualPrinter } from "../../shared/virtual-printer/printer.ts";
import { inOrder, type SimulatedClock } from "./clock.ts";

export interface CableOptions {
  /** A serial line stays up while its printer is off, and what is written to it then is lost. */
  kind?: "network" | "serial" | "one-way";
  /** What the system takes before a write has to wait. */
  systemBufferBytes?: number;
  latency?: () => number;
}

/** Joins a driver to a virtual printer, with the buffering and the delays of a real link. */
export class Cable implements Transport {
  readonly twoWay: boolean;
  readonly shared: boolean;
  unplugged = false;
  /** How much the connections have taken that has not yet reached the printer. */
  inFlight = 0;
  readonly #printer: VirtualPrinter;
  readonly #clock: SimulatedClock;
  readonly #options: Required<CableOptions>;
  readonly #open = new Set<{ cut(): void; orphan(): void }>();

  constructor(printer: VirtualPrinter, clock: SimulatedClock, options: CableOptions = {}) {
    this.#printer = printer;
    this.#clock = clock;
    this.#options = { kind: "network", systemBufferBytes: 16_384, latency: () => 1, ...options };
    this.twoWay = this.#options.kind !== "one-way";
    this.shared = this.#options.kind === "network";
  }

  /** Breaks every connection, and loses what is on its way. */
  cut(): void {
    for (const connection of [...this.#open]) connection.cut();
  }

  /** The process is gone, but the system still sends what it had taken. */
  orphan(): void {
    for (const connection of [...this.#open]) connection.orphan();
  }

  open(listener: ConnectionListener): ReturnType<Transport["open"]> {
    return new Promise((resolve) => {
      const connection = this.unplugged ? undefined : this.#connect(listener);
      const opened = connection
        ? { ok: true as const, connection }
        : { ok: false as const, busy: this.shared, detail: "It refuses." };
      this.#clock.after(this.#options.latency(), () => resolve(opened));
    });
  }

  #connect(listener: ConnectionListener): Connection | undefined {
    const { latency, systemBufferBytes, kind } = this.#options;
    const [outward, homeward] = [inOrder(this.#clock, latency), inOrder(this.#clock, latency)];
    const arrived: Uint8Array[] = [];
    let unsent = 0;
    let state: "open" | "ending" | "closed" = "open";
    let heard = true;
    let finished = false;
    let onWritten: ((ok: boolean) => void) | undefined;
    let onEnded: ((ok: boolean) => void) | undefined;
    let port: Port | undefined;

    const close = (ok: boolean) => {
      if (state === "closed") return;
      state = "closed";
      this.inFlight -= unsent;
      this.#open.delete(handle);
      port?.end();
      homeward(() => {
        onWritten?.(false);
        onEnded?.(ok);
        if (heard) listener.onLost("the connection was reset");
      });
    };
    const client = {
      data: (bytes: Uint8Array) => this.twoWay && homeward(() => heard && listener.onData(bytes)),
      drain: () => this.#clock.after(0, pump),
      close: () => {
        port = undefined;
        this.#clock.after(0, kind === "serial" ? pump : () => close(false));
      },
    };
    const pump = () => {
      if (state === "closed" || (!port && kind !== "serial")) return;
      for (let bytes = arrived[0]; bytes; bytes = arrived[0]) {
        port ??= kind === "serial" ? this.#printer.connect(client) : undefined;
        const taken = port ? port.write(bytes) : kind === "serial" ? bytes.length : 0;
        unsent -= taken;
        this.inFlight -= taken;
        if (taken < bytes.length) {
          arrived[0] = bytes.subarray(taken);
          break;
        }
        arrived.shift();
      }
      if (unsent <= systemBufferBytes) onWritten?.(true);
      if (finished && unsent === 0) close(true);
    };
    const finish = () => {
      heard = false;
      if (state !== "open") return;
      state = "ending";
      outward(() => {
        finished = true;
        pump();
      });
    };
    const handle = { cut: () => close(false), orphan: () => (unsent > systemBufferBytes ? close(false) : finish()) };

    port = this.#printer.connect(client);
    if (!port && kind !== "serial") return undefined;
    this.#open.add(handle);
    return {
      write: (bytes) =>
        new Promise((resolve) => {
          if (state !== "open") return resolve(false);
          unsent += bytes.length;
          this.inFlight += bytes.length;
          if (unsent <= systemBufferBytes) resolve(true);
          else onWritten = resolve;
          outward(() => {
            arrived.push(bytes);
            pump();
          });
        }),
      end: () =>
        new Promise((resolve) => {
          if (state !== "open") return resolve(false);
          onEnded = resolve;
          finish();
          this.#clock.after(3_000, () => resolve(true));
        }),
      destroy: () => {
        heard = false;
        onWritten?.(false);
        // As with a socket, what was handed over by `end` stays on its way.
        if (state === "open") close(false);
      },
    };
  }
}
