// Counts what Cloudflare bills for storage, from the SQL cursors, over every object in the isolate.

export interface Usage {
  /** Rows and index entries, and each alarm that is set. */
  written: number;
  read: number;
  alarms: number;
}

let usage: Usage | undefined;
let installed = false;

function install({ storage }: DurableObjectState): void {
  installed = true;
  const [sql, store] = [Object.getPrototypeOf(storage.sql), Object.getPrototypeOf(storage)];
  const [{ exec }, { setAlarm }] = [sql, store];
  sql.exec = function (...query: unknown[]) {
    const cursor = exec.apply(this, query);
    const counting = usage;
    // A cursor's counts are whole once it has been read to its end, which happens before anything else can.
    queueMicrotask(() => {
      if (!counting) return;
      counting.written += cursor.rowsWritten;
      counting.read += cursor.rowsRead;
    });
    return cursor;
  };
  store.setAlarm = function (...time: unknown[]) {
    if (usage) usage.alarms++;
    if (usage) usage.written++;
    return setAlarm.apply(this, time);
  };
}

type Inside = (work: (state: DurableObjectState) => void) => Promise<void>;

export async function metered({ inside }: { inside: Inside }, work: () => Promise<unknown>): Promise<Usage> {
  if (!installed) await inside(install);
  const counted = { written: 0, read: 0, alarms: 0 };
  usage = counted;
  try {
    await work();
    await inside(() => {});
  } finally {
    usage = undefined;
  }
  return counted;
}
