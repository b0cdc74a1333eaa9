import type { Clock, Quirks } from "./options.ts";

/** The far end of a connection. These may be called from inside `write`. */
export interface Client {
  data(bytes: Uint8Array): void;
  /** There is room again after a `write` that was not taken whole. */
  drain(): void;
  /** The printer dropped the connection. */
  close(): void;
}

export interface Connection {
  /** How many of the bytes the printer took. Offer the rest again after `drain`. */
  write(bytes: Uint8Array): number;
  end(): void;
}

interface Seat {
  blocked: boolean;
  cancelIdle?: () => void;
}

/** Who is connected to a printer. */
export class Clients {
  #seats = new Map<Client, Seat>();
  #clock: Clock;
  #quirks: Quirks;
  #atWork: () => boolean;

  constructor(clock: Clock, quirks: Quirks, atWork: () => boolean) {
    this.#clock = clock;
    this.#quirks = quirks;
    this.#atWork = atWork;
  }

  get count(): number {
    return this.#seats.size;
  }

  admit(client: Client): boolean {
    if (this.#quirks.oneClient === true && this.#seats.size > 0) return false;
    this.#seats.set(client, { blocked: false });
    this.heard(client, false);
    return true;
  }

  /** Those that the printer reads from and talks to, oldest first. */
  get served(): Client[] {
    return [...this.#seats.keys()].slice(0, this.#quirks.oneClient ? 1 : undefined);
  }

  heard(client: Client, blocked: boolean): void {
    const seat = this.#seats.get(client);
    const { idleResetMs } = this.#quirks;
    if (!seat) return;
    seat.blocked = blocked;
    seat.cancelIdle?.();
    if (!idleResetMs) return;
    seat.cancelIdle = this.#clock.after(idleResetMs, () => {
      if (this.#atWork()) this.heard(client, seat.blocked);
      else this.drop(client);
    });
  }

  /** A reply whose asker has gone reaches whoever is connected now, as on a real network board. */
  reply(asker: Client | undefined, bytes: number[]): void {
    const { served } = this;
    const client = asker && served.includes(asker) ? asker : served.at(-1);
    if (!this.#quirks.silent) client?.data(Uint8Array.from(bytes));
  }

  broadcast(bytes: number[]): void {
    for (const client of this.served) this.reply(client, bytes);
  }

  wake(): void {
    for (const client of this.served) {
      const seat = this.#seats.get(client);
      if (!seat?.blocked) continue;
      seat.blocked = false;
      client.drain();
    }
  }

  leave(client: Client): boolean {
    this.#seats.get(client)?.cancelIdle?.();
    return this.#seats.delete(client);
  }

  drop(client: Client): void {
    if (!this.leave(client)) return;
    client.close();
    this.wake();
  }

  dropAll(): void {
    const clients = [...this.#seats.keys()];
    for (const client of clients) this.leave(client);
    for (const client of clients) client.close();
  }
}
