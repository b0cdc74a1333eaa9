/** An object's one alarm. Setting it counts as a row written, so it is only ever moved earlier; it may ring for nothing. */
export class Alarm {
  readonly #storage: DurableObjectStorage;
  #at: number;
  /** While it rings, the time that was last asked for. */
  #asked: number | undefined;

  constructor(storage: DurableObjectStorage, at: number | null) {
    this.#storage = storage;
    this.#at = at ?? Infinity;
  }

  ringBy(time: number): void {
    if (this.#asked !== undefined) this.#asked = time;
    else if (time < this.#at) {
      this.#at = Math.max(time, Date.now());
      void this.#storage.setAlarm(this.#at);
    }
  }

  clear(): Promise<void> {
    this.#at = Infinity;
    if (this.#asked !== undefined) this.#asked = Infinity;
    return this.#storage.deleteAlarm();
  }

  /** Runs the alarm's work, then sets the next one once: at the time that `work` gives, or else the last asked for. */
  async during(work: () => Promise<number | undefined>): Promise<void> {
    this.#asked = Infinity;
    const next = (await work()) ?? this.#asked;
    this.#asked = undefined;
    this.#at = Infinity;
    this.ringBy(next);
  }
}
