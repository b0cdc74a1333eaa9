import { appendFileSync, renameSync, statSync } from "node:fs";

const MAX_BYTES = 1024 * 1024;

/** Appends to a file that never outgrows its bound. The part before is kept once, as `NAME.1`. */
export function boundedLog(path: string, maxBytes: number = MAX_BYTES): (text: string | Uint8Array) => void {
  return (text) => {
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (size > 0 && size + Buffer.byteLength(text) > maxBytes) renameSync(path, `${path}.1`);
      appendFileSync(path, text, { mode: 0o600 });
    } catch {
      // A full disk must not stop the agent, which reports that to the relay.
    }
  };
}

/** Neither launchd nor Task Scheduler bounds a log, so the service keeps its own, in one place on every platform. */
export function logTo(path: string): void {
  const append = boundedLog(path);
  for (const stream of [process.stdout, process.stderr]) {
    // Someone who starts it by hand must see why it ends.
    const show = stream.isTTY ? stream.write.bind(stream) : () => true;
    stream.write = (text: string | Uint8Array) => {
      append(text);
      return show(text);
    };
  }
  process.on("uncaughtExceptionMonitor", (error) => append(`${new Date().toISOString()} ${error.stack ?? error}\n`));
}
