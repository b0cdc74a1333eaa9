// What other commands can ask of a running agent.
import { setTimeout as sleep } from "node:timers/promises";
import { canPrint, type RelayMessage, type ReportedState, type Result } from "../shared/protocol.ts";
import type { Agent } from "./agent.ts";
import type { LinkState } from "./relay/link.ts";

const SETTLE_MS = 10_000;
const OVERVIEW_MS = 3_000;
const TEST_PAGE_MS = 45_000;

export interface PrinterView {
  id: string;
  name: string;
  address: string;
  /** Absent until the first look at the printer is over. */
  state?: ReportedState;
  detail?: string;
  since?: number;
  confirms: boolean;
  printing: boolean;
  /** These two come from the relay, and are absent while it cannot be asked. */
  queued?: number;
  refused?: string;
}

export interface View {
  pid: number;
  version: string;
  relay: LinkState & { url?: string; location?: string };
  journalFault?: string;
  printers: PrinterView[];
}

export interface TestPage {
  outcome: "printed" | "sent" | "uncertain" | "failed";
  detail?: string;
}

export async function viewPrinters(agent: Agent): Promise<PrinterView[]> {
  const { link, journal, drivers } = agent;
  const overview = link.online && listen(agent, OVERVIEW_MS, (news) => (news.type === "overview" ? news : undefined));
  link.send({ type: "overview" });
  const standings = overview ? ((await overview)?.printers ?? []) : [];
  return [...drivers.values()].map(({ printer, inHand }) => {
    const { id, name, address } = printer.settings;
    const { state, detail, at: since, confirms = false } = journal.memory.latest.get(id) ?? {};
    const { queued, refused } = standings.find((standing) => standing.id === id) ?? {};
    return { id, name, address, state, detail, since, confirms, printing: inHand.length > 0, queued, refused };
  });
}

/** The page takes the same way as any job, through the relay, so it proves the whole way. */
export async function printTestPage(agent: Agent, printer: string): Promise<TestPage> {
  const failed = (detail: string): TestPage => ({ outcome: "failed", detail });
  if (!agent.drivers.has(printer)) return failed(`This computer has no printer "${printer}".`);
  // Set-up asks right after pairing and adding, before the relay has heard of the printer.
  const announced = () =>
    agent.link.online && [...agent.drivers.keys()].every((id) => agent.journal.memory.latest.has(id));
  for (let waited = 0; waited < SETTLE_MS && !announced(); waited += 100) await sleep(100);
  const stop = () => {
    const status = agent.journal.memory.latest.get(printer);
    if (!status || canPrint(status.state)) return undefined;
    return status.detail ?? `The printer reports: ${status.state.replace("_", " ")}.`;
  };
  const refusal = agent.link.online ? stop() : (agent.link.status.detail ?? "The agent is not connected to a relay.");
  if (refusal) return failed(refusal);
  let job: string | undefined;
  const results: Result[] = [];
  const outcome = listen(agent, TEST_PAGE_MS, (news): TestPage | undefined => {
    if (news.type === "tested" && news.printer === printer) {
      if (news.error) return failed(news.error);
      job ??= news.job;
    }
    // A quick printer is done before the relay has said which job the page is.
    if (news.type === "result") results.push(news.result);
    const result = results.find(({ delivery }) => delivery.startsWith(`${job}.`));
    if (!result) return undefined;
    if (result.outcome !== "returned") return { outcome: result.outcome, detail: result.detail };
    return failed(stop() ?? "The printer is busy. The page will come out when it is free.");
  });
  agent.link.send({ type: "test", printer });
  return (await outcome) ?? failed(stop() ?? "The page has not come out yet.");
}

type News = RelayMessage | { type: "result"; result: Result };

/** Gives the first thing that `pick` finds in the agent's news, or nothing once the time is up. */
function listen<T>(agent: Agent, ms: number, pick: (news: News) => T | undefined): Promise<T | undefined> {
  return new Promise((resolve) => {
    const finish = (found?: T) => {
      agent.listeners.delete(listener);
      clearTimeout(timer);
      resolve(found);
    };
    const listener = (news: News) => {
      const found = pick(news);
      if (found !== undefined) finish(found);
    };
    const timer = setTimeout(finish, ms).unref();
    agent.listeners.add(listener);
  });
}
