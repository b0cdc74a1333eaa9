import * as fc from "fast-check";
import { expect, test } from "vitest";
import { AgentMessage, REPORTED_STATES, RelayMessage, readMessage, unpackDelivery } from "../../../shared/protocol.ts";
import { agentView, eventView, jobView, locationView } from "../../../worker/location/views.ts";
import type { Job } from "../../../worker/queue/job.ts";
import { bareQueue } from "./bare-queue.ts";
import { receipt } from "./corner.ts";

const AGENTS = ["office", "laptop"];
const PRINTERS = ["kitchen", "bar", "constructor"];

// Small pools of names make the messages meet real jobs and each other.
const mostly = <T>(usual: fc.Arbitrary<T>, odd: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: odd, weight: 1 });
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
const type = <T extends string>(name: T) => fc.constant(name);
const printer = fc.constantFrom(...PRINTERS);
const run = fc.constantFrom("run-1", "run-2", "");
const time = fc.oneof(fc.constantFrom(0, 8e15, 0.5), fc.integer({ min: 1.7e12, max: 1.8e12 }));
const text = fc.string({ unit: "binary", maxLength: 20 });
const delivery = mostly(
  fc
    .tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom("1", "1", "2", "0", "-1", "", "1.1"))
    .map(([job, number]) => `job_${job}_order${job}.${number}`),
  text,
);
const status = fc.record({
  printer,
  state: mostly(fc.constant("ready"), fc.constantFrom(...REPORTED_STATES)),
  detail: fc.option(text, { nil: undefined }),
  confirms: fc.boolean(),
  seq: mostly(fc.nat(9), fc.maxSafeNat()),
  at: time,
});
const result = fc.record({ delivery, outcome: fc.constantFrom("printed", "sent", "uncertain", "returned"), at: time });
const printers = few(fc.record({ id: printer, name: text, profile: text, address: text, addedAt: fc.nat(1), status }));
const hello = fc.record({
  type: type("hello"),
  protocol: fc.constant(1),
  version: text,
  platform: text,
  now: time,
  run,
  earlierRuns: few(run),
  printers,
  active: few(delivery),
  results: few(result),
  missed: few(status),
});
const message = fc.oneof(
  hello,
  fc.record({ type: type("result"), result }),
  fc.record({ type: type("result"), result }),
  fc.record({ type: type("status"), status }),
  fc.record({ type: type("printers"), printers }),
  fc.record({ type: fc.constantFrom("leaving", "overview", "future") }),
);
/** A message with one of its values replaced by anything at all. */
const mangled = fc.tuple(message, fc.nat(30), fc.jsonValue({ maxDepth: 2 })).map(([sound, place, value]) => {
  let at = 0;
  return JSON.stringify(sound, (_, original) => (at++ === place ? value : original)) ?? "";
});
const step = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      agent: fc.constantFrom(...AGENTS),
      says: mostly(
        message.map((sound) => JSON.stringify(sound)),
        mangled,
      ),
      displaced: fc.boolean(),
    }),
  },
  { weight: 3, arbitrary: fc.record({ order: printer }) },
  { weight: 1, arbitrary: fc.record({ leaves: fc.constantFrom(...AGENTS) }) },
  { weight: 1, arbitrary: fc.record({ wait: fc.constantFrom(1_000, 150_000, 90_000_000) }) },
);

test("whatever agents say, the queue neither throws nor loses a job, and stays readable", async () => {
  const reached = new Set<string>();
  const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 50 }), async (steps) => {
    let now = 1.75e12;
    const { sql, queue, wake, sent, jobs, order } = bareQueue(AGENTS, () => now);
    for (const next of steps) {
      const read = "says" in next ? readMessage(AgentMessage, next.says) : undefined;
      if ("says" in next && read) await queue.receive(next.agent, read, next.displaced);
      if ("order" in next) await order(next.order, receipt("soup"));
      if ("leaves" in next) queue.disconnect(next.leaves);
      if ("wait" in next) {
        now += next.wait;
        queue.tick();
      }
      await queue.idle();
    }

    const woken = wake();
    const stored = jobs.map((id) => woken.jobs.find(id) as Job);
    const delivered = sent.flatMap(({ data }) => (typeof data === "string" ? [] : [unpackDelivery(data)?.id]));
    expect(new Set(delivered).size).toBe(delivered.length);
    for (const job of stored) {
      const { id, state, attempts } = jobView(woken, job);
      reached.add(state);
      expect([0, 1, 2]).toContain(attempts);
      if (["printed", "sent", "uncertain"].includes(state)) expect(delivered).toContain(`${id}.1`);
    }
    for (const id of PRINTERS) {
      const line = woken.jobs.line(id, 100);
      expect(line.slice(1).map(({ state }) => state)).not.toContain("printing");
      expect([queue.jobs.first(id), woken.jobs.openCount(id)]).toEqual([line[0], line.length]);
      if (line.length > 0) expect(woken.printers.get(id)).toBeDefined();
    }
    expect(queue.jobs.nextExpiry()).toBe(woken.jobs.nextExpiry());
    expect(locationView(woken).uncertain).toBe(stored.filter(({ state }) => state === "uncertain").length);
    for (const agent of woken.agents.all()) agentView(woken, agent);
    for (const event of woken.events.after(0, 1000)) eventView(event);
    for (const { data } of sent) if (typeof data === "string") expect(readMessage(RelayMessage, data)).toBeDefined();
    sql.close();
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  expect([...reached].sort()).toEqual(["canceled", "expired", "printed", "printing", "queued", "sent", "uncertain"]);
});
