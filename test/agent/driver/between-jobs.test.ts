import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HOUR, MINUTE, SECOND } from "../../../shared/time.ts";
import type { VirtualPrinter } from "../../../shared/virtual-printer/printer.ts";
import { Counter, CUT, image, latin1, ticket } from "../counter.ts";

const till = { data() {}, drain() {}, close() {} };

describe("finding out what a printer answers", () => {
  test.each([
    ["everything", {}, "ready", true, "printed"],
    ["no automatic status", { quirks: { asb: false } }, "ready", true, "printed"],
    ["only DLE EOT", { quirks: { asb: false, gsR: false } }, "ready", false, "sent"],
    ["nothing", { quirks: { silent: true } }, "no_status", false, "sent"],
    ["over and over", { quirks: { repeatAsbMs: 1000, xonXoff: true }, speed: 10 }, "ready", true, "printed"],
    ["on a serial line", { kind: "serial" }, "ready", true, "printed"],
    ["through a spooler", { kind: "one-way" }, "no_status", false, "sent"],
  ] as const)("one that answers %s", async (_, options, state, confirms, outcome) => {
    const counter = await Counter.open(options);
    expect(await counter.print(ticket("one"))).toBe(outcome);
    expect(await counter.print(ticket("two"))).toBe(outcome);
    await counter.clock.pass(MINUTE);
    expect(counter.slips).toEqual([["one"], ["two"]]);
    expect(counter.statuses).toMatchObject([{ state, confirms }]);
  });

  test("a one-way link gets the job and nothing else", async () => {
    const counter = await Counter.open({ kind: "one-way" });
    await counter.print(ticket("one"));
    await counter.clock.pass(MINUTE);
    expect(counter.printer.received).toEqual(ticket("one").bytes);
  });

  test("one that was only too busy to answer is believed again later", async () => {
    const counter = new Counter({ quirks: { holdsRealtime: true } });
    counter.printer.stall(true);
    await counter.start();
    counter.printer.stall(false);
    await counter.clock.pass(2 * MINUTE);
    expect(counter.statuses.at(-1)).toMatchObject({ state: "ready", confirms: true });
    expect(await counter.print(ticket("one"))).toBe("printed");
  });

  test("one that never answers is soon left in peace", async () => {
    const counter = await Counter.open({ quirks: { silent: true } });
    await counter.clock.pass(2 * HOUR);
    const { receivedCount } = counter.printer;
    await counter.clock.pass(2 * HOUR);
    expect(counter.printer.receivedCount).toBe(receivedCount);
  });

  test("one that used to confirm is not demoted for being slow, even after a restart", async () => {
    const counter = await Counter.open({ speed: 2 });
    const other = counter.printer.connect(till);
    other?.write(latin1(`${"from the till\n".repeat(100)}${CUT}`));
    other?.end();
    await counter.start();
    await counter.clock.pass(5 * MINUTE);
    expect(await counter.print(ticket("one"))).toBe("printed");
    expect(counter.statuses).toMatchObject([{ state: "ready", confirms: true }]);
  });

  test("one that was swapped for a model that cannot confirm prints again, as sent", async () => {
    const counter = await Counter.open();
    counter.printer.quirks.gsR = false;
    expect(await counter.print(ticket("one"))).toBe("uncertain");
    await counter.clock.pass(15 * MINUTE);
    expect(await counter.print(ticket("two"))).toBe("sent");
    expect(counter.statuses.at(-1)).toMatchObject({ state: "ready", confirms: false });
  });

  test("one that a till left inside an image is fed until it answers", async () => {
    const counter = await Counter.open();
    const other = counter.printer.connect(till);
    other?.write(latin1(image(200).slice(0, 100)));
    other?.end();
    await counter.start();
    expect(await counter.print(ticket("one"))).toBe("printed");
    expect(counter.slips.at(-1)).toEqual(["one"]);
  });
});

