// Delivery rules 1 to 6, as docs/delivery.md numbers them.
import { describe, expect, test } from "vitest";
import { HOUR, MINUTE, SECOND } from "../../../shared/time.ts";
import { CUT } from "../../agent/counter.ts";
import { loadAsset } from "../../support/assets.ts";
import { openCorner, REPRINT, rawJob, receipt } from "./corner.ts";

describe("an accepted job is never lost", () => {
  test.each(["error", "reset", "restart"] as const)("wherever the relay meets its %s, it prints once", async (kind) => {
    let struck = true;
    for (let steps = 0; struck; steps++) {
      const { store, relay, order, job, paper } = await openCorner();
      relay.failure = { kind, steps };
      const id = await order("soup");
      struck = !relay.failure;
      relay.failure = undefined;
      await store.drain();
      expect(paper(), `after ${steps} steps`).toEqual(id ? ["soup"] : []);
      if (id) expect(job(id)).toMatchObject({ state: "printed", attempts: 1 });
    }
  });

  test("a delivery that never arrives is asked about and sent again, with no banner", async () => {
    const { store, internet, order, paper } = await openCorner();
    internet.faults.drop = 1;
    await order("soup");
    internet.faults.drop = 0;
    expect(await store.drain(90 * SECOND)).toBe(true);
    expect(paper()).toEqual(["soup"]);
  });

  test("one that no longer fits its printer fails with the reason, and the next prints", async () => {
    const { store, kitchen, stopKitchen, order, job, paper } = await openCorner();
    await stopKitchen();
    const wide = await order(receipt({ type: "barcode", format: "code128", data: "ABCDEFGHIJKLMNOPQRS" }));
    await order("soup");
    store.configure("kitchen", { overrides: { width: 200 } });
    kitchen.setPaper("ok");
    await store.drain();
    expect(job(wide)).toMatchObject({
      state: "failed",
      error: { code: "cannot_encode", message: expect.stringMatching(/receipt/) },
    });
    expect(paper()).toEqual(["soup"]);
  });
});

describe("order", () => {
  test("each printer prints in order of acceptance, and a stopped one holds up no other", async () => {
    const { store, kitchen, bar, stopKitchen, order, paper } = await openCorner({ speed: 50 });
    await stopKitchen();
    for (const dish of ["one", "two", "three"]) await order(dish);
    await order("beer", {}, "bar");
    expect(paper(bar)).toEqual(["beer"]);
    kitchen.setPaper("ok");
    await order("four");
    await store.drain();
    expect(paper()).toEqual(["one", "two", "three", "four"]);
  });

  test("a job that waits for a font is not overtaken", async () => {
    const { store, relay, kitchen, stopKitchen, order } = await openCorner();
    relay.loadAsset = loadAsset;
    await stopKitchen();
    await order("שלום");
    await order("soup");
    kitchen.setPaper("ok");
    await expect.poll(() => store.drain(5 * SECOND)).toBe(true);
    expect(kitchen.slips.map(({ lines }) => lines.includes("soup"))).toEqual([false, true]);
  });

  test("a reprint keeps its place in the line", async () => {
    const { store, kitchen, order, paper } = await openCorner();
    kitchen.endPaperAfter(1);
    await order(receipt("one", "more"));
    await order("two");
    kitchen.powerCycle();
    kitchen.setPaper("ok");
    await store.drain();
    expect(paper()).toEqual(["one", `${REPRINT} / one / more`, "two"]);
  });
});

test("nothing is written to a printer that is not ready, even before the relay knows", async () => {
  const { kitchen, order, job } = await openCorner();
  kitchen.setCover(true);
  const id = await order("soup");
  expect(job(id)).toMatchObject({ state: "queued", waitingFor: "cover_open", attempts: 0, possibleDuplicate: false });
  expect(Buffer.from(kitchen.received).includes("soup")).toBe(false);
});

test("an hour without paper in mid-job gives one copy of each job after the reload", async () => {
  const { store, clock, kitchen, order, job, paper } = await openCorner();
  kitchen.endPaperAfter(1);
  const first = await order(receipt("one", "more"), { expiresIn: 60 });
  await order("two");
  await clock.pass(HOUR);
  expect(job(first)).toMatchObject({ state: "printing", waitingFor: "paper_out" });
  kitchen.setPaper("ok");
  await store.drain();
  expect(paper()).toEqual(["one / more", expect.stringMatching(/^LATE .* two$/)]);
  expect(job(first)).toMatchObject({ state: "printed", attempts: 1 });
});

test("a job prints once though every message comes twice", async () => {
  const { clock, internet, order, paper } = await openCorner({ speed: 5 });
  internet.faults.repeat = 1;
  internet.cut(true);
  for (const dish of ["one", "two", "three", "four", "five"]) await order(dish);
  await clock.pass(2 * MINUTE);
  expect(paper()).toEqual(["one", "two", "three", "four", "five"]);
});

describe("an uncertain job", () => {
  /** The link breaks after the whole job and before its answer, so the first try does come out. */
  async function breakLink(times: number, ...job: Parameters<Awaited<ReturnType<typeof openCorner>>["order"]>) {
    const corner = await openCorner({ speed: 10 });
    const id = await corner.order(...job);
    for (let tries = 1; tries <= times; tries++) {
      await corner.clock.pass(
        MINUTE,
        () => Buffer.from(corner.kitchen.received).toString().split("soup").length > tries,
      );
      corner.cable.cut();
    }
    await corner.clock.pass(10 * MINUTE);
    return { paper: corner.paper(), job: corner.job(id) };
  }

  test("is printed once more under a banner", async () => {
    expect(await breakLink(1, "soup")).toMatchObject({
      paper: ["soup", `${REPRINT} / soup`],
      job: { state: "printed", attempts: 2, possibleDuplicate: true },
    });
  });

  test("stays uncertain if the reprint is too", async () => {
    expect(await breakLink(2, "soup")).toMatchObject({
      paper: ["soup", `${REPRINT} / soup`],
      job: { state: "uncertain", error: { code: "unconfirmed" }, possibleDuplicate: true },
    });
  });

  test("is held when asked, and a raw one by default", async () => {
    const held = { paper: ["soup"], job: { state: "uncertain", attempts: 1, possibleDuplicate: false } };
    expect(await breakLink(1, "soup", { onUncertain: "hold" })).toMatchObject(held);
    expect(await breakLink(1, rawJob(`soup\n${CUT}`))).toMatchObject(held);
  });

  test("that is raw gets the banner too, on each copy", async () => {
    const { paper } = await breakLink(1, rawJob(`\x1b@soup\n${CUT}`), { onUncertain: "reprint", copies: 2 });
    expect(paper.slice(-2)).toEqual([`${REPRINT} / soup`, `${REPRINT} / soup`]);
  });

  test("of several slips has the banner on each", async () => {
    const { paper } = await breakLink(1, receipt("soup", { type: "cut" }, "bread"));
    expect(paper).toEqual(["soup", "bread", `${REPRINT} / soup`, `${REPRINT} / bread`]);
  });
});

test("a printer that cannot answer gives sent, never printed", async () => {
  const { order, job, stateOf, paper } = await openCorner({ quirks: { silent: true } });
  expect(job(await order("soup", { copies: 3 }))).toMatchObject({ state: "sent" });
  expect(stateOf("kitchen")).toBe("no_status");
  expect(paper()).toEqual(["soup", "soup", "soup"]);
});
