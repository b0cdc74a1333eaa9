import { describe, expect, test } from "vitest";
import { MINUTE, SECOND } from "../../../shared/time.ts";
import { agentView } from "../../../worker/location/views.ts";
import { revokeAgent } from "../../../worker/queue/agents.ts";
import type { Agent } from "../../../worker/queue/records.ts";
import { openCorner, REPRINT, receipt } from "./corner.ts";

describe("a half-open socket", () => {
  test("shows as offline within 90 s", async () => {
    const { clock, loseInternet, stateOf } = await openCorner();
    await clock.pass(5 * MINUTE);
    loseInternet(false);
    expect(await clock.pass(90 * SECOND, () => stateOf("kitchen") === "agent_offline")).toBe(true);
  });

  test("that swallowed a job is replaced within a minute, and the job prints with no banner", async () => {
    const { store, internet, order, paper } = await openCorner();
    internet.cut(false);
    await order("soup");
    expect(await store.drain(MINUTE)).toBe(true);
    expect(paper()).toEqual(["soup"]);
  });
});

describe("while the internet is down", () => {
  test("a job does not stay printing, and its late result corrects it with no reprint", async () => {
    const { clock, order, job, loseInternet, regainInternet, paper } = await openCorner({ speed: 5 });
    const [held, retried] = [await order("soup", { onUncertain: "hold" }), await order("bread")];
    loseInternet(false);
    await clock.pass(4 * MINUTE);
    expect(job(held)).toMatchObject({ state: "uncertain", error: { message: expect.stringMatching(/went offline/) } });
    await regainInternet();
    expect([job(held), job(retried)]).toMatchObject(Array(2).fill({ state: "printed", possibleDuplicate: false }));
    expect(paper()).toEqual(["soup", "bread"]);
  });

  test("a job that waits for paper is taken up again, not reprinted", async () => {
    const { store, clock, kitchen, order, job, loseInternet, regainInternet, paper } = await openCorner();
    kitchen.endPaperAfter(1);
    const id = await order(receipt("one", "more"));
    loseInternet();
    await clock.pass(5 * MINUTE);
    await regainInternet();
    expect(job(id)).toMatchObject({ state: "printing", waitingFor: "paper_out", attempts: 1 });
    kitchen.setPaper("ok");
    await store.drain();
    expect(paper()).toEqual(["one / more"]);
  });

  test("status changes arrive afterwards, with the times at which they happened", async () => {
    const { clock, relay, kitchen, loseInternet, regainInternet } = await openCorner();
    loseInternet();
    await clock.pass(MINUTE);
    const openedAt = clock.now();
    for (const open of [true, false]) {
      kitchen.setCover(open);
      await clock.pass(MINUTE);
    }
    await regainInternet();
    const event = relay.queue.events.after(0, 50).find(({ type }) => type === "printer.cover_open");
    expect((event?.at ?? 0) - openedAt).toBeGreaterThan(0);
    expect((event?.at ?? 0) - openedAt).toBeLessThan(5 * SECOND);
  });
});

test("a job whose agent never returns ends as uncertain, never as not printed", async () => {
  const { clock, computer, order, job, loseInternet } = await openCorner({ speed: 5 });
  const id = await order("soup", { expiresIn: 600 });
  computer.kill();
  loseInternet(false);
  await clock.pass(4 * MINUTE);
  expect(job(id)).toMatchObject({ state: "queued", waitingFor: "agent_offline", possibleDuplicate: true });
  await clock.pass(10 * MINUTE);
  expect(job(id)).toMatchObject({
    state: "uncertain",
    error: { message: expect.stringMatching(/first try may have printed/) },
  });
});

test("a status that was lost and sent again does not undo a newer one", async () => {
  const { clock, internet, kitchen, stateOf } = await openCorner({ kind: "serial" });
  await clock.pass(4 * SECOND);
  internet.faults.drop = 1;
  kitchen.setCover(true);
  await clock.pass(3 * SECOND);
  internet.faults.drop = 0;
  kitchen.setCover(false);
  await clock.pass(MINUTE);
  expect(stateOf("kitchen")).toBe("ready");
});

