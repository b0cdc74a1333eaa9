import type { Profile } from "../../shared/escpos/profiles.ts";
import { HOUR } from "../../shared/time.ts";
import { type Clock, type PrinterOptions, VirtualPrinter } from "../../shared/virtual-printer/printer.ts";

/** Time that passes only when told to. */
class SteppedClock implements Clock {
  now = 0;
  #timers = new Set<{ at: number; run(): void }>();

  after(ms: number, run: () => void) {
    const timer = { at: this.now + ms, run };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  pass(ms: number) {
    const until = this.now + ms;
    for (;;) {
      const [timer] = [...this.#timers].sort((a, b) => a.at - b.at);
      if (!timer || timer.at > until) break;
      this.#timers.delete(timer);
      this.now = timer.at;
      timer.run();
    }
    this.now = until;
  }
}

/** A client that keeps what the printer has not taken and offers it again, as a socket would. */
export function connectTo(printer: VirtualPrinter) {
  const offer = () => {
    client.waiting = client.waiting.subarray(connection?.write(client.waiting));
  };
  const client = {
    replies: [] as number[],
    waiting: new Uint8Array(0),
    closed: false,
    /** Sends the bytes, and gives the replies that have come since the last call. */
    send(bytes: Iterable<number> = []) {
      client.waiting = Uint8Array.from([...client.waiting, ...bytes]);
      if (client.waiting.length > 0) offer();
      return client.replies.splice(0);
    },
    end: () => connection?.end(),
  };
  const connection = printer.connect({
    data: (bytes) => client.replies.push(...bytes),
    drain: offer,
    close: () => {
      client.closed = true;
    },
  });
  client.closed = !connection;
  return client;
}

export function bench(options: Omit<PrinterOptions, "clock"> = {}) {
  const clock = new SteppedClock();
  const printer = new VirtualPrinter({ ...options, clock });
  const client = connectTo(printer);
  return { clock, printer, client, send: client.send };
}

/** A printer that has printed all of these bytes: read its `slips`, `pulses`, `beeps` and `skipped`. */
export function printOut(bytes: Uint8Array, profile?: Profile): VirtualPrinter {
  const { clock, printer, send } = bench({ profile });
  send(bytes);
  clock.pass(HOUR);
  return printer;
}
