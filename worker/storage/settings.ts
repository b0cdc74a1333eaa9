import { RecordTable } from "./record-table.ts";
import type { Sql } from "./sql.ts";

/** Names one value in an object's `settings` table, and says what it is until it is first set. */
export interface Setting<T> {
  id: string;
  initial: T;
}

export class Settings {
  readonly #table: RecordTable<{ id: string; value: unknown }>;

  constructor(sql: Sql) {
    this.#table = new RecordTable(sql, "settings");
  }

  get<T>({ id, initial }: Setting<T>): T {
    const stored = this.#table.get(id);
    return stored ? (stored.value as T) : initial;
  }

  set<T>({ id }: Setting<T>, value: T): void {
    this.#table.put({ id, value });
  }

  forget(): void {
    this.#table.forget();
  }
}
