import type { PrinterState } from "../../shared/protocol.ts";
import type { Sql } from "../storage/sql.ts";
import type { JobState } from "./job.ts";

export type EventType = `job.${JobState}` | `printer.${PrinterState}` | "agent.online" | "agent.offline";

export interface LocationEvent {
  /** Rises by one with each event, and is never used again. */
  id: number;
  type: EventType;
  at: number;
  printer?: string;
  job?: string;
  agent?: string;
  /** The state that the printer left. */
  previous?: PrinterState | undefined;
  detail?: string | undefined;
}

const PAGE_SIZE = 64;
const pageOf = (id: number): number => Math.floor(id / PAGE_SIZE);

/**
 * The location's events, kept as lines of JSON, 64 to a row. A row for each event would cost a job six rows
 * written, three of them to delete; this way it costs three at most.
 */
export class EventLog {
  readonly #sql: Sql;
  #stored: { id: number; tally?: string } | undefined;
  #pending: LocationEvent[] = [];

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  get #end(): { id: number; tally?: string } {
    const last = "SELECT last_id AS id, tally FROM event_pages ORDER BY page DESC LIMIT 1";
    this.#stored ??= this.#sql.run<{ id: number; tally: string }>(last)[0] ?? { id: 0 };
    return this.#stored;
  }

  get lastId(): number {
    return this.#end.id + this.#pending.length;
  }

  /** The count of jobs. It rides on the last page, which nearly every change to it writes anyway. */
  get tally(): string | undefined {
    return this.#end.tally;
  }

  add(event: Omit<LocationEvent, "id">): void {
    this.#pending.push({ id: this.lastId + 1, ...event });
  }

  /** Stores and gives what was added since the last time. */
  flush(now: number, tally: string): LocationEvent[] {
    const { lastId } = this;
    const events = this.#pending;
    this.#pending = [];
    if (events.length === 0 && lastId > 0 && tally !== this.tally) {
      this.#sql.run("UPDATE event_pages SET tally = ? WHERE page = ?", tally, pageOf(lastId));
    }
    for (const page of new Set(events.map(({ id }) => pageOf(id)))) {
      const own = events.filter(({ id }) => pageOf(id) === page);
      this.#sql.run(
        `INSERT INTO event_pages VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET last_id = excluded.last_id, last_at = excluded.last_at, tally = excluded.tally, lines = lines || excluded.lines`,
        page,
        Math.max(...own.map(({ id }) => id)),
        now,
        tally,
        own.map((event) => `${JSON.stringify(event)}\n`).join(""),
      );
    }
    this.#stored = { id: lastId, tally };
    return events;
  }

  #read(firstPage: number, lastPage: number): LocationEvent[] {
    return this.#sql
      .run<{ lines: string }>(
        "SELECT lines FROM event_pages WHERE page BETWEEN ? AND ? ORDER BY page",
        firstPage,
        lastPage,
      )
      .flatMap(({ lines }) => lines.split("\n").slice(0, -1))
      .map((line) => JSON.parse(line));
  }

  /** Newest first. */
  before(id: number, limit: number): LocationEvent[] {
    const last = Math.min(id - 1, this.lastId);
    const events = this.#read(pageOf(last - limit + 1), pageOf(last));
    return events
      .filter((event) => event.id <= last)
      .slice(-limit)
      .reverse();
  }

  /** Oldest first. */
  after(id: number, limit: number): LocationEvent[] {
    const from = "SELECT page FROM event_pages WHERE page >= ? ORDER BY page LIMIT 1";
    const first = this.#sql.run<{ page: number }>(from, pageOf(id + 1))[0]?.page ?? 0;
    return this.#read(first, first + pageOf(limit) + 1)
      .filter((event) => event.id > id)
      .slice(0, limit);
  }

  /** When the page that is next to be cleaned away was last written. */
  oldestPageAt(): number {
    const oldest = "SELECT last_at AS at FROM event_pages WHERE lines <> '' ORDER BY page LIMIT 1";
    return this.#sql.run<{ at: number }>(oldest)[0]?.at ?? Infinity;
  }

  deleteUntil(time: number, pages: number): void {
    const old = this.#sql
      .run<{ page: number; at: number }>("SELECT page, last_at AS at FROM event_pages ORDER BY page LIMIT ?", pages)
      .filter(({ at }) => at <= time);
    for (const { page } of old) {
      // The last page stays, empty, because it carries the counts.
      const isLast = page === pageOf(this.lastId);
      this.#sql.run(
        isLast ? "UPDATE event_pages SET lines = '' WHERE page = ?" : "DELETE FROM event_pages WHERE page = ?",
        page,
      );
    }
  }

  forget(): void {
    this.#stored = undefined;
    this.#pending = [];
  }
}
