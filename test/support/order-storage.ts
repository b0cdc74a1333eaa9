// Looks at a Location's storage from inside the object.
import { store as storeJob } from "../../worker/queue/intake.ts";
import { Ledger, type QueueHost } from "../../worker/queue/ledger.ts";
import { MAX_QUEUED } from "../../worker/queue/limits.ts";
import { durableSql } from "../../worker/storage/durable-sql.ts";
import type { Store } from "./workerd.ts";

type Inside = Pick<Store, "inside">;

export const rowsIn = (store: Inside, table: string) =>
  store.inside(({ storage }) => storage.sql.exec(`SELECT count(*) AS n FROM ${table}`).one().n);

/** Every value in every table, as text. */
export const everythingStored = (store: Inside) =>
  store.inside(({ storage: { sql } }) =>
    sql
      .exec("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_[_c]*'")
      .toArray()
      .map(({ name }) => JSON.stringify(sql.exec(`SELECT * FROM ${name}`).toArray()))
      .join(),
  );

/** Quicker than 10,000 requests. It goes behind the object's back, so evict the object afterwards. */
export const fillQueue = (store: Inside, printer: string) =>
  store.inside(({ storage }) => {
    const ledger = new Ledger({ sql: durableSql(storage), now: Date.now, changed() {} } as unknown as QueueHost);
    const request = { document: { kind: "receipt" as const, receipt: ["filler"] }, nonce: "filler" };
    const job = { ok: true as const, request, printer, content: JSON.stringify(request.document) };
    for (let batch = 0; batch < MAX_QUEUED / 100; batch++) {
      ledger.change(() => Array.from({ length: 100 }, () => storeJob(ledger, job)));
    }
  });

/** The rows that the platform bills for `work`, alarms included. The object must stay awake meanwhile. */
export async function rowsUsed(store: Inside, work: () => Promise<unknown>) {
  const cursors: { rowsRead: number; rowsWritten: number }[] = [];
  await store.inside(({ storage }) => {
    const [exec, setAlarm] = [storage.sql.exec.bind(storage.sql), storage.setAlarm.bind(storage)];
    storage.sql.exec = (...args) => {
      const cursor = exec(...args);
      cursors.push(cursor);
      return cursor;
    };
    storage.setAlarm = (...args) => {
      cursors.push({ rowsRead: 0, rowsWritten: 1 });
      return setAlarm(...args);
    };
  });
  await work();
  return store.inside(({ storage }) => {
    Reflect.deleteProperty(storage.sql, "exec");
    Reflect.deleteProperty(storage, "setAlarm");
    const total = (field: "rowsRead" | "rowsWritten") => cursors.reduce((sum, cursor) => sum + cursor[field], 0);
    return { read: total("rowsRead"), written: total("rowsWritten") };
  });
}
