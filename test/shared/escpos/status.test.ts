import * as fc from "fast-check";
import { expect, test } from "vitest";
import { type Reply, ReplyDecoder, realtimeSensors } from "../../../shared/escpos/status.ts";

const decode = (...bytes: number[]) => new ReplyDecoder().push(Uint8Array.from(bytes));
const raised = (sensors: object) => Object.entries(sensors).flatMap(([name, on]) => (on ? [name] : []));
const FINE = { printer: 0x12, causes: 0x12, errors: 0x12, paper: 0x12 };

test.each([
  [[0x14, 0, 0, 0], []],
  [
    [0x38, 0, 0, 0],
    ["offline", "coverOpen"],
  ],
  [
    [0x58, 0, 0, 0],
    ["offline", "feeding"],
  ],
  [
    [0x18, 0x08, 0, 0],
    ["offline", "cutterJam"],
  ],
  [
    [0x18, 0x60, 0, 0],
    ["offline", "unrecoverable", "passingError"],
  ],
  [[0x10, 0, 0x03, 0], ["paperLow"]],
  [
    [0x18, 0, 0x0f, 0x0f],
    ["offline", "paperLow", "paperOut"],
  ],
])("the automatic status %o means %o", (frame, meaning) => {
  expect(decode(...frame).map((reply) => reply.kind === "automatic" && raised(reply.sensors))).toEqual([meaning]);
});

test.each([
  [{ printer: 0x16 }, []],
  [{ printer: 0x1a, causes: 0x16 }, ["offline", "coverOpen"]],
  [{ causes: 0x32 }, ["paperOut"]],
  [{ causes: 0x52, errors: 0x1a }, ["cutterJam"]],
  [{ paper: 0x1e }, ["paperLow"]],
  [{ paper: 0x7e }, ["paperLow", "paperOut"]],
])("the real-time answers %o mean %o", (answers, meaning) => {
  expect(raised(realtimeSensors({ ...FINE, ...answers }))).toEqual(meaning);
});

test("a frame that is cut short does not swallow the real-time reply after it", () => {
  expect(decode(0x10, 0x00, 0x12)).toEqual([{ kind: "realtime", byte: 0x12 }]);
});

const printable = fc.string({ minLength: 4, maxLength: 4 });
const codes = (text: string) => [...text].map((letter) => letter.charCodeAt(0));
const bits = (mask: number, fixed = 0) => fc.nat(255).map((byte) => (byte & mask) | fixed);
const anyReply = fc.oneof(
  fc
    .tuple(bits(0x6c, 0x10), bits(0x6f), bits(0x6f), bits(0x6f))
    .map((bytes) => ({ bytes, replies: [{ kind: "automatic" }] })),
  bits(0x6c, 0x12).map((byte) => ({ bytes: [byte], replies: [{ kind: "realtime", byte }] })),
  bits(0x6f).map((byte) => ({ bytes: [byte], replies: [{ kind: "queued", paperOut: (byte & 0x0c) > 0 }] })),
  printable.map((id) => ({ bytes: [0x37, 0x22, ...codes(id), 0], replies: [{ kind: "echo", id }] })),
  printable.map((name) => ({ bytes: [0x5f, ...codes(name), 0], replies: [] })),
);

test("replies are told apart however the stream is cut up, and wherever XON and XOFF land", async () => {
  const property = fc.property(fc.array(anyReply), fc.iterator(fc.nat(7)), (sent, dice) => {
    const decoder = new ReplyDecoder();
    const heard: Reply[] = [];
    const chunk: number[] = [];
    for (const byte of sent.flatMap(({ bytes }) => bytes)) {
      const die = dice.next().value;
      chunk.push(...(die === 0 ? [0x11] : die === 1 ? [0x13] : []), byte);
      if (die > 4) heard.push(...decoder.push(Uint8Array.from(chunk.splice(0))));
    }
    heard.push(...decoder.push(Uint8Array.from(chunk)));
    expect(heard).toMatchObject(sent.flatMap(({ replies }): object[] => replies));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("after any noise it finds its feet again", async () => {
  const property = fc.property(fc.uint8Array({ maxLength: 600 }), (noise) => {
    expect(decode(...noise, 0, 0x12, 0).slice(-2)).toEqual([
      { kind: "realtime", byte: 0x12 },
      { kind: "queued", paperOut: false },
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
