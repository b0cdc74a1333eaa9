// From what the queue stores to what the API shows.
import { canPrint } from "../../shared/protocol.ts";
import { iso } from "../api/answer.ts";
import type { AgentView, EventView, JobView, LocationView, PrinterView } from "../api/schemas.ts";
import { refusalOf } from "../queue/claims.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import { isOpen, isPossibleDuplicate, type Job, jobId } from "../queue/job.ts";
import type { Ledger } from "../queue/ledger.ts";
import { holdsLogo } from "../queue/logo.ts";
import { defaultPrinter, printersInOrder } from "../queue/printers.ts";
import type { Agent, Printer } from "../queue/records.ts";

export function jobView(ledger: Ledger, job: Job): JobView {
  const printer = ledger.printers.get(job.printer);
  return {
    id: jobId(job),
    printer: job.printer,
    state: job.state,
    waitingFor: isOpen(job.state) && printer && !canPrint(printer.state) ? printer.state : null,
    attempts: job.attempts,
    possibleDuplicate: isPossibleDuplicate(job),
    warnings: job.warnings,
    error: job.error,
    reference: job.reference,
    kind: job.kind,
    copies: job.copies,
    onUncertain: job.onUncertain,
    order: job.order ?? null,
    meantFor: job.meantFor ?? null,
    reprintOf: job.reprintOf ?? null,
    reprintedAs: job.reprintedAs ?? null,
    history: job.history.map((step) => ({ ...step, at: iso(step.at) })),
    createdAt: iso(job.createdAt),
    expiresAt: iso(job.expiresAt),
    finishedAt: iso(job.finishedAt),
  };
}

const printerHealth = ({ id, name, state, detail, since }: Printer) => ({ id, name, state, detail, since: iso(since) });

export function printerView(ledger: Ledger, printer: Printer): PrinterView {
  const first = ledger.jobs.first(printer.id);
  return {
    ...printerHealth(printer),
    profile: printer.profile,
    overrides: printer.overrides,
    confirms: printer.confirms,
    queued: ledger.jobs.queuedCount(printer.id),
    printing: first?.state === "printing" ? jobId(first) : null,
    fallback: printer.fallback,
    fallbackAfter: printer.fallbackAfterSeconds,
    default: defaultPrinter(ledger)?.id === printer.id,
    storeLogo: printer.storeLogo,
    logoStored: holdsLogo(ledger, printer),
    agent: printer.agent,
    address: printer.address,
  };
}

export function locationView(ledger: Ledger): LocationView {
  const { id, name, timezone, locale, createdAt } = ledger.details;
  const printers = printersInOrder(ledger);
  const allWell = printers.every(({ state }) => state === "ready" || state === "no_status");
  return {
    id,
    name,
    timezone,
    locale,
    health: !printers.some(({ state }) => canPrint(state)) ? "down" : allWell ? "ok" : "warning",
    defaultPrinter: defaultPrinter(ledger)?.id ?? null,
    printers: printers.map((printer) => ({
      ...printerHealth(printer),
      waiting: canPrint(printer.state) ? 0 : ledger.jobs.openCount(printer.id),
    })),
    agentsOnline: ledger.agents.all().filter(({ online }) => online).length,
    uncertain: ledger.jobs.undecidedCount(),
    createdAt: iso(createdAt),
  };
}

export function agentView(ledger: Ledger, agent: Agent): AgentView {
  const { id, name, online, version, platform } = agent;
  const claims = agent.claims.map((claim) => ({ printer: claim.id, reason: refusalOf(ledger, agent, claim) }));
  return {
    id,
    name,
    online,
    since: iso(agent.since),
    lastContactAt: iso(ledger.host.link(id)?.heardAt() ?? agent.lastContactAt),
    version,
    platform,
    printers: claims.filter(({ reason }) => !reason).map(({ printer }) => printer),
    refused: claims.flatMap(({ printer, reason }) => (reason ? [{ printer, reason }] : [])),
    pairedAt: iso(agent.pairedAt),
  };
}

export function eventView(event: LocationEvent): EventView {
  return { ...event, id: `evt_${event.id}`, at: iso(event.at) };
}
