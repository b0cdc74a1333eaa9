import type { Sql, SqlValue } from "./sql.ts";

export function durableSql(storage: DurableObjectStorage): Sql {
  return {
    run<Row>(statement: string, ...values: SqlValue[]): Row[] {
      const rows: Record<string, unknown>[] = storage.sql.exec(statement, ...values).toArray();
      for (const row of rows) {
        for (const column in row) {
          if (row[column] instanceof ArrayBuffer) row[column] = new Uint8Array(row[column]);
        }
      }
      return rows as Row[];
    },
    transaction: (work) => storage.transactionSync(work),
  };
}
