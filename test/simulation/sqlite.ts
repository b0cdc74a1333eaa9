import { DatabaseSync, type StatementSync } from "node:sqlite";
import type { Sql, SqlValue } from "../../worker/storage/sql.ts";

/** The queue's SQL on Node's own SQLite. */
export function sqliteSql(database = new DatabaseSync(":memory:")): Sql & { close(): void } {
  const statements = new Map<string, StatementSync>();
  function run<Row>(text: string, ...values: SqlValue[]): Row[] {
    const statement = statements.get(text) ?? database.prepare(text);
    statements.set(text, statement);
    return statement.all(...values) as Row[];
  }
  return {
    run,
    transaction(work) {
      run("BEGIN");
      try {
        const outcome = work();
        run("COMMIT");
        return outcome;
      } catch (error) {
        run("ROLLBACK");
        throw error;
      }
    },
    close: () => database.close(),
  };
}
