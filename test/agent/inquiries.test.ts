import { expect, test } from "vitest";
import type { Agent } from "../../agent/agent.ts";
import { printTestPage } from "../../agent/inquiries.ts";

const tested = { type: "tested", printer: "counter", job: "job_2_page" };
const result = (delivery: string, outcome: string) => ({ type: "result", result: { delivery, outcome, at: 0 } });
const [other, own] = [result("job_1_order.1", "uncertain"), result("job_2_page.1", "printed")];

test.each([
  ["before", [other, own, tested]],
  ["after", [tested, other, own]],
])("a test page that is done %s the relay names its job counts as printed", async (_, news) => {
  const listeners = new Set<(news: object) => void>();
  const send = () => {
    for (const item of news) for (const listener of listeners) listener(item);
  };
  const agent = {
    listeners,
    drivers: new Map([["counter", {}]]),
    journal: { memory: { latest: new Map([["counter", { state: "ready" }]]) } },
    link: { online: true, send },
  };
  expect(await printTestPage(agent as unknown as Agent, "counter")).toEqual({ outcome: "printed" });
});
