import { isOpen, type Job } from "./job.ts";

/** Running counts of jobs. `count(*)` reads every row, and would do so each time the object wakes. */
export class Tally {
  /** Uncertain jobs that nobody has printed again. */
  undecided: number;
  /** No later job has been `printed` or `sent`. */
  lastOut: number;
  readonly #open: Map<string, number>;

  constructor(json: string | undefined) {
    const { open = [], undecided = 0, lastOut = 0 } = JSON.parse(json ?? "{}");
    this.#open = new Map(open);
    this.undecided = undecided;
    this.lastOut = lastOut;
  }

  open(printer: string): number {
    return this.#open.get(printer) ?? 0;
  }

  count(job: Job, change: 1 | -1): void {
    if (job.state === "uncertain" && !job.reprintedAs) this.undecided += change;
    if (job.state === "printed" || job.state === "sent") this.lastOut = Math.max(this.lastOut, job.seq);
    if (!isOpen(job.state)) return;
    const open = this.open(job.printer) + change;
    if (open > 0) this.#open.set(job.printer, open);
    else this.#open.delete(job.printer);
  }

  toString(): string {
    return JSON.stringify({ open: [...this.#open].sort(), undecided: this.undecided, lastOut: this.lastOut });
  }
}
