import { describe, expect, test } from "vitest";
import { CLOSE } from "../../shared/protocol.ts";
import { HOUR, MINUTE, SECOND } from "../../shared/time.ts";
import { Counter, KITCHEN, ticket } from "./counter.ts";

function loseInternet(counter: Counter) {
  counter.relay.reachable = false;
  counter.socket?.onClose(1006, "Gone.");
}

describe("printing once", () => {
  test("a delivery that comes again, at any time, is not printed again", async () => {
    const counter = await Counter.open({ speed: 20 });
    const job = { ...ticket("one"), id: "job.1" };
    counter.deliver(job);
    counter.deliver(job);
    await counter.clock.pass(500);
    counter.deliver(job);
    await counter.clock.pass(MINUTE);
    await counter.start();
    counter.heard.length = 0;
    expect(await counter.print(job)).toBe("printed");
    await counter.clock.pass(MINUTE);
    expect(counter.slips).toEqual([["one"]]);
  });

  test("a delivery that was asked about before it came never prints, even after a power cut", async () => {
    const counter = await Counter.open();
    counter.tell({ type: "ask", delivery: "job.1" });
    expect(counter.resultOf("job.1")?.outcome).toBe("returned");
    counter.disk.losePower(0);
    await counter.start();
    counter.deliver({ ...ticket("one"), id: "job.1" });
    await counter.clock.pass(MINUTE);
    expect(counter.slips).toEqual([]);
  });

  test("a job in hand is named in the hello, and an ask about it gets no answer", async () => {
    const counter = await Counter.open();
    counter.printer.endPaperAfter(1);
    const id = counter.deliver(ticket("one", "two"));
    await counter.clock.pass(SECOND);
    counter.tell({ type: "ask", delivery: id });
    counter.socket?.onClose(1006, "Gone.");
    expect(await counter.outcomeOf(id, MINUTE)).toBeUndefined();
    expect(counter.hello?.active).toEqual([id]);
  });

  test("a power cut after the first byte makes the job uncertain", async () => {
    const counter = await Counter.open({ speed: 5 });
    const id = counter.deliver(ticket("one"));
    await counter.clock.pass(MINUTE, () => counter.received.includes("one"));
    counter.disk.losePower(0);
    await counter.start();
    expect(counter.hello).toMatchObject({ earlierRuns: ["run-1"], results: [{ delivery: id, outcome: "uncertain" }] });
  });

  test("a full disk prints nothing, says so, and heals by itself", async () => {
    const counter = await Counter.open();
    counter.disk.full = true;
    expect(await counter.print(ticket("one"))).toBe("returned");
    expect(counter.heard.slice(-2)).toMatchObject([
      { status: { state: "error", detail: expect.stringMatching(/disk .* is full/) } },
      { type: "result" },
    ]);
    await counter.clock.pass(HOUR);
    counter.disk.full = false;
    await counter.clock.pass(10 * SECOND);
    expect(await counter.print(ticket("two"))).toBe("printed");
    expect(counter.slips).toEqual([["two"]]);
    expect(counter.states).toEqual(["ready", "error", "ready"]);
  });
});

