import { describe, expect, test } from "vitest";
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { connectTo } from "../../support/print-out.ts";
import { bytes, device } from "./streams.ts";

const THREE_LINES = "'one' 0A 'two' 0A 'three' 0A 1D 56 42 00 1D 72 01";
const READY = [0x10, 0, 0, 0];

describe("stopping and resuming", () => {
  test.each([
    ["the paper is out", (it, on) => it.setPaper(on ? "out" : "ok")],
    ["the cover is open", (it, on) => it.setCover(on)],
    ["the head is too hot", (it, on) => it.setError(on ? "overheated" : undefined)],
  ])("while %s it takes data, and afterwards prints it once", (_, fault) => {
    const { send, printer, client, paper } = device();
    fault(printer, true);
    expect([send(THREE_LINES), client.waiting.length, paper()]).toEqual([[], 0, []]);
    fault(printer, false);
    expect([send(), paper(), printer.idle]).toEqual([[0], ["one", "two", "three"], true]);
  });

  test("the paper ends at a given line, says so, and the job goes on after the reload", () => {
    const { send, printer, paper } = device();
    printer.endPaperAfter(2);
    expect(send(`1D 61 FF ${THREE_LINES}`)).toEqual([...READY, 0x18, 0, 0x0f, 0]);
    expect(paper()).toEqual(["one", "two"]);
    printer.setPaper("ok");
    expect([send(), paper()]).toEqual([
      [...READY, 0],
      ["one", "two", "three"],
    ]);
  });

  test("printing takes the time that its speed gives", () => {
    const { send, clock, paper } = device({ speed: 25.4 });
    // Two lines of one inch each.
    send("1D 50 01 01 1B 33 01 'a' 0A 'b' 0A");
    clock.pass(1999);
    expect(paper()).toEqual(["a"]);
    clock.pass(2);
    expect(paper()).toEqual(["a", "b"]);
  });
});

describe("the receive buffer", () => {
  test("takes no more than it holds, and the rest once there is room", () => {
    const { send, printer, client, paper } = device({ bufferBytes: 100 });
    printer.setPaper("out");
    send("'123456789' 0A ".repeat(50));
    expect(client.waiting.length).toBe(400);
    printer.setPaper("ok");
    expect([client.waiting.length, paper().length]).toEqual([0, 50]);
  });

  test("passes an image that is larger than itself", () => {
    const { send, printer } = device({ bufferBytes: 100 });
    send("1D 76 30 00 48 00 FF 00 AA*18360");
    expect(printer.slips[0].items).toEqual([{ kind: "image", width: 576, height: 255 }]);
  });

  test("still answers after an hour of polls while it is full", () => {
    const { send, printer, paper } = device({ bufferBytes: 4 });
    printer.setPaper("out");
    send("'abc' 0A");
    const answers = Array.from({ length: 3600 }, () => send("10 04 01 10 04 04"));
    expect(new Set(answers.map(String))).toEqual(new Set([String([0x1a, 0x7e])]));
    printer.setPaper("ok");
    expect(paper()).toEqual(["abc"]);
  });

  test("when made full, takes and prints nothing but reports no fault", () => {
    const { send, printer, client, paper } = device();
    printer.stall(true);
    expect([send("10 04 01 'a' 0A"), client.waiting.length, paper()]).toEqual([[0x12], 2, []]);
    printer.stall(false);
    expect(paper()).toEqual(["a"]);
  });
});

describe("a broken link", () => {
  test("breaks at a given byte, and what came before still prints", () => {
    const { send, printer, client, paper } = device();
    printer.cutLinkAfter(6);
    send(THREE_LINES);
    expect([client.closed, printer.receivedCount, paper()]).toEqual([true, 6, ["one"]]);
    connectTo(printer).send(bytes("'!' 0A"));
    expect(paper()).toEqual(["one", "tw!"]);
  });

  test("inside an image, makes pixels of the next job until NULs have filled it", () => {
    const { send, printer, paper } = device();
    printer.cutLinkAfter(20);
    send("1D 76 30 00 0A 00 0A 00 FF*100");
    const next = connectTo(printer);
    expect(next.send(bytes("1B 40 'eaten' 0A 1D 72 01"))).toEqual([]);
    expect(next.send(bytes("00*100 'clean' 0A 1D 72 01"))).toEqual([0]);
    expect(paper()).toEqual(["clean"]);
  });

  test("leaves its replies to whoever connects next", () => {
    const { send, printer } = device();
    printer.setCover(true);
    send("1D 72 01");
    printer.dropConnections();
    const next = connectTo(printer);
    printer.setCover(false);
    expect(next.send()).toEqual([0]);
  });
});

test("a power cycle loses the buffer, modes, macro, errors and connections, but not the paper", () => {
  const { send, printer, client, paper, clock } = device();
  send("1D 61 FF 1B 74 11 1D 3A 'kept' 0A 1D 3A");
  printer.setError("fatal");
  send("'lost' 0A 1B 3D 00");
  printer.setPower(false);
  expect([client.closed, connectTo(printer).closed]).toEqual([true, true]);
  printer.setPower(true);
  const next = connectTo(printer);
  next.send(bytes("1D 5E 01 00 00 86 0A"));
  clock.pass(1000);
  printer.setPaper("low");
  expect([paper(), next.send()]).toEqual([["kept", "å"], []]);
});

