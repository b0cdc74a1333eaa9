import { CommandError } from "../../shared/command-error.ts";
import type { Result } from "../../shared/protocol.ts";
import type { Clock } from "../clock.ts";
import type { Disk } from "./disk.ts";
import { decodeEntries, type Entry, encodeEntries, JOURNAL_VERSION, type Tear } from "./format.ts";
import { Memory } from "./memory.ts";

const REWRITE_AFTER_LENGTH = 256 * 1024;
/**
 * A lost journal may have hidden any job. This covers the largest image that fits a printer's 80 mm head, and twice
 * the requests that a receipt can leave in the largest buffer.
 */
const UNKNOWN_TEAR: Tear = { missingBytes: 72 * 4096, strayReplies: 200 };
const INTERRUPTED = "The agent stopped after the job's first byte and before the printer's answer.";

/** The agent's record of what it has begun and what the relay has yet to hear. Memory stays right when the disk fails. */
export class Journal {
  readonly memory: Memory = new Memory();
  /** Part or all of the stored journal could not be read, so nothing is vouched for from before this run. */
  readonly damaged: boolean;
  readonly earlierRuns: string[];
  /** Why the disk cannot be written. While it is set, no job starts. */
  fault: string | undefined;
  readonly #disk: Disk;
  readonly #clock: Clock;
  #sum = "";
  #appended = 0;

  constructor(disk: Disk, clock: Clock, run: string, printers: string[]) {
    this.#disk = disk;
    this.#clock = clock;
    const text = disk.read();
    const { entries, damaged, version = JOURNAL_VERSION } = decodeEntries(text ?? "");
    if (version > JOURNAL_VERSION) {
      throw new CommandError(`The journal was written by a newer Tillwire (format ${version}). Update this agent.`);
    }
    const { memory } = this;
    for (const entry of entries) memory.apply(entry);
    this.damaged = damaged && text !== undefined;
    this.earlierRuns = damaged ? [] : memory.runs;
    memory.runs = [...this.earlierRuns, run];
    for (const delivery of [...memory.started.keys()]) {
      memory.apply({
        type: "result",
        result: { delivery, outcome: "uncertain", detail: INTERRUPTED, at: clock.now() },
      });
    }
    memory.keepOnly(printers);
    for (const printer of this.damaged ? printers : []) {
      if (!memory.tears.has(printer)) memory.tears.set(printer, UNKNOWN_TEAR);
    }
    this.rewrite();
  }

  /** Gives true once the start is safe on disk. Only then may the job's first byte be written. */
  start(delivery: string, printer: string, tear: Tear): boolean {
    this.record({ type: "started", delivery, printer, tear }, true);
    return this.fault === undefined;
  }

  /** An entry that is lost for want of `sync` can make a job uncertain, but never makes it print unmarked. */
  record(entry: Entry, sync = false): void {
    this.memory.apply(entry);
    if (this.fault !== undefined) return;
    const { text, sum } = encodeEntries([entry], this.#sum);
    this.#sum = sum;
    this.#appended += text.length;
    this.#write(() => this.#disk.append(text, sync));
    if (!sync && this.#appended > REWRITE_AFTER_LENGTH) this.rewrite();
  }

  /** How a delivery ended, if it is among the recent ones. */
  resultOf(delivery: string): Result | undefined {
    const outcome = this.memory.acknowledged.get(delivery);
    return this.memory.results.get(delivery) ?? (outcome && { delivery, outcome, at: this.#clock.now() });
  }

  /** Writes all of memory afresh, which bounds the file, and ends a fault if the disk works again. */
  rewrite(): void {
    const { text, sum } = encodeEntries([...this.memory.entries()]);
    this.#sum = sum;
    this.#appended = 0;
    this.#write(() => this.#disk.replace(text));
  }

  #write(write: () => void): void {
    try {
      write();
      this.fault = undefined;
    } catch (error) {
      const { code = "unknown error" } = error as NodeJS.ErrnoException;
      const cause = code === "ENOSPC" || code === "EDQUOT" ? "is full" : `cannot be written (${code})`;
      this.fault = `The disk of the agent's computer ${cause}. Jobs wait until that is mended.`;
    }
  }
}
