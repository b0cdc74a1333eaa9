export type SqlValue = string | number | null | Uint8Array;

/** SQLite as the queue needs it, so that the same code runs in a Durable Object and under the simulation. */
export interface Sql {
  /** Runs one statement and gives its rows. Blobs come back as `Uint8Array`. */
  run<Row = never>(statement: string, ...values: SqlValue[]): Row[];
  /** Undoes everything if `work` throws. */
  transaction<T>(work: () => T): T;
}

/** Migration N is at index N - 1. A released one is never edited: add the next. */
export type Migrations = readonly (readonly string[])[];

const NEWER_FORMAT = "The stored data has format";

/** Known by its message, since an error loses its class on the way out of an object. */
export function isNewerFormat(error: Error): boolean {
  return error.message.includes(NEWER_FORMAT);
}

/** Creates nothing, so it is safe to ask of an object that should not exist. */
export function storedVersion(sql: Sql): number {
  try {
    return sql.run<{ version: number }>("SELECT version FROM format")[0]?.version ?? 0;
  } catch (error) {
    // Looking in sqlite_master first would read a row for each table and index, at every waking.
    if (String(error).includes("no such table")) return 0;
    throw error;
  }
}

export function migrate(sql: Sql, migrations: Migrations): void {
  const version = storedVersion(sql);
  if (version === migrations.length) return;
  if (version > migrations.length) {
    throw new Error(
      `${NEWER_FORMAT} ${version}, but this release of Tillwire reads up to ${migrations.length}. ` +
        "Nothing was changed. Run the newer release again.",
    );
  }
  sql.transaction(() => {
    // The platform refuses PRAGMA user_version.
    sql.run("CREATE TABLE IF NOT EXISTS format (id INTEGER PRIMARY KEY, version INTEGER NOT NULL)");
    for (const statement of migrations.slice(version).flat()) sql.run(statement);
    sql.run("INSERT OR REPLACE INTO format VALUES (1, ?)", migrations.length);
  });
}
