// A store for tests of the queue: the real relay logic and the real agent, in simulated time.
import { onTestFinished } from "vitest";
import type { Block } from "../../../shared/receipt/schema.ts";
import { SECOND } from "../../../shared/time.ts";
import type { Job, JobDocument } from "../../../worker/queue/job.ts";
import type { Queue } from "../../../worker/queue/queue.ts";
import { latin1 } from "../../agent/counter.ts";
import { type Hardware, type Order, Store } from "../../simulation/store.ts";

export const receipt = (...blocks: (string | Block)[]): JobDocument => ({
  kind: "receipt",
  receipt: blocks.map((block) => (typeof block === "string" ? { type: "text", text: block } : block)),
});
export const rawJob = (text: string): JobDocument => ({ kind: "raw", raw: latin1(text) });

/** One computer with a kitchen and a bar printer. `hardware` is the kitchen's. */
export async function openCorner(hardware: Hardware = {}) {
  const store = new Store();
  onTestFinished(() => store.relay.sql.close());
  const [kitchen, bar] = [store.addPrinter("kitchen", hardware), store.addPrinter("bar")];
  const { computer, internet } = store.addDesk("office", [kitchen, bar]);
  await store.connected();
  const { clock, relay } = store;
  await clock.pass(SECOND);
  return {
    store,
    clock,
    relay,
    computer,
    internet,
    cable: kitchen.cable,
    kitchen: kitchen.printer,
    bar: bar.printer,
    /** Submits a job, and gives it two seconds. */
    async order(document: JobDocument | string, options: Omit<Order, "document"> = {}, printer = "kitchen") {
      const id = await store.submit(printer, {
        ...options,
        document: typeof document === "string" ? receipt(document) : document,
      });
      await clock.pass(2 * SECOND);
      return id as string;
    },
    job: (id: string) => store.view(id),
    stateOf: (printer: string) => relay.queue.printers.get(printer)?.state,
    /** Each slip that has text, as one string. */
    paper: (printer = kitchen.printer) =>
      printer.slips.map(({ lines }) => lines.map((line) => line.trim()).join(" / ")).filter(Boolean),
    decide<T>(id: string, decision: (queue: Queue, job: Job) => T): T {
      const { queue } = relay;
      return queue.change(() => decision(queue, queue.jobs.find(id) as Job));
    },
    async stopKitchen() {
      kitchen.printer.setPaper("out");
      await clock.pass(5 * SECOND);
    },
    loseInternet(noticed = true) {
      internet.down = true;
      internet.cut(noticed);
    },
    async regainInternet() {
      internet.down = false;
      await clock.pass(60 * SECOND);
    },
  };
}

export const REPRINT = "REPRINT / This may have printed before.";
