// Delivery rules 7 to 9, and what else time does to jobs.
import { describe, expect, test } from "vitest";
import { DAY, HOUR, MINUTE, SECOND } from "../../../shared/time.ts";
import { DETAILS } from "../../../worker/queue/ledger.ts";
import { BATCH } from "../../../worker/queue/limits.ts";
import { CUT, latin1 } from "../../agent/counter.ts";
import { openCorner, rawJob, receipt } from "./corner.ts";

const PULSE = "\x1bp\0\x19\xfa";
const SKIPPED = [expect.stringContaining("drawer was not opened")];

describe.each([
  ["a receipt", receipt("sale", "total", { type: "drawer" })],
  ["a raw job", rawJob(`sale\ntotal\n${CUT}${PULSE}`)],
  ["a raw job with a real-time pulse", rawJob(`sale\ntotal\n${CUT}\x10\x14\x01\0\x01`)],
])("the cash drawer of %s", (_, sale) => {
  test("opens once, however many copies", async () => {
    const { kitchen, order, paper } = await openCorner();
    await order(sale, { copies: 2 });
    expect([kitchen.pulses.length, paper().length]).toEqual([1, 2]);
  });

  test("stays shut after 60 s, and the job says so", async () => {
    const { store, clock, kitchen, stopKitchen, order, job } = await openCorner();
    await stopKitchen();
    const id = await order(sale);
    await clock.pass(59 * SECOND);
    kitchen.setPaper("ok");
    await store.drain();
    expect(job(id)).toMatchObject({ state: "printed", warnings: SKIPPED });
    expect(kitchen.pulses).toEqual([]);
  });

  test("stays shut on a reprint", async () => {
    const { store, kitchen, order, job } = await openCorner();
    kitchen.endPaperAfter(1);
    const id = await order(sale, { onUncertain: "reprint" });
    kitchen.powerCycle();
    kitchen.pulses.length = 0;
    kitchen.setPaper("ok");
    expect(await store.drain(30 * SECOND)).toBe(true);
    expect(job(id)).toMatchObject({ state: "printed", attempts: 2 });
    expect(kitchen.pulses).toEqual([]);
  });

  test("stays shut on a fallback printer", async () => {
    const { store, bar, stopKitchen, order, job } = await openCorner();
    store.configure("kitchen", { fallback: "bar", fallbackAfterSeconds: 0 });
    await stopKitchen();
    expect(job(await order(sale))).toMatchObject({ state: "printed", printer: "bar", warnings: SKIPPED });
    expect(bar.pulses).toEqual([]);
  });

  test("does not open after a reload that the near-end sensor foretold", async () => {
    const { store, clock, kitchen, order } = await openCorner();
    kitchen.setPaper("low");
    kitchen.endPaperAfter(1);
    await order(sale);
    expect(kitchen.pulses).toHaveLength(1);
    await clock.pass(5 * MINUTE);
    kitchen.setPaper("ok");
    await store.drain();
    expect(kitchen.pulses).toHaveLength(1);
  });

  test("does not wait in the printer behind a till's job that runs out of paper", async () => {
    const { store, clock, kitchen, order, job } = await openCorner({ speed: 10 });
    const till = kitchen.connect({ data() {}, drain() {}, close() {} });
    kitchen.endPaperAfter(20);
    till?.write(latin1(`${"from the till\n".repeat(30)}${CUT}`));
    till?.end();
    const id = await order(sale);
    await clock.pass(5 * MINUTE);
    kitchen.setPaper("ok");
    await store.drain();
    expect(job(id)).toMatchObject({ state: "printed", warnings: SKIPPED });
    expect(kitchen.pulses).toEqual([]);
  });
});

test("when a printer stops unannounced, a receipt's drawer has opened already, and a raw job warns that its own was late", async () => {
  const stopped = async (sale: ReturnType<typeof receipt>) => {
    const { store, clock, kitchen, order, job } = await openCorner();
    kitchen.endPaperAfter(1);
    const id = await order(sale);
    const inTime = kitchen.pulses.length;
    await clock.pass(5 * MINUTE);
    kitchen.setPaper("ok");
    await store.drain();
    return { inTime, late: kitchen.pulses.length - inTime, warnings: job(id)?.warnings };
  };
  expect(await stopped(receipt("sale", { type: "drawer" }))).toEqual({ inTime: 1, late: 0, warnings: [] });
  expect(await stopped(rawJob(`${"sale\n".repeat(300)}${PULSE}`))).toEqual({ inTime: 1, late: 0, warnings: [] });
  expect(await stopped(rawJob(`${PULSE}sale\n${CUT}`))).toMatchObject({ inTime: 1, late: 0 });
  expect(await stopped(rawJob(`sale\n${CUT}${PULSE}`))).toMatchObject({
    warnings: [expect.stringContaining("may have opened more than 60 s")],
  });
});

test("a job that only opens the drawer expires after 60 s", async () => {
  const { clock, stopKitchen, order, job } = await openCorner();
  await stopKitchen();
  const id = await order(receipt({ type: "drawer" }));
  await clock.pass(MINUTE);
  expect(job(id)?.state).toBe("expired");
});

