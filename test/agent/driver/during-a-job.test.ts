import { describe, expect, test } from "vitest";
import { HOUR, MINUTE, SECOND } from "../../../shared/time.ts";
import { Counter, CUT, image, raw, ticket } from "../counter.ts";

const lines = (count: number) => Array.from({ length: count }, (_, at) => `line ${at} of a long ticket`);
const GS_R = "\x1dr\x01";

test("a warm link takes a job with one sync and no round trip", async () => {
  const counter = await Counter.open();
  await counter.print(ticket("one"));
  const { syncs } = counter.disk;
  counter.deliver(ticket("two"));
  await counter.clock.pass(1);
  expect(counter.slips).toEqual([["one"], ["two"]]);
  await counter.clock.pass(SECOND);
  expect(counter.disk.syncs).toBe(syncs + 1);
});

test("copies come out whole, and only the last one's end confirms them", async () => {
  const counter = await Counter.open({ speed: 20 });
  expect(await counter.print({ ...ticket("one"), copies: 3 })).toBe("printed");
  expect(counter.slips).toEqual([["one"], ["one"], ["one"]]);
  expect(counter.printer.idle).toBe(true);
});

describe("when the paper ends", () => {
  test.each([
    ["with automatic status", {}, 5, "printed"],
    ["with automatic status and a full buffer", {}, 2000, "printed"],
    ["with no automatic status", { asb: false }, 5, "printed"],
    ["with no automatic status and a full buffer", { asb: false }, 2000, "printed"],
    ["with only DLE EOT", { asb: false, gsR: false }, 5, "sent"],
    ["that answers 0F", { answersWhenOut: true }, 5, "printed"],
    ["that resets idle links", { idleResetMs: 90 * SECOND }, 5, "printed"],
    ["that holds back real-time commands", { holdsRealtime: true }, 5, "printed"],
  ])("a printer %s is waited for all night, and prints one copy", async (_, quirks, length, outcome) => {
    const counter = await Counter.open({ quirks });
    counter.printer.endPaperAfter(2);
    const id = counter.deliver(ticket(...lines(length)));
    await counter.clock.pass(2 * SECOND);
    expect(counter.state).toBe("paper_out");
    expect(await counter.outcomeOf(id, 13 * HOUR)).toBeUndefined();
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe(outcome);
    await counter.clock.pass(MINUTE);
    expect(counter.slips).toEqual([lines(length)]);
    expect(counter.states).toEqual(["ready", "paper_out", "ready"]);
  });

  test("a large raw job that has turned automatic status off is waited for too", async () => {
    const counter = await Counter.open();
    counter.printer.endPaperAfter(2);
    const id = counter.deliver(raw(`\x1b@${lines(400).join("\n")}\n${CUT}`));
    expect(await counter.outcomeOf(id, 3 * HOUR)).toBeUndefined();
    expect(counter.statuses.at(-1)?.detail).toContain("Check its paper");
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.slips).toEqual([lines(400)]);
  });

  test("so is one too large for the system to take", async () => {
    const counter = await Counter.open();
    counter.printer.endPaperAfter(2);
    const id = counter.deliver(raw(`\x1b@${lines(2000).join("\n")}\n${CUT}`));
    expect(await counter.outcomeOf(id, 3 * HOUR)).toBeUndefined();
    expect(counter.statuses.at(-1)?.detail).toContain("Check its paper");
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.state).toBe("ready");
  });
});

test.each([{}, { holdsRealtime: true }])("a very slow printer (%o) is not a lost one", async (quirks) => {
  const counter = await Counter.open({ speed: 1, quirks });
  expect(await counter.print({ ...ticket(...lines(50)), paperMm: 250 })).toBe("printed");
  expect(counter.printer.slips).toMatchObject([{ lines: lines(50), cut: true }]);
  expect(await counter.print(ticket("next"))).toBe("printed");
  expect(counter.printer.slips.at(-1)).toMatchObject({ lines: ["next"], cut: true });
});

test("a jammed cutter is recovered on request, and the job ends once", async () => {
  const counter = await Counter.open();
  counter.printer.jamNextCut();
  const id = counter.deliver(ticket("one"));
  expect(await counter.outcomeOf(id, 10 * MINUTE)).toBeUndefined();
  expect(counter.state).toBe("cutter_jam");
  counter.tell({ type: "recover", printer: "kitchen" });
  expect(await counter.outcomeOf(id, SECOND)).toBe("printed");
  expect(counter.slips).toEqual([["one"]]);
});

describe("a power cycle in mid-job", () => {
  test.each([
    ["on the network", { kind: "network" }, {}],
    ["on a serial line, which stays up", { kind: "serial" }, {}],
    ["of a printer that echoes ids", { kind: "serial", quirks: { echoesId: true } }, { echoesId: true }],
    ["of a printer that answers 0F", { kind: "serial", quirks: { answersWhenOut: true } }, {}],
  ] as const)("%s ends as uncertain, though later requests are answered", async (_, options, job) => {
    const counter = await Counter.open(options);
    await counter.print({ ...ticket("first"), ...job });
    counter.printer.endPaperAfter(1);
    const id = counter.deliver({ ...ticket("torn", "lost"), ...job });
    await counter.clock.pass(MINUTE);
    counter.printer.setPower(false);
    counter.printer.setPaper("ok");
    await counter.clock.pass(3 * SECOND);
    counter.printer.setPower(true);
    expect(await counter.outcomeOf(id, 2 * MINUTE)).toBe("uncertain");
    expect(await counter.print({ ...ticket("next"), ...job })).toBe("printed");
    expect(counter.slips).toEqual([["first"], ["torn"], ["next"]]);
  });
});

