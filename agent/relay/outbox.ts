import type { Result, Status } from "../../shared/protocol.ts";
import type { Clock } from "../clock.ts";
import type { Journal } from "../journal/journal.ts";
import type { RelayLink } from "./link.ts";

const MAX_DETAIL = 300;

/** Results and status changes: journaled first, then sent until the relay acknowledges them. */
export class Outbox {
  readonly #journal: Journal;
  readonly #link: RelayLink;
  readonly #clock: Clock;

  constructor(journal: Journal, link: RelayLink, clock: Clock) {
    this.#journal = journal;
    this.#link = link;
    this.#clock = clock;
  }

  addResult(ending: Omit<Result, "at">): Result {
    const result = { ...ending, detail: ending.detail?.slice(0, MAX_DETAIL), at: this.#clock.now() };
    // "Returned" is a promise never to print it, so it must outlast a power cut.
    this.#journal.record({ type: "result", result }, result.outcome === "returned");
    return result;
  }

  /** Gives nothing if it is no change. */
  addStatus({ printer, state, confirms, ...shown }: Omit<Status, "seq" | "at">): Status | undefined {
    const { memory } = this.#journal;
    const detail = shown.detail?.slice(0, MAX_DETAIL);
    const last = memory.latest.get(printer);
    if (last?.state === state && last.detail === detail && last.confirms === confirms) return undefined;
    const at = this.#clock.now();
    // Starting from the time keeps the numbers rising even when the journal is lost.
    const status = { printer, state, detail, confirms, seq: Math.max(memory.lastSeq + 1, Math.floor(at)), at };
    this.#journal.record({ type: "status", status });
    return status;
  }

  /** A status stands for its printer's earlier ones too. */
  acknowledge({ delivery, statusSeq }: { delivery?: string; statusSeq?: number }): void {
    const journal = this.#journal;
    const result = delivery === undefined ? undefined : journal.memory.results.get(delivery);
    if (result) journal.record({ type: "acknowledged", delivery: result.delivery, outcome: result.outcome });
    const status = journal.memory.missed.get(statusSeq ?? -1);
    if (!status) return;
    for (const { printer, seq } of journal.memory.missed.values()) {
      if (printer === status.printer && seq <= status.seq) journal.record({ type: "statusAcknowledged", seq });
    }
  }

  /** For a new socket, on which nothing newer has been said. */
  sendAll(): void {
    const { missed, results } = this.#journal.memory;
    for (const status of missed.values()) this.#link.send({ type: "status", status });
    for (const result of results.values()) this.#link.send({ type: "result", result });
  }

  /** Only a printer's latest status is sent again, since an older one could undo it. */
  resendOlderThan(ms: number): void {
    const { missed, latest, results } = this.#journal.memory;
    const now = this.#clock.now();
    const overdue = ({ at }: { at: number }) => at < now - ms || at > now;
    for (const status of latest.values()) {
      if (missed.has(status.seq) && overdue(status)) this.#link.send({ type: "status", status });
    }
    for (const result of results.values()) if (overdue(result)) this.#link.send({ type: "result", result });
  }
}
