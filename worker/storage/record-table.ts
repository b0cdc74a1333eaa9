import type { Sql } from "./sql.ts";

/**
 * A small table of `(id, record)` with the record as JSON. It is read once for each waking and written only
 * when a record differs, because rows written are the platform's scarcest quota.
 */
export class RecordTable<T extends { id: string }> {
  readonly #sql: Sql;
  readonly #table: string;
  #loaded: Map<string, T> | undefined;

  constructor(sql: Sql, table: string) {
    this.#sql = sql;
    this.#table = table;
  }

  get #records(): Map<string, T> {
    this.#loaded ??= new Map(
      this.#sql
        .run<{ id: string; record: string }>(`SELECT id, record FROM ${this.#table}`)
        .map(({ id, record }) => [id, JSON.parse(record)]),
    );
    return this.#loaded;
  }

  get(id: string | null | undefined): T | undefined {
    return id ? this.#records.get(id) : undefined;
  }

  all(): T[] {
    return [...this.#records.values()];
  }

  put(record: T): T {
    const json = JSON.stringify(record);
    if (json === JSON.stringify(this.get(record.id))) return record;
    this.#sql.run(`INSERT OR REPLACE INTO ${this.#table} VALUES (?, ?)`, record.id, json);
    this.#records.set(record.id, record);
    return record;
  }

  /** Starts from the stored record, so that a stale copy cannot undo another change. */
  update(id: string, changes: Partial<T>): T {
    const record = this.get(id);
    if (!record) throw new Error(`No ${id} in ${this.#table}`);
    return this.put({ ...record, ...changes });
  }

  delete(id: string): void {
    this.#sql.run(`DELETE FROM ${this.#table} WHERE id = ?`, id);
    this.#records.delete(id);
  }

  /** After a rollback, memory is ahead of the table. */
  forget(): void {
    this.#loaded = undefined;
  }
}