describe("the link to the relay", () => {
  test("what happened while the internet was down arrives afterwards, across a restart, and once", async () => {
    const counter = await Counter.open({ speed: 20 });
    const id = counter.deliver(ticket("one"));
    loseInternet(counter);
    for (const open of [true, false]) {
      await counter.clock.pass(MINUTE);
      counter.printer.setCover(open);
    }
    await counter.clock.pass(MINUTE);
    counter.relay.reachable = true;
    await counter.start();
    expect(counter.hello).toMatchObject({
      results: [{ delivery: id, outcome: "printed" }],
      missed: [{ state: "cover_open" }, { state: "ready" }],
    });
    await counter.start();
    expect(counter.hello).toMatchObject({ results: [], missed: [], earlierRuns: ["run-1", "run-2"] });
  });

  test("a result is sent again until it is acknowledged", async () => {
    const counter = await Counter.open();
    const results = () => counter.heard.filter(({ type }) => type === "result").length;
    counter.relay.acknowledges = false;
    await counter.print(ticket("one"));
    await counter.clock.pass(20 * SECOND);
    expect(results()).toBeGreaterThan(1);
    counter.relay.acknowledges = true;
    await counter.clock.pass(10 * SECOND);
    counter.heard.length = 0;
    await counter.clock.pass(HOUR);
    expect(counter.heard).toEqual([]);
  });

  test("retries start quick, slow down to half a minute, and fill no log", async () => {
    const counter = await Counter.open();
    await counter.clock.pass(MINUTE);
    counter.dialledAt.splice(0, Infinity, counter.clock.uptime());
    loseInternet(counter);
    await counter.clock.pass(HOUR);
    const gaps = counter.dialledAt.slice(1).map((at, index) => at - (counter.dialledAt[index] ?? 0));
    expect(gaps[0]).toBeLessThan(300);
    expect(gaps.at(-1)).toBeCloseTo(30 * SECOND, -1);
    expect(counter.log.filter((line) => line === "No route.")).toHaveLength(1);
  });

  test("a half-open socket is given up within a minute", async () => {
    const counter = await Counter.open();
    counter.relay.mute = true;
    await counter.clock.pass(MINUTE);
    expect(counter.dialledAt).toHaveLength(2);
    expect(counter.log).toContain("The relay has stopped answering.");
  });

  test("so is one on which only the heartbeat is answered", async () => {
    const counter = await Counter.open();
    await counter.clock.pass(HOUR);
    expect(counter.dialledAt).toHaveLength(1);
    counter.relay.acknowledges = false;
    counter.printer.setPaper("out");
    await counter.clock.pass(1.5 * MINUTE);
    expect(counter.dialledAt).toHaveLength(2);
    expect(counter.hello?.missed).toMatchObject([{ state: "paper_out" }]);
  });

  test.each(["revoked", "replaced", "unsupported"] as const)(
    "an agent that is %s says so and seldom tries again",
    async (state) => {
      const counter = await Counter.open();
      counter.relay.refusal = CLOSE[state];
      counter.socket?.onClose(CLOSE[state], "");
      await counter.clock.pass(HOUR);
      expect(counter.agent.link.status).toEqual({ state, detail: counter.log.at(-1) });
      expect(counter.dialledAt.length).toBeLessThan(10);
    },
  );

  test("messages that it cannot read change nothing", async () => {
    const counter = await Counter.open();
    for (const data of [
      "",
      "null",
      '{"type":"new"}',
      '{"type":"ask"}',
      new Uint8Array(3),
      new Uint8Array(9).fill(255),
    ]) {
      counter.socket?.onMessage(data);
    }
    expect(await counter.print({ ...ticket("one"), printer: "elsewhere" })).toBe("returned");
    expect(await counter.print(ticket("two"))).toBe("printed");
  });
});

describe("stopping", () => {
  test("the job in hand finishes, and the relay is told to send no more", async () => {
    const counter = await Counter.open({ speed: 5 });
    const id = counter.deliver(ticket("one"));
    await counter.clock.pass(SECOND);
    const stopped = counter.agent.stop();
    expect(counter.heard.at(-1)).toEqual({ type: "leaving" });
    expect(await counter.print(ticket("two"))).toBe("returned");
    expect(await counter.outcomeOf(id)).toBe("printed");
    await counter.clock.pass(SECOND);
    await stopped;
    expect(counter.printer.connections).toBe(0);
  });

  test("a job that waits for paper does not keep it for long", async () => {
    const counter = await Counter.open();
    counter.printer.endPaperAfter(1);
    const id = counter.deliver(ticket("one", "two"));
    await counter.clock.pass(SECOND);
    const stopped = counter.agent.stop();
    expect(await counter.outcomeOf(id, 25 * SECOND)).toBe("uncertain");
    await stopped;
  });

  test("a printer that is added anew in mid-job finishes that job before it starts the next", async () => {
    const counter = await Counter.open({ speed: 5 });
    const first = counter.deliver(ticket("one"));
    await counter.clock.pass(SECOND);
    counter.agent.setPrinters([{ ...KITCHEN, addedAt: 2 }]);
    expect(await counter.print(ticket("two"))).toBe("printed");
    expect(counter.resultOf(first)?.outcome).toBe("printed");
    expect(counter.slips).toEqual([["one"], ["two"]]);
    expect(counter.heard).toContainEqual({ type: "printers", printers: [expect.objectContaining({ addedAt: 2 })] });
  });
});
