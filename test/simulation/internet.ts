import type { Dial } from "../../agent/relay/link.ts";
import { SECOND } from "../../shared/time.ts";
import { inOrder, type SimulatedClock } from "./clock.ts";
import type { Random } from "./random.ts";

type Message = string | Uint8Array;

/** One end of a socket. */
export interface End {
  onMessage(data: Message): unknown;
  onClose(code: number, reason: string): void;
}

/** The way to the other end. */
export interface Wire {
  send(data: Message): void;
  close(code: number, reason: string): void;
}

/** A store's line to the relay. It is worse than any WebSocket: it can lose and repeat single messages. */
export class Internet {
  down = false;
  /** The chance of each, for every message. */
  faults = { drop: 0, repeat: 0, delay: 0 };
  readonly #clock: SimulatedClock;
  readonly #random: Random;
  readonly #accept: (toAgent: Wire) => End | undefined;
  #sever = (_noticed: boolean) => {};

  constructor(clock: SimulatedClock, random: Random, accept: (toAgent: Wire) => End | undefined) {
    this.#clock = clock;
    this.#random = random;
    this.#accept = accept;
  }

  /** Breaks the socket. Unless that is `noticed`, both ends are left half-open. */
  cut(noticed: boolean): void {
    this.#sever(noticed);
  }

  dial: Dial = (agent) => {
    const path = { whole: !this.down };
    let relay: End | undefined;
    const toRelay = this.#wire(path, () => relay);
    const toAgent = this.#wire(path, () => agent);
    this.#sever = (noticed) => {
      if (noticed && path.whole) {
        for (const end of [agent, relay]) this.#clock.after(this.#latency(), () => end?.onClose(1006, "Reset."));
      }
      path.whole = false;
    };
    this.#clock.after(this.#latency(), () => {
      relay = path.whole ? this.#accept(toAgent) : undefined;
      if (relay) agent.onOpen();
      else agent.onClose(1006, "No route.");
    });
    return { send: toRelay.send, close: async () => toRelay.close(1000, "") };
  };

  #latency(): number {
    return this.#random.chance(this.faults.delay) ? this.#random.spread(100, 40 * SECOND) : this.#random.between(5, 40);
  }

  #wire(path: { whole: boolean }, end: () => End | undefined): Wire {
    const later = inOrder(this.#clock, () => this.#latency());
    const carry = (data: Message) => later(() => path.whole && end()?.onMessage(data));
    return {
      send: (data) => {
        if (this.#random.chance(this.faults.drop)) return;
        carry(data);
        if (this.#random.chance(this.faults.repeat))
          this.#clock.after(this.#random.spread(1, 30 * SECOND), () => carry(data));
      },
      close: (code, reason) =>
        later(() => {
          if (path.whole) end()?.onClose(code, reason);
          path.whole = false;
        }),
    };
  }
}
