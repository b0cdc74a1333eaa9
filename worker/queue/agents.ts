// An agent's comings and goings, and what it reports in between.
import { CLOSE, HEARTBEAT, type Hello, PROTOCOL_VERSION, type Result, type Status } from "../../shared/protocol.ts";
import { disown, passOnFreePrinters, takeClaims } from "./claims.ts";
import type { Ledger } from "./ledger.ts";
import { applyStatus, setPrinterState } from "./printers.ts";
import type { Agent } from "./records.ts";
import { applyResult, doubt, jobsInHand, reconcile } from "./results.ts";

export function addAgent(ledger: Ledger, identity: Pick<Agent, "id" | "name" | "tokenHash">): Agent {
  const now = ledger.host.now();
  return ledger.agents.put({
    ...identity,
    pairedAt: now,
    online: false,
    since: now,
    lastContactAt: null,
    version: null,
    platform: null,
    run: null,
    clockOffset: 0,
    claims: [],
    dismissed: [],
  });
}

/** `displaced` says that an earlier socket of this agent was still open. */
export function greet(ledger: Ledger, before: Agent, hello: Hello, displaced: boolean): void {
  // A repeat does not name the jobs delivered since, which would pass for never begun.
  if (before.online && !displaced && before.run === hello.run && before.helloAt === hello.now) return;
  const now = ledger.host.now();
  const agent = ledger.agents.update(before.id, {
    online: true,
    since: before.online ? before.since : now,
    lastContactAt: now,
    version: hello.version,
    platform: hello.platform,
    run: hello.run,
    helloAt: hello.now,
    leaving: false,
    clockOffset: now - hello.now,
  });
  ledger.tell(agent.id, { type: "welcome", protocol: PROTOCOL_VERSION, now, location: { name: ledger.details.name } });
  for (const status of hello.missed) takeStatus(ledger, agent, status);
  for (const result of hello.results) applyResult(ledger, agent.id, result, relayTime(ledger, agent, result.at));
  if (!before.online) ledger.events.add({ type: "agent.online", at: now, agent: agent.id });
  takeClaims(ledger, agent, hello.printers);
  // A run that never hung up may be alive on a copy of this journal, and printing.
  reconcile(ledger, agent.id, hello, displaced ? before.run : null);
}

export function receiveStatus(ledger: Ledger, agent: Agent, status: Status): void {
  takeStatus(ledger, agent, status);
  ledger.tell(agent.id, { type: "ack", statusSeq: status.seq });
}

export function receiveResult(ledger: Ledger, agent: Agent, result: Result): void {
  applyResult(ledger, agent.id, result, relayTime(ledger, agent, result.at));
  ledger.tell(agent.id, { type: "ack", delivery: result.delivery });
}

function takeStatus(ledger: Ledger, agent: Agent, status: Status): void {
  const printer = ledger.printers.get(status.printer);
  if (printer?.agent !== agent.id) {
    const claims = agent.claims.map((claim) =>
      claim.id === status.printer && status.seq > claim.status.seq ? { ...claim, status } : claim,
    );
    ledger.agents.update(agent.id, { claims });
  } else if (status.seq > printer.statusSeq) {
    applyStatus(ledger, printer, status, Math.max(printer.since, relayTime(ledger, agent, status.at)));
  }
}

/** A store's clock may be wrong or may jump, so its times are kept between the pairing and now. */
function relayTime(ledger: Ledger, agent: Agent, at: number): number {
  return Math.round(Math.min(ledger.host.now(), Math.max(agent.pairedAt, at + agent.clockOffset)));
}

export function markOffline(ledger: Ledger, agent: Agent, lastContactAt: number | null): void {
  if (!agent.online) return;
  const now = ledger.host.now();
  ledger.agents.update(agent.id, { online: false, since: now, lastContactAt });
  ledger.events.add({ type: "agent.offline", at: now, agent: agent.id });
  for (const printer of ledger.printers.all()) {
    if (printer.agent === agent.id) setPrinterState(ledger, printer, "agent_offline", now);
  }
}

/** When the agent is to be called offline, unless it is heard from first. A restart of the relay loses sockets unseen. */
export function silentAt(ledger: Ledger, agent: Agent): number {
  return (ledger.host.link(agent.id)?.heardAt() ?? -Infinity) + HEARTBEAT.silentAfterMs;
}

export function silentAgents(ledger: Ledger): Agent[] {
  return ledger.agents.all().filter((agent) => agent.online && silentAt(ledger, agent) <= ledger.host.now());
}

export function dropSilentAgent(ledger: Ledger, agent: Agent): void {
  const link = ledger.host.link(agent.id);
  markOffline(ledger, agent, link?.heardAt() ?? agent.lastContactAt);
  ledger.afterCommit(() => link?.close(CLOSE.silent, "The relay heard no heartbeat."));
}

export function revokeAgent(ledger: Ledger, agent: Agent): void {
  const link = ledger.host.link(agent.id);
  markOffline(ledger, agent, ledger.host.now());
  for (const job of jobsInHand(ledger, agent.id)) doubt(ledger, job, "Its agent was removed while it printed.", null);
  for (const printer of ledger.printers.all()) {
    if (printer.agent === agent.id) disown(ledger, printer, "Its agent was removed.");
  }
  ledger.agents.delete(agent.id);
  passOnFreePrinters(ledger);
  ledger.afterCommit(() => link?.close(CLOSE.revoked, "This agent was removed in the dashboard."));
}