test.each([{}, { asb: false }])(
  "a power cycle that drops the middle of a long receipt on a serial line (%o) is not taken for a whole one",
  async (quirks) => {
    const counter = await Counter.open({ kind: "serial", quirks, speed: 100 });
    counter.printer.endPaperAfter(5);
    const id = counter.deliver(ticket(...lines(400)));
    await counter.clock.pass(MINUTE);
    counter.printer.powerCycle();
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe("uncertain");
    expect(await counter.print(ticket(...lines(400)))).toBe("printed");
  },
);

describe("a raw job", () => {
  test("is not confirmed early by a printer that answers 0F ahead of the job's own requests", async () => {
    const counter = await Counter.open({ quirks: { answersWhenOut: true }, speed: 20 });
    counter.printer.endPaperAfter(1);
    const job = raw(`one\ntwo\n\x1dr\x02${lines(20).join("\n")}\n${CUT}`);
    const id = counter.deliver({ ...job, ownReplies: { queued: 1, realtime: 0 } });
    await counter.clock.pass(MINUTE);
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.printer.slips).toMatchObject([{ cut: true }]);
  });

  test("goes out as one unbroken run of bytes", async () => {
    const counter = await Counter.open({ quirks: { asb: false }, speed: 50 });
    const job = `\x1b@one\n${image(400)}\x1b@two\n${CUT}`;
    expect(await counter.print(raw(job))).toBe("printed");
    expect(counter.received.includes(job)).toBe(true);
  });

  test("is not confirmed by the replies to its own requests", async () => {
    const counter = await Counter.open();
    counter.printer.endPaperAfter(1);
    const job = raw(`\x1b@${GS_R}\x10\x04\x01\x1dr\x02\x1da\xffone\n${GS_R}\x10\x04\x04two\n${CUT}`);
    const id = counter.deliver({ ...job, copies: 2, ownReplies: { queued: 3, realtime: 2 } });
    expect(await counter.outcomeOf(id, HOUR)).toBeUndefined();
    expect(counter.state).toBe("paper_out");
    counter.printer.setPaper("ok");
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.slips).toEqual([
      ["one", "two"],
      ["one", "two"],
    ]);
  });

  test("whose own requests go unanswered ends as uncertain, and holds nothing up", async () => {
    const counter = await Counter.open();
    expect(await counter.print({ ...raw(`one\n${CUT}`), ownReplies: { queued: 2, realtime: 2 } }, 2 * MINUTE)).toBe(
      "uncertain",
    );
    expect(await counter.print(ticket("next"))).toBe("printed");
  });

  test.each(["network", "one-way"] as const)(
    "that disables the printer (%s) swallows no copy and no later job",
    async (kind) => {
      const counter = await Counter.open({ kind });
      expect(await counter.print({ ...raw(`one\n${CUT}\x1b=\0`), copies: 2 })).toMatch(/printed|sent/);
      await counter.print(ticket("next"));
      expect(counter.slips).toEqual([["one"], ["one"], ["next"]]);
    },
  );

  test("that writes the flash is left in peace, and confirmed on a new connection", async () => {
    const counter = await Counter.open();
    const job = `\x1cq\x01\x01\0\x01\0${"\xff".repeat(8)}`;
    const id = counter.deliver({ ...raw(job), quietMs: 5 * SECOND });
    await counter.clock.pass(4.9 * SECOND);
    expect(counter.received.endsWith(job)).toBe(true);
    expect(await counter.outcomeOf(id)).toBe("printed");
    expect(counter.printer.flashWrites).toBe(1);
  });
});

test("a profile that wrongly promises an echo still gets its jobs confirmed", async () => {
  const counter = await Counter.open({ quirks: { echoesId: false } });
  for (const line of ["one", "two"]) expect(await counter.print({ ...ticket(line), echoesId: true })).toBe("printed");
});

