// Staff are not told in a chat of a break that mends itself at once, as when an agent reconnects or the relay is deployed.

import { SECOND } from "../../shared/time.ts";
import type { EventLog, LocationEvent } from "../queue/event-log.ts";

const GRACE = 45 * SECOND;
/** A busier stretch than this is told as it is. */
const MAX_EVENTS = 1024;

const isBreak = ({ type }: LocationEvent): boolean =>
  type === "agent.offline" || type === "printer.agent_offline" || type === "printer.unreachable";

/** The ids of the events, from `event` on, that make up a blip; or the time by which that will be known. */
export function blipAt(log: EventLog, event: LocationEvent, now: number): { events: number[] } | { knownAt: number } {
  if (!isBreak(event)) return { events: [] };
  const deadline = event.at + GRACE;
  const story = log
    .after(event.id - 1, MAX_EVENTS)
    .filter(({ job, agent, printer }) => !job && agent === event.agent && printer === event.printer);
  const end = story.find((later) => !isBreak(later));
  if (!end) return now < deadline ? { knownAt: deadline } : { events: [] };
  if (end.at >= deadline) return { events: [] };
  // A printer that comes back in another state, such as out of paper, is news.
  const isAsBefore = end.type === "agent.online" || end.type === `printer.${event.previous}`;
  return { events: story.slice(0, story.indexOf(end) + (isAsBefore ? 1 : 0)).map(({ id }) => id) };
}
