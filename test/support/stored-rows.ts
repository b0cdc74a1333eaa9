// An object's tables, read from inside it.

export function tableNames({ storage }: DurableObjectState): string[] {
  const ours =
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '__miniflare*'";
  return storage.sql
    .exec<{ name: string }>(ours)
    .toArray()
    .map(({ name }) => name);
}

/** Every row as text, blobs too, to search for what must not be stored. */
export function storedText(state: DurableObjectState): string {
  const rows = tableNames(state).flatMap((table) => state.storage.sql.exec(`SELECT * FROM ${table}`).toArray());
  return JSON.stringify(rows, (_, value) =>
    value instanceof ArrayBuffer ? new TextDecoder("latin1").decode(value) : value,
  );
}
