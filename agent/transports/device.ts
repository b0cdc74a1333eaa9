import { close, read, write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import type { Connection, ConnectionListener, OpenFailure } from "./transport.ts";

const readDevice = promisify(read);
const writeDevice = promisify(write);

/** Replies mostly follow a write, so the device is read often just after one, and seldom while idle. */
const POLL_MS = { soonest: 2, latest: 100 };
const DRAIN_MS = 3000;
const UNPLUGGED = "The printer was unplugged or switched off.";

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;
const isNotNow = (error: unknown) => codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR";

export interface Device {
  /** Opened with O_NONBLOCK. */
  fd: number;
  /** Asked when a read gives nothing, which can mean an empty USB packet or a device that is gone. */
  isPresent(): boolean;
  /** Whether the system still holds bytes that closing would discard. */
  isSending(): Promise<boolean>;
  close?(): Promise<void>;
}

/**
 * A link over a character device. Node cannot wait on one, and a blocking call would hold one of its four
 * file threads for as long as the printer has no paper, so this polls.
 */
export function deviceConnection(device: Device, listener: ConnectionListener): Connection {
  let open = true;
  let pollMs = POLL_MS.soonest;
  let wake = () => {};
  let writing: Promise<unknown> = Promise.resolve();

  async function release(): Promise<void> {
    if (!open) return;
    open = false;
    wake();
    // A call still under way must not meet another file under the same number.
    await Promise.all([reading, writing]);
    await (device.close?.() ?? promisify(close)(device.fd)).catch(() => {});
  }

  let quiet = false;
  function lose(): void {
    if (!open) return;
    void release();
    if (!quiet) listener.onLost(UNPLUGGED);
  }

  async function readAll(): Promise<void> {
    const buffer = new Uint8Array(256);
    while (open) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, pollMs);
        wake = () => resolve(clearTimeout(timer));
      });
      if (!open) return;
      pollMs = Math.min(pollMs * 1.5, POLL_MS.latest);
      const count = await readDevice(device.fd, buffer, 0, buffer.length, null).then(
        ({ bytesRead }) => bytesRead || (device.isPresent() ? 0 : -1),
        // Linux gives EINVAL for a USB printer that has no return channel.
        (error) => (isNotNow(error) || (codeOf(error) === "EINVAL" && device.isPresent()) ? 0 : -1),
      );
      if (count < 0) lose();
      if (count > 0 && open && !quiet) {
        pollMs = POLL_MS.soonest;
        listener.onData(buffer.slice(0, count));
      }
    }
  }
  const reading = readAll();

  async function writeAll(bytes: Uint8Array): Promise<boolean> {
    let waitMs = 1;
    for (let done = 0; done < bytes.length && open; ) {
      try {
        done += (await writeDevice(device.fd, bytes, done, bytes.length - done, null)).bytesWritten;
        waitMs = 1;
      } catch (error) {
        if (!isNotNow(error)) lose();
        await sleep(waitMs);
        waitMs = Math.min(waitMs * 2, POLL_MS.latest);
      }
    }
    pollMs = POLL_MS.soonest;
    wake();
    return open;
  }

  async function drain(): Promise<boolean> {
    await writing;
    while (open && (await device.isSending())) await sleep(10);
    return open;
  }

  return {
    write(bytes) {
      const written = writeAll(bytes);
      writing = written;
      return written;
    },
    async end() {
      quiet = true;
      const drained = await Promise.race([drain().catch(() => false), sleep(DRAIN_MS, false, { ref: false })]);
      await release();
      return drained;
    },
    destroy: () => void release(),
  };
}

export function cannotOpenDevice(path: string, cause: string): OpenFailure {
  if (/EBUSY|EAGAIN|busy|Cannot lock|Access denied/i.test(cause)) {
    return { ok: false, busy: true, detail: `Another program is using ${path}.` };
  }
  if (/EACCES|EPERM|Permission denied/i.test(cause)) {
    return { ok: false, busy: false, detail: `This computer's user is not allowed to use ${path}.` };
  }
  if (/ENOENT|ENODEV|ENXIO|No such|not found/i.test(cause)) {
    return { ok: false, busy: false, detail: `Nothing is plugged in at ${path}, or the printer is switched off.` };
  }
  return { ok: false, busy: false, detail: `${path} cannot be opened: ${cause}` };
}
