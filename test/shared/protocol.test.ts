// Agents stay installed for years. Each side must go on understanding what the other said in protocol 1.
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { AgentMessage, packDelivery, RelayMessage, unpackDelivery } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import { Counter, ticket } from "../agent/counter.ts";
import { bareQueue } from "../worker/queue/bare-queue.ts";

const conversation = readFileSync("test/fixtures/formats/protocol-1.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const from = (side: string) => conversation.filter((line) => line.from === side);

test("the relay prints through an agent of protocol 1, and answers it in words that it knows", async () => {
  const { queue, sent, jobs, order } = bareQueue(["office"], () => from("agent")[0].message.now);
  for (const { from, message, receipt } of conversation) {
    if (from === "shop") await order("kitchen", { kind: "receipt", receipt });
    if (from === "agent") await queue.receive("office", AgentMessage.parse(message));
    await queue.idle();
  }
  expect(jobs.map((id) => queue.jobs.find(id))).toMatchObject(Array(3).fill({ state: "printed", attempts: 1 }));

  const fields = (value: object) => Object.keys(value).filter((field) => field !== "bytes");
  const said = sent.map(({ data }) => (typeof data === "string" ? JSON.parse(data) : unpackDelivery(data)));
  for (const { message, delivery } of from("relay")) {
    if (message?.type === "ask" || message?.type === "recover") continue;
    const old =
      message ?? JSON.parse(/\{.*"echoesId":\w+\}/.exec(Buffer.from(delivery, "base64").toString())?.[0] ?? "");
    expect(said.map(fields)).toContainEqual(expect.arrayContaining(fields(old)));
  }
});

test("the agent prints for a relay of protocol 1", async () => {
  const counter = await Counter.open();
  for (const { message, delivery } of from("relay")) {
    if (message) counter.tell(RelayMessage.parse(message));
    else counter.socket?.onMessage(Buffer.from(delivery, "base64"));
    await counter.clock.pass(SECOND);
  }
  // The recorded agent gave the second ticket back, since its cover was open, so it came twice.
  expect(counter.slips).toEqual([["soup"], ["bread"], ["bread"], ["cake"]]);
  expect(counter.printer.pulses).toHaveLength(1);
});

test("fields from a later release are ignored", () => {
  for (const [side, schema] of [
    ["agent", AgentMessage],
    ["relay", RelayMessage],
  ] as const) {
    for (const { message } of from(side).filter((line) => line.message)) {
      expect(schema.parse({ ...message, later: { field: 1 } })).toEqual(message);
    }
  }
});

test("a damaged delivery never stops the agent from printing the next", async () => {
  const sound = {
    id: "job.1",
    printer: "kitchen",
    copies: 1,
    paperMm: 10,
    echoesId: false,
    ownReplies: { queued: 0, realtime: 0 },
    ...ticket("one"),
  };
  const odd = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.maxSafeNat(), fc.array(fc.maxSafeNat(), { maxLength: 4 }));
  const field = fc.constantFrom("id", "printer", "copies", "paperMm", "breaks", "ownReplies", "drawer", "quietMs");
  const frame = fc.oneof(
    fc.uint8Array({ maxLength: 40 }),
    fc.tuple(field, odd).map(([name, value]) => packDelivery({ ...sound, [name]: value })),
    fc
      .tuple(fc.maxSafeNat(), fc.maxSafeNat())
      .map(([queued, realtime]) => packDelivery({ ...sound, ownReplies: { queued, realtime } })),
  );
  const property = fc.asyncProperty(frame, async (bytes) => {
    const counter = await Counter.open();
    counter.socket?.onMessage(bytes);
    await counter.clock.pass(10 * SECOND);
    expect(await counter.print(ticket("next"))).toBe("printed");
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