test("a stopping agent finishes its jobs and is sent no more", async () => {
  const { store, clock, computer, order, job, paper, bar } = await openCorner({ speed: 5 });
  const begun = await order("soup");
  const stopped = computer.agent?.stop();
  await clock.pass(SECOND);
  const waiting = await order("beer", {}, "bar");
  await clock.pass(30 * SECOND);
  await stopped;
  expect(job(begun)?.state).toBe("printed");
  expect(job(waiting)?.history).toMatchObject([{ state: "queued" }]);
  computer.start();
  await store.drain();
  expect(paper(bar)).toEqual(["beer"]);
});

test("an agent that keeps giving a job back is not sent it without pause", async () => {
  const { store, clock, computer, order } = await openCorner();
  computer.agent?.drivers.delete("kitchen");
  const id = await order("soup");
  await clock.pass(5 * MINUTE);
  expect(store.job(id)?.delivery?.number).toBeLessThan(25);
  computer.start();
  expect(await store.drain(MINUTE)).toBe(true);
});

test("a full disk keeps jobs in the relay and says why, until there is room", async () => {
  const { store, relay, computer, order, job, paper } = await openCorner();
  computer.disk.full = true;
  expect(job(await order("soup"))).toMatchObject({ state: "queued", waitingFor: "error", attempts: 0 });
  expect(relay.queue.printers.get("kitchen")?.detail).toContain("disk of the agent's computer is full");
  computer.disk.full = false;
  await store.drain();
  expect(paper()).toEqual(["soup"]);
});

test("a lost journal makes the job in hand a marked reprint, and says why", async () => {
  const { store, relay, computer, internet, order, paper } = await openCorner({ speed: 5 });
  await order("soup");
  internet.cut(true);
  computer.disk.text = "";
  computer.start();
  await store.drain();
  expect(paper()).toEqual(["soup", `${REPRINT} / soup`]);
  expect(relay.queue.events.after(0, 50)).toContainEqual(
    expect.objectContaining({ type: "job.uncertain", detail: expect.stringContaining("journal was lost") }),
  );
});

test("a copy of the data folder that takes over a live socket is not believed about the job in hand", async () => {
  const { store, computer, order, paper } = await openCorner({ speed: 5 });
  const copy = computer.disk.text;
  await order("soup");
  computer.disk.text = copy;
  computer.start();
  await store.drain();
  expect(paper()).toEqual(["soup", `${REPRINT} / soup`]);
});

describe("two agents that claim one printer", () => {
  async function withRival() {
    const corner = await openCorner();
    const spare = corner.store.addPrinter("kitchen");
    corner.store.addDesk("laptop", [spare]);
    await corner.store.connected();
    return { ...corner, spare: spare.printer };
  }

  test("the first keeps it, and the second is told why it gets no jobs", async () => {
    const { relay, order, paper, spare } = await withRival();
    await order("soup");
    expect([paper(), paper(spare)]).toEqual([["soup"], []]);
    expect(agentView(relay.queue, relay.queue.agents.get("laptop") as Agent).refused).toEqual([
      { printer: "kitchen", reason: expect.stringContaining('"office" already has a printer called "kitchen"') },
    ]);
  });

  test("the second gets it once the first has been gone for two minutes, and keeps it", async () => {
    const { clock, order, paper, spare, loseInternet, regainInternet } = await withRival();
    loseInternet();
    await clock.pass(SECOND);
    await order("soup");
    await clock.pass(110 * SECOND);
    expect(paper(spare)).toEqual([]);
    await clock.pass(90 * SECOND);
    await regainInternet();
    await order("bread");
    expect([paper(), paper(spare)]).toEqual([[], ["soup", "bread"]]);
  });

  test("the second gets it at once when the first is removed, and marks what the first had begun", async () => {
    const { store, relay, kitchen, order, paper, spare } = await withRival();
    kitchen.endPaperAfter(1);
    await order(receipt("one", "more"));
    const { queue } = relay;
    queue.change(() => revokeAgent(queue, queue.agents.get("office") as Agent));
    await store.drain(5 * SECOND);
    expect(paper(spare)).toEqual([`${REPRINT} / one / more`]);
  });
});
