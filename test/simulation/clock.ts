import type { Clock } from "../../agent/clock.ts";

const START = Date.UTC(2026, 0, 9, 18);

interface Timer {
  at: number;
  run(): unknown;
}

/** Time that jumps from one timer to the next. Timers due together run in the order they were set. */
export class SimulatedClock implements Clock {
  #elapsed = 0;
  /** Latest first. */
  readonly #timers: Timer[] = [];

  now = (): number => START + this.#elapsed;
  uptime = (): number => this.#elapsed;

  /** If `run` gives a promise, time stands still until it settles. */
  after = (ms: number, run: () => unknown): (() => void) => {
    const timer: Timer = { at: this.#elapsed + Math.max(0, ms), run };
    const index = this.#timers.findLastIndex(({ at }) => at > timer.at);
    this.#timers.splice(index + 1, 0, timer);
    return () => {
      const place = this.#timers.lastIndexOf(timer);
      if (place >= 0) this.#timers.splice(place, 1);
    };
  };

  /** Lets time pass until `done`, or for `ms`. Gives whether it got done. */
  async pass(ms: number, done: () => boolean = () => false): Promise<boolean> {
    const end = this.#elapsed + ms;
    await null;
    for (;;) {
      // A tick that is queued from a promise runs only after every promise that can make progress has.
      await new Promise((resolve) => process.nextTick(resolve));
      if (done()) return true;
      const timer = this.#timers.at(-1);
      if (!timer || timer.at > end) break;
      this.#timers.pop();
      this.#elapsed = timer.at;
      await timer.run();
    }
    this.#elapsed = end;
    return false;
  }
}

/** Runs things after a delay each, but never one before another that was put in earlier. */
export function inOrder(clock: SimulatedClock, delay: () => number): (run: () => unknown) => void {
  let lastAt = 0;
  return (run) => {
    lastAt = Math.max(lastAt, clock.uptime() + delay());
    clock.after(lastAt - clock.uptime(), run);
  };
}
