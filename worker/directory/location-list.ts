import type { LocationView } from "../api/schemas.ts";
import type { Sql } from "../storage/sql.ts";
import type { Live } from "./live.ts";

/** Every location, with its health as it last reported it. */
export class LocationList {
  readonly #sql: Sql;
  readonly #live: Live;

  constructor(sql: Sql, live: Live) {
    this.#sql = sql;
    this.#live = live;
  }

  has(id: string): boolean {
    return this.#sql.run("SELECT 1 FROM locations WHERE id = ?", id).length > 0;
  }

  /** By id, from after `cursor`. `only` is a key's locations; a `limit` of -1 is none. */
  list(only: string[] | null, cursor: string, limit: number): LocationView[] {
    const among = only ? "id IN (SELECT value FROM json_each(?3)) AND" : "";
    const query = `SELECT record FROM locations WHERE ${among} id > ?1 ORDER BY id LIMIT ?2`;
    const rows = this.#sql.run<{ record: string }>(query, cursor, limit, ...(only ? [JSON.stringify(only)] : []));
    return rows.map(({ record }) => JSON.parse(record));
  }

  add(location: LocationView): void {
    this.#sql.run("INSERT INTO locations VALUES (?, ?)", location.id, JSON.stringify(location));
    this.#live.publish(location.id, { type: "location", location });
  }

  /** A report may trail its location's deletion, and must neither bring it back nor pass for a new one's. */
  update(location: LocationView): void {
    const update = `UPDATE locations SET record = ?1
      WHERE id = ?2 AND record <> ?1 AND json_extract(record, '$.createdAt') = ?3 RETURNING id`;
    const changed = this.#sql.run(update, JSON.stringify(location), location.id, location.createdAt).length > 0;
    if (changed) this.#live.publish(location.id, { type: "location", location });
  }

  delete(id: string): void {
    this.#sql.run("DELETE FROM locations WHERE id = ?", id);
    this.#live.publish(id, { type: "deleted", id });
  }
}
