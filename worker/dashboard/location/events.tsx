import { Activity, Monitor, MonitorOff } from "lucide-preact";
import type { VNode } from "preact";
import type { AgentView, EventView, LocationView } from "../../api/schemas.ts";
import { linkTo } from "../address.ts";
import { Await, Empty, Older } from "../parts/layout.tsx";
import { Status } from "../parts/status.tsx";
import { useList } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { printerName } from "../words/jobs.ts";
import { JOB_STATES, type Look, PRINTER_STATES } from "../words/states.ts";
import { spellTime } from "../words/time.ts";

const LOOKS: Record<string, Record<string, Look>> = {
  job: JOB_STATES,
  printer: PRINTER_STATES,
  agent: {
    online: { label: "Agent connected", tone: "good", icon: Monitor },
    offline: { label: "Agent went offline", tone: "bad", icon: MonitorOff },
  },
};

function lookOf({ type }: EventView): Look {
  const [subject = "", state = ""] = type.split(".");
  return LOOKS[subject]?.[state] ?? { label: type, tone: "plain", icon: Activity };
}

export function Events({ location }: { location: LocationView }): VNode {
  const events = useList<EventView>(`${locationPath(location)}/events`);
  const agents = useList<AgentView>(`${locationPath(location)}/agents`).data;
  const dayOf = (event?: EventView) => event && spellTime(event.at, "date", location.timezone);
  const subjectOf = ({ printer, agent }: EventView) =>
    printer ? printerName(location, printer) : agents?.find(({ id }) => id === agent)?.name;

  const line = (event: EventView, index: number, list: EventView[]) => (
    <li key={event.id}>
      {dayOf(event) !== dayOf(list[index - 1]) && <h2>{dayOf(event)}</h2>}
      <div>
        <time dateTime={event.at}>{spellTime(event.at, "seconds", location.timezone)}</time>
        <Status look={lookOf(event)} />
        <p>
          {event.job && (
            <>
              <a href={linkTo(location, "events", event.job)}>Job {event.job.split("_")[1]}</a> on{" "}
            </>
          )}
          <bdi>{subjectOf(event)}</bdi> <span class="hint">{event.detail}</span>
        </p>
      </div>
    </li>
  );
  return (
    <>
      <div class="panel flush">
        <Await loaded={events}>
          {(list) =>
            list.length > 0 ? (
              <ol class="events">{list.map(line)}</ol>
            ) : (
              <Empty icon={Activity} title="Nothing has happened yet" about="Events are kept for 30 days." />
            )
          }
        </Await>
      </div>
      <Older more={events.more} />
    </>
  );
}
