import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { startPrinter } from "../../cli/printer-server.ts";
import { bytes } from "../shared/virtual-printer/streams.ts";

const JOB = "'one' 0A 'two' 0A 1D 56 42 00 1D 72 01";
const READY = [0x10, 0, 0, 0];

async function start(options = {}) {
  const server = await startPrinter(options);
  onTestFinished(() => server.close());
  const { printer, port } = server;
  async function dial() {
    const socket = connect(port, "127.0.0.1");
    onTestFinished(() => void socket.destroy());
    const replies: number[] = [];
    socket.on("data", (chunk) => replies.push(...chunk)).on("error", () => {});
    const closed = new Promise((resolve) => socket.on("close", resolve));
    await Promise.race([new Promise((resolve) => socket.on("connect", resolve)), closed]);
    const hears = (wanted: number[]) => expect.poll(() => replies).toEqual(wanted);
    return { socket, replies, closed, hears, send: (source: string) => socket.write(bytes(source)) };
  }
  return { server, printer, dial, paper: () => printer.slips.flatMap((slip) => slip.lines) };
}

test("paper that ends in mid-job is reported, and the job is confirmed only after the reload", async () => {
  const { printer, dial, paper } = await start({ speed: 500 });
  const client = await dial();
  printer.endPaperAfter(1);
  client.send(`1D 61 FF ${JOB}`);
  const stopped = [...READY, 0x18, 0, 0x0f, 0];
  await client.hears(stopped);
  client.send("10 04 04");
  await client.hears([...stopped, 0x7e]);
  expect(paper()).toEqual(["one"]);
  printer.setPaper("ok");
  await client.hears([...stopped, 0x7e, ...READY, 0]);
  expect(printer.slips).toMatchObject([{ lines: ["one", "two"], cut: true }]);
});

test("a full buffer holds the sender back, and loses none of a megabyte", async () => {
  const { printer, dial } = await start();
  const client = await dial();
  printer.setCover(true);
  const image = Buffer.concat([bytes("1D 76 30 00 48 00 FF 00"), Buffer.alloc(72 * 255, 0xaa)]);
  client.socket.write(Buffer.concat([...Array(60).fill(image), bytes("1D 72 01")]));
  await expect.poll(() => printer.receivedCount).toBe(4096);
  printer.setCover(false);
  await client.hears([0]);
  expect(printer.slips[0].items).toHaveLength(60);
});

test("a sender that closes at once, like netcat, has all of its job printed", async () => {
  const { printer, dial, paper } = await start({ bufferBytes: 8 });
  const client = await dial();
  printer.stall(true);
  await once(client.socket.end(bytes(JOB.concat(" ").repeat(20))), "finish");
  printer.stall(false);
  await client.closed;
  expect([paper().length, client.replies.length, printer.connections]).toEqual([40, 20, 0]);
});

test("the link is cut at a given byte", async () => {
  const { printer, dial, paper } = await start();
  const client = await dial();
  printer.cutLinkAfter(5);
  client.send(JOB);
  await client.closed;
  expect([printer.receivedCount, paper(), client.replies]).toEqual([5, ["one"], []]);
});

test("a power cycle drops the connection and the buffer", async () => {
  const { printer, dial, paper } = await start();
  const client = await dial();
  printer.setCover(true);
  client.send(`${JOB} 10 04 01`);
  await client.hears([0x1a]);
  printer.setPower(false);
  await client.closed;
  await (await dial()).closed;
  printer.setPower(true);
  printer.setCover(false);
  const next = await dial();
  next.send("'new' 0A 1D 72 01");
  await next.hears([0]);
  expect(paper()).toEqual(["new"]);
});

test("with one client only, a second is turned away until the first has gone", async () => {
  const { printer, dial, paper } = await start({ quirks: { oneClient: true } });
  const first = await dial();
  const second = await dial();
  second.send("'refused' 0A");
  await second.closed;
  first.socket.resetAndDestroy();
  await expect.poll(() => printer.connections).toBe(0);
  const third = await dial();
  third.send(JOB);
  await third.hears([0]);
  expect(paper()).toEqual(["one", "two"]);
});

test("an idle connection is reset", async () => {
  const { dial } = await start({ quirks: { idleResetMs: 50 } });
  const hadError = await (await dial()).closed;
  expect(hadError).toBe(true);
});

test("automatic status repeats", async () => {
  const { dial } = await start({ quirks: { repeatAsbMs: 10 } });
  const client = await dial();
  client.send("1D 61 FF");
  await expect.poll(() => client.replies.slice(0, 12)).toEqual([...READY, ...READY, ...READY]);
});

test("a silent printer prints and says nothing", async () => {
  const { dial, paper } = await start({ quirks: { silent: true } });
  const client = await dial();
  client.socket.end(bytes(`1D 61 FF 10 04 01 ${JOB}`));
  await client.closed;
  expect([paper(), client.replies]).toEqual([["one", "two"], []]);
});

test("unplugged, it refuses connections, and plugged in again it has the same port", async () => {
  const { server, dial } = await start();
  const client = await dial();
  await server.unplug();
  await client.closed;
  await expect(once(connect(server.port, "127.0.0.1"), "connect")).rejects.toMatchObject({ code: "ECONNREFUSED" });
  await server.plugIn();
  const next = await dial();
  next.send("10 04 01");
  await next.hears([0x12]);
});