describe.each([{ kind: "network" }, { kind: "serial" }, { quirks: { asb: false, gsR: false } }] as const)(
  "a fault on %o",
  (options) => {
    test.each<[string, (printer: VirtualPrinter, on: boolean) => void]>([
      ["paper_out", (printer, on) => printer.setPaper(on ? "out" : "ok")],
      ["cover_open", (printer, on) => printer.setCover(on)],
      ["cutter_jam", (printer, on) => printer.setError(on ? "cutter" : undefined)],
      ["error", (printer, on) => printer.setError(on ? "overheated" : undefined)],
    ])("%s shows within 5 s, and no job is written until it is over", async (state, set) => {
      const counter = await Counter.open(options);
      set(counter.printer, true);
      await counter.clock.pass(5 * SECOND);
      expect(counter.state).toBe(state);
      expect(await counter.print(ticket("early"))).toBe("returned");
      set(counter.printer, false);
      await counter.clock.pass(5 * SECOND);
      expect(counter.states).toEqual(["ready", state, "ready"]);
      expect(counter.received).not.toContain("early");
    });

    test("one that came a moment before the job sends it back, after the status that says why", async () => {
      const counter = await Counter.open(options);
      await counter.print(ticket("one"));
      counter.printer.setPaper("out");
      await counter.clock.pass(5);
      expect(await counter.print(ticket("two"))).toBe("returned");
      expect(counter.heard.slice(-2)).toMatchObject([{ status: { state: "paper_out" } }, { type: "result" }]);
    });
  },
);

describe.each([true, "wait"] as const)("a printer shared with a till (one client: %s)", (oneClient) => {
  test("is left free nearly all the time, with automatic status off", async () => {
    const counter = await Counter.open({ quirks: { oneClient } });
    await counter.print(ticket("one"));
    let held = 0;
    for (let look = 0; look < 1000; look++) {
      await counter.clock.pass(61);
      held += counter.printer.connections;
    }
    expect(held).toBeLessThan(20);
    const heard: Uint8Array[] = [];
    counter.printer.connect({ ...till, data: (bytes) => heard.push(bytes) });
    counter.printer.setPaper("low");
    expect(heard).toEqual([]);
  });

  test("is busy, not down, while the till has it", async () => {
    const counter = await Counter.open({ quirks: { oneClient } });
    await counter.clock.pass(SECOND);
    const other = counter.printer.connect(till);
    const id = counter.deliver(ticket("one"));
    expect(await counter.outcomeOf(id, 12 * SECOND)).toBeUndefined();
    other?.end();
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.states).toEqual(["ready"]);
  });

  test("lets the till in during a rush", async () => {
    const counter = await Counter.open({ quirks: { oneClient }, speed: 20 });
    const ids = Array.from({ length: 40 }, (_, at) => counter.deliver(ticket(`ticket ${at}`)));
    await counter.clock.pass(SECOND);
    expect(await counter.clock.pass(20 * SECOND, () => counter.printer.connections === 0)).toBe(true);
    expect(counter.resultOf(ids.at(-1) ?? "")).toBeUndefined();
  });
});

test.each(["network", "serial"] as const)(
  "a %s printer that stays off is unreachable until it is back",
  async (kind) => {
    const counter = await Counter.open({ kind });
    await counter.clock.pass(2 * SECOND);
    counter.printer.setPower(false);
    expect(await counter.print(ticket("one"))).toBe("returned");
    expect(counter.state).toBe("unreachable");
    await counter.clock.pass(HOUR);
    counter.printer.setPower(true);
    await counter.clock.pass(10 * SECOND);
    expect(counter.states).toEqual(["ready", "unreachable", "ready"]);
    expect(await counter.print(ticket("one"))).toBe("printed");
  },
);

test("any noise from a printer is outlived, and the next job is confirmed by its own paper", async () => {
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 60, minLength: 1 }), fc.nat(3000), async (noise, ms) => {
    const counter = new Counter({ kind: "serial", speed: 20 });
    const open = counter.cable.open.bind(counter.cable);
    let babble = () => {};
    counter.cable.open = (listener) => {
      babble = () => listener.onData(noise);
      return open(listener);
    };
    await counter.start();
    counter.deliver(ticket("one"));
    await counter.clock.pass(ms);
    babble();
    await counter.clock.pass(2 * MINUTE);
    expect(await counter.print(ticket("next"))).toBe("printed");
    expect(counter.printer.slips.at(-1)).toMatchObject({ lines: ["next"], cut: true });
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("an idle reset of the link is no outage", async () => {
  const counter = await Counter.open({ quirks: { idleResetMs: 300 } });
  for (const line of ["one", "two", "three"]) {
    expect(await counter.print(ticket(line))).toBe("printed");
    await counter.clock.pass(400);
  }
  expect(counter.states).toEqual(["ready"]);
});

test("a jam on an idle printer is recovered on request", async () => {
  const counter = await Counter.open();
  counter.printer.jamCutter();
  await counter.clock.pass(5 * SECOND);
  counter.tell({ type: "recover", printer: "kitchen" });
  await counter.clock.pass(SECOND);
  expect(counter.states).toEqual(["ready", "cutter_jam", "ready"]);
});
