import { expect, test } from "vitest";
import { HOUR, MINUTE } from "../../../shared/time.ts";
import { openStore } from "../../support/workerd.ts";
import { type Listener, listen } from "./receiver.ts";

const lines = ({ accepted }: Listener) => accepted.map(({ body }) => body.text ?? body.content);

test("a chat is told of trouble and of its end in plain sentences, and not of every ticket", async () => {
  const store = await openStore({ kitchen: "ready" }, { name: "Main Street" });
  const chats = [await listen({ format: "slack" }), await listen({ format: "discord" })];
  const heard = (count: number) => Promise.all(chats.map((chat) => chat.heard(count)));
  for (const reference of ["1", "2", "3"]) await store.api.post("/jobs", { receipt: ["x"], reference });
  const first = await store.agent.next();
  await store.agent.report("kitchen", "paper_out");
  await heard(1);
  await store.agent.report("kitchen", "ready");
  await store.agent.finish(first);
  await store.agent.print();
  await store.agent.print();
  await store.agent.close();
  await store.api.post("/jobs", { receipt: ["x"], reference: "A-4", expiresIn: 1 });
  await store.pass(MINUTE);
  await heard(4);
  for (const chat of chats) {
    expect(lines(chat)).toEqual([
      "Main Street: kitchen is out of paper, 3 tickets waiting",
      "Main Street: kitchen is ready",
      "Main Street: kitchen is cut off because its computer is offline",
      expect.stringMatching(/^Main Street: ticket A-4 expired before it could print on kitchen\. \w/),
    ]);
  }
});

test("a break that mends itself in half a minute is kept out of a chat, but not from a server", async () => {
  const store = await openStore({ kitchen: "ready", bar: "paper_low" }, { name: "Main Street" });
  const chat = await listen({ format: "slack", events: ["printer.*", "agent.*"], locations: [store.id] });
  const server = await listen({ events: ["agent.*"], locations: [store.id] });
  await store.agent.close();
  await server.heard(1);
  await store.pass(30_000);
  await store.evict();
  await store.agent.connect();
  await store.agent.report("kitchen", "unreachable");
  await store.agent.report("kitchen", "ready");
  await store.agent.report("bar", "unreachable");
  await store.agent.report("bar", "paper_out");
  await Promise.all([chat.heard(1), server.heard(2)]);
  await store.pass(2 * MINUTE);
  expect(lines(chat)).toEqual(["Main Street: bar is out of paper"]);
  expect(server.types()).toEqual(["agent.offline", "agent.online"]);
});

test("a break that lasts is told within a minute, also by a location that fell asleep, and so is its end", async () => {
  const store = await openStore({ kitchen: "ready" }, { name: "Main Street" });
  const chat = await listen({ format: "discord", locations: [store.id] });
  await store.agent.close();
  await store.evict();
  await store.pass(MINUTE);
  await chat.heard(1);
  await store.agent.connect();
  await chat.heard(2);
  expect(lines(chat)).toEqual([
    "Main Street: kitchen is cut off because its computer is offline",
    "Main Street: kitchen is ready",
  ]);
});

test("mentions and markup in a name stay text", async () => {
  const store = await openStore(undefined, { name: "<!channel> @everyone *B&B* [a](b)\n# ||x||" });
  const [slack, discord] = [await listen({ format: "slack" }), await listen({ format: "discord" })];
  await store.agent.report("counter", "paper_low");
  await Promise.all([slack.heard(1), discord.heard(1)]);
  expect(slack.accepted[0]?.body).toMatchObject({
    text: "&lt;!channel&gt; @everyone *B&amp;B* [a](b) # ||x||: counter is low on paper",
    mrkdwn: false,
  });
  expect(discord.accepted[0]?.body).toMatchObject({
    content: String.raw`\<!channel\> \@everyone \*B&B\* \[a\](b) \# \|\|x\|\|: counter is low on paper`,
    allowed_mentions: { parse: [] },
  });
});

test("a sentence that arrives late says when it was true", async () => {
  const store = await openStore(undefined, { name: "Main Street", timezone: "Asia/Tokyo", locale: "de-DE" });
  const chat = await listen({ format: "slack", events: ["agent.offline"] });
  chat.respond = () => 503;
  await store.agent.close();
  await store.pass(MINUTE);
  await expect.poll(chat.view).toMatchObject({ state: "failing" });
  await store.pass(HOUR);
  chat.respond = () => 200;
  await chat.test();
  await chat.heard(2);
  const at = new Date((await store.api.get("/events")).body.data[1].at);
  const time = at.toLocaleString("de-DE", { dateStyle: "medium", timeStyle: "short", timeZone: "Asia/Tokyo" });
  expect(lines(chat)).toEqual([
    "Tillwire: this is a test, and it has arrived",
    `Main Street (${time}): the computer ${store.agent.id} is offline`,
  ]);
});

test.each([
  ["https://hooks.slack.com/services/T0/B0/x", "slack"],
  ["https://discord.com/api/webhooks/1/x", "discord"],
  ["https://discord.com/api/webhooks/1/x/slack", "slack"],
  ["https://not-discord.com/hook", "standard"],
])("pasting %s is enough to get the %s format", async (url, format) => {
  expect((await listen({ url, locations: [(await openStore()).id] })).created.format).toBe(format);
});
