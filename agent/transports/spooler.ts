import type { Transport } from "./transport.ts";

/** The system's print queues. */
export interface Spooler {
  queues(): Promise<string[]>;
  /** A sentence for staff on why the queue would not print now, if it would not. */
  obstacle(queue: string): Promise<string | undefined>;
  /** Hands over bytes that are to reach the printer unchanged. */
  submit(queue: string, bytes: Uint8Array): Promise<boolean>;
}

/** One connection is one job in the system's queue. Nothing comes back, so its jobs end as `sent`. */
export function spoolerTransport(queue: string, spooler: Spooler): Transport {
  return {
    twoWay: false,
    shared: true,
    async open() {
      const detail = await spooler.obstacle(queue);
      if (detail) return { ok: false, busy: false, detail };
      let parts: Uint8Array[] | undefined = [];
      return {
        ok: true,
        connection: {
          write: async (bytes) => parts?.push(Uint8Array.from(bytes)) !== undefined,
          async end() {
            const job = parts && Buffer.concat(parts);
            parts = undefined;
            return job !== undefined && (job.length === 0 || spooler.submit(queue, job));
          },
          destroy() {
            parts = undefined;
          },
        },
      };
    },
  };
}
