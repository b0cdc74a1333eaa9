import { expect, test } from "vitest";
import { MINUTE } from "../../../shared/time.ts";
import { locationView } from "../../../worker/location/views.ts";
import { cancel, clearQueue, deletePrinter, settle } from "../../../worker/queue/decisions.ts";
import type { Printer } from "../../../worker/queue/records.ts";
import { openCorner, receipt } from "./corner.ts";

test("a queued job can be canceled, and one that is with the printer cannot", async () => {
  const { store, kitchen, order, decide, paper } = await openCorner();
  kitchen.endPaperAfter(1);
  const [begun, waiting] = [await order(receipt("one", "more")), await order("two")];
  await order("three");
  expect(decide(begun, cancel)).toBeUndefined();
  expect(decide(waiting, cancel)?.state).toBe("canceled");
  kitchen.setPaper("ok");
  await store.drain();
  expect(paper()).toEqual(["one / more", "three"]);
});

test("clearing a queue cancels what waits for that printer alone", async () => {
  const { store, kitchen, bar, order, decide, paper } = await openCorner();
  kitchen.endPaperAfter(1);
  bar.setCover(true);
  const begun = await order(receipt("one", "more"));
  for (const printer of ["kitchen", "bar", "kitchen"]) await order("waiting", {}, printer);
  expect(decide(begun, (queue) => clearQueue(queue, "kitchen", "Cleared."))).toBe(2);
  kitchen.setPaper("ok");
  bar.setCover(false);
  await store.drain();
  expect([paper(), paper(bar)]).toEqual([["one / more"], ["waiting"]]);
});

test.each([
  [true, "printed"],
  [false, "canceled"],
])("a person who says that an uncertain job came out (%s) ends it as %s", async (printed, state) => {
  const { clock, relay, kitchen, order, decide } = await openCorner();
  kitchen.endPaperAfter(1);
  const id = await order(receipt("one", "more"), { onUncertain: "hold" });
  kitchen.powerCycle();
  await clock.pass(MINUTE);
  relay.evict();
  expect(locationView(relay.queue).uncertain).toBe(1);
  expect(decide(id, (queue, job) => settle(queue, job, printed))?.state).toBe(state);
  relay.evict();
  expect(locationView(relay.queue).uncertain).toBe(0);
});

test("a job that was canceled in doubt is corrected when its paper turns out to have come", async () => {
  const { clock, order, job, decide, loseInternet, regainInternet, paper } = await openCorner({ speed: 5 });
  const id = await order("soup");
  loseInternet();
  await clock.pass(3 * MINUTE);
  expect(decide(id, cancel)?.error?.message).toContain("may have printed");
  await regainInternet();
  expect([job(id)?.state, paper()]).toEqual(["printed", ["soup"]]);
});

test("deleting a printer ends its jobs, and one that never reached the agent is not left in doubt", async () => {
  const { internet, order, job, decide, stateOf, regainInternet, loseInternet, paper } = await openCorner();
  internet.faults.drop = 1;
  const [lost, waiting] = [await order("one"), await order("two")];
  decide(lost, (queue) => deletePrinter(queue, queue.printers.get("kitchen") as Printer));
  expect([job(lost)?.state, job(waiting)?.state]).toEqual(["uncertain", "canceled"]);
  internet.faults.drop = 0;
  loseInternet();
  await regainInternet();
  expect([job(lost)?.state, stateOf("kitchen"), paper()]).toEqual(["canceled", undefined, []]);
});