describe("age", () => {
  test("a job expires after 24 hours, and last night's tickets do not pour out", async () => {
    const { store, clock, computer, internet, order, job, paper } = await openCorner();
    computer.kill();
    internet.cut(true);
    await clock.pass(SECOND);
    const ids = [];
    for (let count = 0; count < 2 * BATCH + 1; count++)
      ids.push(await store.submit("kitchen", { document: receipt("old") }));
    await clock.pass(DAY - SECOND);
    expect(job(ids[0] ?? "")).toMatchObject({ state: "queued", waitingFor: "agent_offline" });
    await clock.pass(2 * SECOND);
    expect(new Set(ids.map((id) => job(id ?? "")?.state))).toEqual(new Set(["expired"]));
    computer.start();
    await order("new");
    expect(paper()).toEqual(["new"]);
  });

  test("an expired job does not print even if the alarm is late", async () => {
    const { clock, relay, kitchen, stopKitchen, order, job, paper } = await openCorner();
    await stopKitchen();
    relay.alarmDelay = () => HOUR;
    const id = await order("soup", { expiresIn: 5 });
    await clock.pass(10 * SECOND);
    expect(job(id)?.state).toBe("queued");
    kitchen.setPaper("ok");
    await clock.pass(10 * SECOND);
    expect([job(id)?.state, paper()]).toEqual(["expired", []]);
  });

  test.each([receipt("soup"), rawJob(`soup\n${CUT}`)])(
    "a $kind job that is over 10 minutes late says when it was received, in the store's time",
    async (document) => {
      const { store, clock, relay, kitchen, stopKitchen, order, paper } = await openCorner();
      relay.queue.settings.set(DETAILS, { ...relay.queue.details, timezone: "Europe/Berlin", locale: "de" });
      await stopKitchen();
      await order(document);
      await clock.pass(MINUTE);
      await order(document);
      await clock.pass(9 * MINUTE);
      kitchen.setPaper("ok");
      await store.drain();
      expect(paper()).toEqual(["LATE / Received 09.01.2026, 19:00 / soup", "soup"]);
    },
  );
});

describe("a fallback", () => {
  const REDIRECTED = "REDIRECTED / Meant for Kitchen, which is out of order.";

  test("takes the queued jobs after the set time, in order, under a banner that names the printer", async () => {
    const { store, clock, kitchen, bar, stopKitchen, order, job, paper } = await openCorner();
    store.configure("kitchen", { fallback: "bar" });
    await stopKitchen();
    const id = await order("one");
    await order(rawJob(`two\n${CUT}`));
    await clock.pass(45 * SECOND);
    expect(paper(bar)).toEqual([]);
    await clock.pass(15 * SECOND);
    expect(paper(bar)).toEqual([`${REDIRECTED} / one`, `${REDIRECTED} / two`]);
    expect(job(id)).toMatchObject({ state: "printed", printer: "bar", meantFor: "kitchen" });
    kitchen.setPaper("ok");
    await clock.pass(5 * SECOND);
    await order("three");
    expect(paper()).toEqual(["three"]);
  });

  test("leaves the job that is half printed where it is", async () => {
    const { store, clock, kitchen, bar, order, paper } = await openCorner();
    store.configure("kitchen", { fallback: "bar" });
    kitchen.endPaperAfter(1);
    await order(receipt("one", "more"));
    await order("two");
    await clock.pass(5 * MINUTE);
    kitchen.setPaper("ok");
    await store.drain();
    expect([paper(), paper(bar)]).toEqual([["one / more"], [`${REDIRECTED} / two`]]);
  });

  test("that is out of order too takes nothing, even when each names the other", async () => {
    const { store, clock, bar, stopKitchen, order, job } = await openCorner();
    store.configure("kitchen", { fallback: "bar", fallbackAfterSeconds: 0 });
    store.configure("bar", { fallback: "kitchen", fallbackAfterSeconds: 0 });
    bar.setCover(true);
    await stopKitchen();
    const id = await order("one");
    await clock.pass(5 * MINUTE);
    expect(job(id)?.history).toMatchObject([{ state: "queued", printer: "kitchen" }]);
  });
});

test("content goes 7 days after a job finishes and its record after 30, a bounded batch at a time", async () => {
  const { store, clock, relay, computer, internet } = await openCorner();
  const total = 2 * BATCH + 50;
  for (let count = 0; count < total; count++) await store.submit("kitchen", { document: receipt("soup") });
  await store.drain();
  computer.kill();
  internet.cut(true);
  const rows = (table: string) =>
    relay.sql.run<{ rows: number }>(`SELECT count(*) AS rows FROM ${table}`)[0]?.rows ?? 0;

  for (const [table, days] of [
    ["documents", 7],
    ["jobs", 23],
  ] as const) {
    await clock.pass(days * DAY - 2 * HOUR - MINUTE);
    expect(rows(table)).toBe(total);
    const seen = new Set([total]);
    await clock.pass(3 * HOUR + MINUTE, () => !seen.add(rows(table)));
    const left = [...seen];
    expect(left.at(-1)).toBe(0);
    expect(Math.max(...left.slice(1).map((count, at) => (left[at] ?? 0) - count))).toBeLessThanOrEqual(BATCH);
  }
  expect(relay.queue.events.before(Number.MAX_SAFE_INTEGER, 10)).toEqual([]);
});
