// An event as a sentence for staff to read in a chat.
import { canPrint, type PrinterState } from "../../shared/protocol.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import type { JobState } from "../queue/job.ts";
import type { Ledger } from "../queue/ledger.ts";
import { LATE_AFTER } from "../queue/limits.ts";

const OF_PRINTER: Record<PrinterState, string> = {
  ready: "is ready",
  paper_low: "is low on paper",
  paper_out: "is out of paper",
  cover_open: "has its cover open",
  cutter_jam: "has a jammed cutter",
  error: "has stopped with an error",
  unreachable: "cannot be reached",
  agent_offline: "is cut off because its computer is offline",
  no_status: "is connected",
};

const OF_JOB: Record<JobState, string> = {
  queued: "is queued for",
  printing: "is printing on",
  printed: "was printed on",
  sent: "was sent to",
  uncertain: "may or may not have printed on",
  failed: "could not be printed on",
  expired: "expired before it could print on",
  canceled: "was canceled on",
};

function happening(ledger: Ledger, event: LocationEvent): string {
  const state = event.type.slice(event.type.indexOf(".") + 1);
  if (event.agent) return `the computer ${ledger.agents.get(event.agent)?.name ?? event.agent} is ${state}`;
  const printer = ledger.printers.get(event.printer);
  const name = printer?.name ?? event.printer;
  if (event.job) {
    const reference = ledger.jobs.find(event.job)?.reference;
    const cause = event.detail ? `. ${event.detail}` : "";
    return `${reference ? `ticket ${reference}` : "a ticket"} ${OF_JOB[state as JobState]} ${name}${cause}`;
  }
  const waiting = printer?.state === state && !canPrint(printer.state) ? ledger.jobs.openCount(printer.id) : 0;
  const backlog = waiting > 0 ? `, ${waiting} ${waiting === 1 ? "ticket" : "tickets"} waiting` : "";
  return `${name} ${OF_PRINTER[state as PrinterState]}${backlog}`;
}

export function sentenceFor(ledger: Ledger, event: LocationEvent): string {
  const { name, locale, timezone: timeZone } = ledger.details;
  if (ledger.host.now() - event.at <= LATE_AFTER) return `${name}: ${happening(ledger, event)}`;
  // A chat shows only when a message arrived, and old news must not pass for the present.
  const time = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short", timeZone }).format(event.at);
  return `${name} (${time}): ${happening(ledger, event)}`;
}