describe("after a break", () => {
  const picture = raw(`\x1b@torn\n${image(1500)}end\n${CUT}`);

  test.each([
    ["confirms", {}, "printed"],
    ["has only DLE EOT", { quirks: { asb: false, gsR: false } }, "sent"],
    ["is silent", { quirks: { silent: true } }, "sent"],
    ["is on a one-way link", { kind: "one-way" }, "sent"],
  ] as const)("inside an image, the next job prints clean on a printer that %s", async (_, options, outcome) => {
    const counter = await Counter.open(options);
    counter.printer.cutLinkAfter(500);
    expect(await counter.print(picture)).toBe("uncertain");
    expect(await counter.print(ticket("next"))).toBe(outcome);
    await counter.clock.pass(SECOND);
    expect(counter.printer.slips.slice(1)).toMatchObject([{ lines: ["next"], items: [], cut: true }]);
  });

  test("at any byte of a job, the next one prints clean", async () => {
    const job = raw(
      `\x1b@\x1b!\x30big\n${image(1).slice(0, 4)}\x02\0\x02\0abcd\x1dk\x49\x04{B12\x1bD\x08\0\x1bLpage\x0c${CUT}`,
    );
    for (let at = 1; at < job.bytes.length + 20; at++) {
      const counter = await Counter.open();
      await counter.print(ticket("first"));
      counter.printer.cutLinkAfter(at);
      await counter.print(job);
      counter.printer.cutLinkAfter(Infinity);
      await counter.clock.pass(20 * SECOND);
      expect(await counter.print(ticket("next"))).toBe("printed");
      expect(counter.printer.slips.at(-1), `cut after ${at} bytes`).toMatchObject({ lines: ["next"], items: [] });
    }
  });

  test.each(["kept", "lost"])(
    "by a crash of the agent, the next job prints clean with the journal %s",
    async (journal) => {
      const counter = await Counter.open();
      counter.printer.endPaperAfter(1);
      const id = counter.deliver(picture);
      await counter.clock.pass(SECOND);
      if (journal === "lost") counter.disk.text = "";
      await counter.start();
      expect(counter.resultOf(id)?.outcome).toBe(journal === "kept" ? "uncertain" : undefined);
      counter.printer.setPaper("ok");
      await counter.clock.pass(5 * SECOND);
      expect(await counter.print(ticket("next"))).toBe("printed");
      expect(counter.printer.slips.slice(1)).toMatchObject([{ lines: ["next"], items: [] }]);
    },
  );

  test("the replies that a job is owed never confirm the next, though a lost journal has forgotten it", async () => {
    const counter = await Counter.open({ kind: "serial", speed: 100, bufferBytes: 131_072 });
    counter.deliver({ ...ticket(...lines(250)), copies: 2, paperMm: 1000 });
    await counter.clock.pass(2 * SECOND);
    counter.disk.text = "";
    await counter.start();
    await counter.clock.pass(5 * SECOND);
    expect(await counter.print(ticket("next"))).toBe("printed");
    expect(counter.printer.slips.at(-1)).toMatchObject({ lines: ["next"], cut: true });
  });

  test("the replies that the broken job is still owed never confirm the next", async () => {
    const counter = await Counter.open({ speed: 10 });
    const id = counter.deliver({
      ...raw(`${`${lines(10).join("\n")}\n${GS_R}`.repeat(3)}${CUT}`),
      ownReplies: { queued: 3, realtime: 0 },
    });
    await counter.clock.pass(SECOND);
    counter.cable.cut();
    expect(await counter.outcomeOf(id)).toBe("uncertain");
    expect(await counter.print(ticket(...lines(5)))).toBe("printed");
    expect(counter.printer.slips.at(-1)).toMatchObject({ lines: lines(5), cut: true });
  });
});

describe("the cash drawer", () => {
  const PULSE = "\x1bp\0\x19\xfa";
  const sale = (counter: Counter, changes = {}) => ({
    ...raw(`\x1b@one\ntwo\n${PULSE}${CUT}`),
    drawer: { pulses: [[10, 15]] as [number, number][], until: counter.clock.now() + MINUTE, first: false, ...changes },
  });

  test("opens once for several copies, with the job's bytes as they were", async () => {
    const counter = await Counter.open();
    await counter.print({ ...sale(counter), copies: 3 });
    expect(counter.printer.pulses).toHaveLength(1);
    expect(counter.received).toContain(`two\n${PULSE}${CUT}`);
    expect(counter.slips).toHaveLength(3);
  });

  test.each(["asked", "low"])("opens ahead of the paper when %s, and not again after a reload", async (why) => {
    const counter = await Counter.open();
    if (why === "low") counter.printer.setPaper("low");
    counter.printer.endPaperAfter(1);
    const id = counter.deliver(sale(counter, { first: why === "asked" }));
    await counter.clock.pass(SECOND);
    expect(counter.printer.pulses).toHaveLength(1);
    counter.printer.setPaper("ok");
    await counter.outcomeOf(id);
    expect(counter.printer.pulses).toHaveLength(1);
  });

  test.each([0, -24 * HOUR, 24 * HOUR])(
    "is judged by the relay's clock when the computer's is off by %d ms",
    async (skew) => {
      const counter = new Counter();
      counter.computer.skew = skew;
      await counter.start();
      await counter.print(sale(counter));
      const late = sale(counter);
      await counter.clock.pass(MINUTE + 1);
      counter.computer.skew -= HOUR;
      const id = counter.deliver(late);
      await counter.outcomeOf(id);
      expect(counter.resultOf(id)).toMatchObject({ outcome: "printed", drawerSkipped: true });
      expect(counter.printer.pulses).toHaveLength(1);
      expect(counter.slips).toEqual([
        ["one", "two"],
        ["one", "two"],
      ]);
    },
  );
});
