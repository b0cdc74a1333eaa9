// An object's tables, read from inside it.
import type { Store } from "./workerd.ts";

/** The platform keeps tables of its own beside ours. */
const OURS = "sql IS NOT NULL AND substr(name, 1, 1) <> '_' AND name NOT GLOB 'sqlite_*'";

export function tableNames({ storage }: DurableObjectState): string[] {
  const tables = storage.sql.exec<{ name: string }>(`SELECT name FROM sqlite_master WHERE type = 'table' AND ${OURS}`);
  return tables.toArray().map(({ name }) => name);
}

/** The statements that made its tables and indexes. */
export function schemaOf({ storage }: DurableObjectState): string[] {
  const statements = storage.sql.exec<{ sql: string }>(`SELECT sql FROM sqlite_master WHERE ${OURS}`);
  return statements.toArray().map(({ sql }) => sql.replace(/\s+/g, " "));
}

const rowsOf = ({ storage }: DurableObjectState, table: string) => storage.sql.exec(`SELECT * FROM ${table}`).toArray();

export const rowsIn = (store: Pick<Store, "inside">, table: string) =>
  store.inside((state) => rowsOf(state, table).length);

/** Every row as text, blobs too, to search for what must not be stored. */
export function storedText(state: DurableObjectState): string {
  const rows = tableNames(state).flatMap((table) => rowsOf(state, table));
  return JSON.stringify(rows, (_, value) =>
    value instanceof ArrayBuffer ? new TextDecoder("latin1").decode(value) : value,
  );
}

/** The statements that make the same database again. */
export function dump(state: DurableObjectState): string[] {
  const literal = (value: SqlStorageValue) => state.storage.sql.exec("SELECT quote(?) AS text", value).one().text;
  const inserts = tableNames(state).flatMap((table) =>
    rowsOf(state, table).map((row) => {
      const values = Object.values(row).map((value) => (typeof value === "number" ? value : literal(value)));
      return `INSERT INTO ${table} VALUES (${values.join(", ")})`;
    }),
  );
  return [...schemaOf(state), ...inserts];
}
