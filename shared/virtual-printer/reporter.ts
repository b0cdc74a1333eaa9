import type { Clients } from "./clients.ts";
import type { Clock, Quirks } from "./options.ts";
import { automaticStatus, type Condition, changedItems, XOFF, XON } from "./status.ts";

/** What a printer sends unasked: automatic status and flow control. */
export class Reporter {
  #clients: Clients;
  #clock: Clock;
  #quirks: Quirks;
  #condition: Condition;
  #items = 0;
  #paused = false;
  #cancelRepeat: (() => void) | undefined;

  constructor(clients: Clients, clock: Clock, quirks: Quirks, condition: Condition) {
    this.#clients = clients;
    this.#clock = clock;
    this.#quirks = quirks;
    this.#condition = condition;
  }

  /** `GS a`: any item sends the status at once. */
  enable(items: number): void {
    this.#items = this.#quirks.asb === false ? 0 : items & 0x0f;
    this.#cancelRepeat?.();
    if (this.#items) this.#send([]);
  }

  /** `paused` is whether the host should stop sending. */
  update(condition: Condition, paused: boolean): void {
    const flow = this.#quirks.xonXoff && paused !== this.#paused ? [paused ? XOFF : XON] : [];
    const changed = changedItems(this.#condition, condition) & this.#items;
    this.#condition = condition;
    this.#paused = paused;
    if (changed) this.#send(flow);
    else if (flow.length > 0) this.#clients.broadcast(flow);
  }

  #send(flow: number[]): void {
    const { repeatAsbMs } = this.#quirks;
    this.#cancelRepeat?.();
    if (repeatAsbMs) this.#cancelRepeat = this.#clock.after(repeatAsbMs, () => this.#send([]));
    this.#clients.broadcast(automaticStatus(this.#condition).toSpliced(2, 0, ...flow));
  }
}
