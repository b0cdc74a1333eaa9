export interface Clock {
  /** Milliseconds since 1970. It may be wrong, and may jump. */
  now(): number;
  /** Milliseconds since some moment. It never jumps, but may stand still while the computer sleeps. */
  uptime(): number;
  /** Gives a function that cancels the timer. */
  after(ms: number, run: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  uptime: () => performance.now(),
  after(ms, run) {
    const timer = setTimeout(run, ms);
    return () => clearTimeout(timer);
  },
};

/** Lets one task sleep until something that it waits for has come true. */
export class Waiter {
  readonly #clock: Clock;
  #check: (() => void) | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Gives false if the time ran out first. */
  until(condition: () => boolean, ms: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (met: boolean) => {
        this.#check = undefined;
        cancel();
        resolve(met);
      };
      const cancel = this.#clock.after(ms, () => finish(false));
      this.#check = () => condition() && finish(true);
    });
  }

  /** To be called whenever the condition may have changed. */
  wake(): void {
    this.#check?.();
  }
}
