import { CONTROL } from "../escpos/commands.ts";
import type { Client, Clients } from "./clients.ts";
import type { Effect } from "./effects.ts";
import type { Engine } from "./engine.ts";
import type { Quirks } from "./options.ts";
import { type Realtime, RealtimeScanner } from "./realtime.ts";
import { realtimeStatus } from "./status.ts";

/**
 * How far real-time commands may overfill the receive buffer: a day of polls. They are kept like any other bytes,
 * because they may be the pixels of an image.
 */
const REALTIME_SLACK = 1 << 20;

interface PortOptions {
  engine: Engine;
  clients: Clients;
  quirks: Quirks;
  perform(effect: Effect): void;
  /** These bytes were taken, and any real-time commands among them have been run or held. */
  received(bytes: Uint8Array): void;
}

/** The printer's interface: it takes what the receive buffer has room for, and runs real-time commands at once. */
export class Port {
  /** How many more bytes it takes before the link breaks. */
  bytesOfLink: number = Infinity;
  #options: PortOptions;
  #scanner = new RealtimeScanner();
  #held: [Realtime, Client][] = [];

  constructor(options: PortOptions) {
    this.#options = options;
  }

  write(client: Client, bytes: Uint8Array): number {
    const { clients, engine, received } = this.#options;
    let taken = 0;
    while (taken < bytes.length && clients.served.includes(client)) {
      const length = Math.min(this.#roomFor(bytes.subarray(taken)), this.bytesOfLink);
      // A copy, because the parser keeps what it is given.
      const chunk = new Uint8Array(bytes.subarray(taken, taken + length));
      taken += chunk.length;
      this.bytesOfLink -= chunk.length;
      if (this.bytesOfLink <= 0) {
        this.bytesOfLink = Infinity;
        clients.drop(client);
      }
      if (chunk.length === 0) break;
      // While it writes its flash, it hears nothing.
      if (!engine.writingFlash) this.#receive(chunk, client);
      received(chunk);
    }
    clients.heard(client, taken < bytes.length);
    return taken;
  }

  /** Runs the real-time commands that were held back, unless it is still busy. False when it ran none. */
  release(): boolean {
    const { engine } = this.#options;
    const due = engine.full || engine.atWork ? [] : this.#held.splice(0);
    for (const [command, client] of due) this.#run(command, client);
    return due.length > 0;
  }

  powerOff(): void {
    this.#scanner = new RealtimeScanner();
    this.#held = [];
  }

  /** A full buffer still lets in a real-time command, if no other data is ahead of it. */
  #roomFor(bytes: Uint8Array): number {
    const { engine, quirks } = this.#options;
    if (!engine.full) return engine.buffer.room;
    if (quirks.holdsRealtime || engine.buffer.room < -REALTIME_SLACK || bytes[0] !== CONTROL.DLE) return 0;
    return bytes[1] === CONTROL.DC4 ? 5 : bytes[1] === CONTROL.EOT || bytes[1] === CONTROL.ENQ ? 3 : 0;
  }

  #receive(chunk: Uint8Array, client: Client): void {
    const { engine, quirks } = this.#options;
    let from = 0;
    this.#scanner.scan(chunk, (command, end) => {
      engine.buffer.push(chunk.subarray(from, end), client);
      from = end;
      if (quirks.holdsRealtime) this.#held.push([command, client]);
      else this.#run(command, client);
    });
    engine.buffer.push(chunk.subarray(from), client);
  }

  #run(command: Realtime, client: Client): void {
    const { engine, clients, perform } = this.#options;
    if (command.kind === "status") clients.reply(client, [realtimeStatus(engine.condition, command.n)]);
    else if (command.kind !== "pulse") engine.recover(command.n);
    else if (!engine.sensors.error) perform(command);
  }
}
