// Which agent has which printer. One printer has one agent at a time, or two could print the same job.
import { DEFAULT_PROFILE_ID, resolveProfile } from "../../shared/escpos/profiles.ts";
import { type Claim, canPrint, type Standing } from "../../shared/protocol.ts";
import type { Ledger } from "./ledger.ts";
import { AGENT_GRACE, MAX_LOCATION_PRINTERS } from "./limits.ts";
import { applyStatus, dropPrinter, setPrinterState } from "./printers.ts";
import type { Agent, Printer } from "./records.ts";

const sameClaim = (a: Pick<Claim, "id" | "addedAt">, b: Claim): boolean => a.id === b.id && a.addedAt === b.addedAt;

/** Takes an agent's whole list of printers. */
export function takeClaims(ledger: Ledger, agent: Agent, claims: Claim[]): void {
  const dismissed = agent.dismissed.filter((gone) => claims.some((claim) => sameClaim(gone, claim)));
  const updated = ledger.agents.update(agent.id, { claims, dismissed });
  for (const printer of ledger.printers.all()) {
    if (printer.agent !== agent.id || claims.some(({ id }) => id === printer.id)) continue;
    if (printer.edited || ledger.jobs.openCount(printer.id) > 0)
      disown(ledger, printer, "It was removed from its agent.");
    else dropPrinter(ledger, printer.id);
  }
  for (const claim of claims) {
    const printer = ledger.printers.get(claim.id);
    // A new claim on an offline agent's printer is a replaced computer, so it need not wait.
    const patience = agent.claims.some((known) => sameClaim(known, claim)) ? AGENT_GRACE : 0;
    if (printer?.agent === agent.id || isFree(ledger, claim.id, patience)) grant(ledger, updated, claim);
  }
  sendOverview(ledger, updated);
  passOnFreePrinters(ledger);
}

/** Gives printers that have lost their agent to another that is online and claims them. */
export function passOnFreePrinters(ledger: Ledger): void {
  for (const agent of ledger.agents.all().filter(({ online }) => online)) {
    const granted = agent.claims.filter(
      (claim) => isFree(ledger, claim.id, AGENT_GRACE) && grant(ledger, agent, claim),
    );
    if (granted.length > 0) sendOverview(ledger, agent);
  }
}

export function disown(ledger: Ledger, printer: Printer, detail: string): void {
  setPrinterState(ledger, printer, "agent_offline", ledger.host.now(), { agent: null, detail });
}

/** Keeps a deleted printer from coming back with its agent's next hello. */
export function dismissClaims(ledger: Ledger, printer: string): void {
  for (const agent of ledger.agents.all()) {
    const claim = agent.claims.find(({ id }) => id === printer);
    if (!claim) continue;
    const dismissed = [...agent.dismissed.filter(({ id }) => id !== printer), { id: printer, addedAt: claim.addedAt }];
    sendOverview(ledger, ledger.agents.update(agent.id, { dismissed }));
  }
}

function isFree(ledger: Ledger, printer: string, patience: number): boolean {
  const owner = ledger.agents.get(ledger.printers.get(printer)?.agent);
  return !owner || (!owner.online && ledger.host.now() - owner.since >= patience);
}

function grant(ledger: Ledger, agent: Agent, claim: Claim): boolean {
  if (agent.dismissed.some((gone) => sameClaim(gone, claim))) return false;
  const now = ledger.host.now();
  const known = ledger.printers.get(claim.id);
  if (!known && ledger.printers.all().length >= MAX_LOCATION_PRINTERS) return false;
  const before = known ?? addPrinter(ledger, claim, now);
  const addedAnew = before.agent !== agent.id || before.addedAt !== claim.addedAt;
  const printer = ledger.printers.update(claim.id, {
    agent: agent.id,
    address: claim.address,
    addedAt: claim.addedAt,
    statusSeq: claim.status.seq,
    // It may be another machine now, with nothing in its memory.
    ...(addedAnew && { storedLogo: null }),
    ...(addedAnew && claim.profile && resolveProfile(claim.profile) && { profile: claim.profile }),
  });
  applyStatus(ledger, printer, claim.status, now);
  return true;
}

function addPrinter(ledger: Ledger, { id, name, address, addedAt, status }: Claim, now: number): Printer {
  ledger.events.add({ type: `printer.${status.state}`, at: now, printer: id, detail: status.detail });
  return ledger.printers.put({
    id,
    name: name || id,
    ordinal: Math.max(0, ...ledger.printers.all().map(({ ordinal }) => ordinal)) + 1,
    agent: null,
    address,
    addedAt,
    profile: DEFAULT_PROFILE_ID,
    overrides: {},
    edited: false,
    state: status.state,
    detail: status.detail ?? null,
    since: now,
    stoppedAt: canPrint(status.state) ? null : now,
    confirms: status.confirms,
    statusSeq: status.seq,
    fallback: null,
    fallbackAfterSeconds: 60,
    storeLogo: false,
    storedLogo: null,
    logoWrites: [],
  });
}

/** Why the agent gets no jobs for a printer that it claims. */
export function refusalOf(ledger: Ledger, agent: Agent, claim: Claim): string | undefined {
  const owner = ledger.agents.get(ledger.printers.get(claim.id)?.agent);
  if (owner?.id === agent.id) return undefined;
  if (agent.dismissed.some((gone) => sameClaim(gone, claim))) {
    return "It was deleted in the dashboard. Add it again on this computer to bring it back.";
  }
  if (!owner) return `A location can have at most ${MAX_LOCATION_PRINTERS} printers.`;
  return `The agent "${owner.name}" already has a printer called "${claim.id}". Remove it there, or use another name here.`;
}

export function sendOverview(ledger: Ledger, agent: Agent): void {
  const printers = agent.claims.map((claim): Standing => {
    const refused = refusalOf(ledger, agent, claim);
    return { id: claim.id, queued: refused ? 0 : ledger.jobs.queuedCount(claim.id), refused };
  });
  ledger.tell(agent.id, { type: "overview", printers });
}
