import type { PrinterState } from "../../shared/protocol.ts";
import { HOUR } from "../../shared/time.ts";
import { iso } from "../api/answer.ts";
import type { TimelineView } from "../api/schemas.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import type { Ledger } from "../queue/ledger.ts";
import { printersInOrder } from "../queue/printers.ts";

const STEP = 1024;
/** About 30,000 jobs. A busier stretch gives a timeline that starts later, and says so in `from`. */
const MAX_EVENTS = 100 * STEP;

export function timeline(ledger: Ledger, hours: number): TimelineView {
  const to = ledger.host.now();
  let from = to - hours * HOUR;
  const changes: LocationEvent[] = [];
  const printed = new Map<number, number>();
  for (let before = Number.MAX_SAFE_INTEGER, read = STEP; ; read += STEP) {
    const events = ledger.events.before(before, STEP);
    for (const event of events.filter(({ at }) => at >= from)) {
      const hour = Math.floor(event.at / HOUR);
      if (event.type.startsWith("printer.")) changes.push(event);
      else if (event.type === "job.printed" || event.type === "job.sent")
        printed.set(hour, (printed.get(hour) ?? 0) + 1);
    }
    const oldest = events[STEP - 1];
    if (!oldest || oldest.at < from) break;
    if (read >= MAX_EVENTS) {
      from = oldest.at;
      break;
    }
    before = oldest.id;
  }
  const firstHour = Math.floor(from / HOUR);
  return {
    from: iso(from),
    to: iso(to),
    printers: printersInOrder(ledger).map(({ id, state }) => ({
      id,
      spans: spans(
        state,
        changes.filter(({ printer }) => printer === id),
        from,
        to,
      ),
    })),
    jobs: Array.from({ length: Math.floor(to / HOUR) - firstHour + 1 }, (_, index) => ({
      hour: iso((firstHour + index) * HOUR),
      count: printed.get(firstHour + index) ?? 0,
    })),
  };
}

/** Walks back from the present state. A change with nothing before it is the printer being added. */
function spans(
  present: PrinterState,
  newestFirst: LocationEvent[],
  from: number,
  to: number,
): TimelineView["printers"][0]["spans"] {
  const found = [];
  let state: PrinterState | undefined = present;
  let end = to;
  for (const { at, previous } of [...newestFirst, { at: from, previous: undefined }]) {
    if (!state) break;
    if (at < end) found.push({ state, from: iso(at), to: iso(end) });
    state = previous;
    end = Math.min(end, at);
  }
  return found.reverse();
}