describe("clients", () => {
  test("each hears its own replies, and all hear automatic status", () => {
    const { send, printer } = device();
    const till = connectTo(printer);
    expect([send("1D 72 01 10 04 01").sort(), till.send()]).toEqual([[0, 0x12], []]);
    expect([send("1D 61 FF"), till.send()]).toEqual([READY, READY]);
  });

  test("a second one is refused until the first has gone", () => {
    const { printer, client } = device({ quirks: { oneClient: true } });
    expect(connectTo(printer).closed).toBe(true);
    client.end();
    expect(connectTo(printer).send(bytes("10 04 01"))).toEqual([0x12]);
  });

  test("or is made to wait, and loses nothing", () => {
    const { printer, client, paper } = device({ quirks: { oneClient: "wait" } });
    const till = connectTo(printer);
    expect([till.send(bytes("10 04 01 'a' 0A")), till.closed, paper()]).toEqual([[], false, []]);
    client.end();
    expect([till.send(), paper()]).toEqual([[0x12], ["a"]]);
  });

  test("an idle one is reset, counting from its last byte", () => {
    const { send, clock, client } = device({ quirks: { idleResetMs: 90_000 } });
    clock.pass(89_000);
    send("10 04 01");
    clock.pass(89_999);
    expect(client.closed).toBe(false);
    clock.pass(1);
    expect(client.closed).toBe(true);
  });

  test("one that waits for a slow job is not idle", () => {
    const { send, clock } = device({ speed: 1, quirks: { idleResetMs: 1000 } });
    send("'a' 0A 1D 72 01");
    clock.pass(4500);
    expect(send()).toEqual([0]);
  });
});

describe("quirks", () => {
  const ASK_ALL = "1D 61 FF 1D 72 01 10 04 01";

  test("repeated automatic status comes each interval until it is turned off", () => {
    const { send, clock } = device({ quirks: { repeatAsbMs: 1000 } });
    send("1D 61 FF");
    clock.pass(2500);
    expect(send("1B 40")).toEqual([...READY, ...READY]);
    clock.pass(5000);
    expect(send()).toEqual([]);
  });

  test("a silent printer prints, and one with only DLE EOT answers only that", () => {
    const silent = device({ quirks: { silent: true } });
    expect([silent.send(`'a' 0A ${ASK_ALL}`), silent.paper()]).toEqual([[], ["a"]]);
    expect(device({ quirks: { asb: false, gsR: false } }).send(ASK_ALL)).toEqual([0x12]);
  });

  test("one maker answers GS r with 0F while out of paper, ahead of what has not printed", () => {
    const { send, printer, paper } = device({ quirks: { answersWhenOut: true } });
    printer.setPaper("out");
    expect([send(THREE_LINES), paper()]).toEqual([[0x0f], []]);
    printer.setPaper("ok");
    expect([send(), paper()]).toEqual([[], ["one", "two", "three"]]);
  });

  test("XOFF and XON land inside a status frame", () => {
    const { send, printer } = device({ quirks: { xonXoff: true } });
    send("1D 61 FF");
    printer.setPaper("out");
    printer.setPaper("ok");
    expect(send()).toEqual([0x18, 0, 0x13, 0x0f, 0, 0x10, 0, 0x11, 0, 0]);
  });

  test("a busy network board holds back real-time commands", () => {
    const { send, clock } = device({ speed: 100, quirks: { holdsRealtime: true } });
    expect(send("'a' 0A 10 04 01")).toEqual([]);
    clock.pass(1000);
    expect(send()).toEqual([0x12]);
  });

  test("an Epson echoes an id after printing, and the manual's printer does not", () => {
    const stream = "'a' 0A 1D 28 48 06 00 30 30 'job1'";
    expect(device({ profile: resolveProfile("epson-tm-t20") }).send(stream)).toEqual([...bytes("37 22 'job1' 00")]);
    expect(device().send(stream)).toEqual([]);
  });

  test("a cheap model starts in Kanji mode, and ignores ESC J, GS V 66 and ESC $ in mid-line", () => {
    const { send, printer } = device({ profile: resolveProfile("generic-80") });
    send("D6 D0 1B 24 64 00 'a' 1B 4A 50 'b' 0A 1D 56 42 00");
    expect(printer.slips).toMatchObject([{ lines: ["中ab"], cut: false }]);
  });
});

test("a printer that runs for long remembers only its last slips", () => {
  const { send, printer, paper } = device({ keep: 2 });
  for (const name of ["a", "b", "c"]) send(`'${name}' 0A 00*1000 1D 56 42 00`);
  expect(paper()).toEqual(["b", "c"]);
  expect(printer.received.length).toBeLessThanOrEqual(2048);
});
