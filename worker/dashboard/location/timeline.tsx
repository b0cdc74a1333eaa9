import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { HOUR } from "../../../shared/time.ts";
import type { LocationView, TimelineView } from "../../api/schemas.ts";
import { Segments } from "../parts/controls.tsx";
import { Await, Panel } from "../parts/layout.tsx";
import { connection } from "../relay/live.ts";
import { useRead } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { count } from "../words/count.ts";
import { printerName } from "../words/jobs.ts";
import { isStopped, PRINTER_STATES } from "../words/states.ts";
import { duration, minute, spellTime } from "../words/time.ts";
import { zoneName } from "../words/zones.ts";

const RANGES = [
  [24, "24 hours"],
  [168, "7 days"],
] as const;
const LEGEND = { good: "Ready", warn: "Paper low", bad: "Stopped", plain: "No status" };
const MAX_STOPS = 20;
/** Further right, a label would run into "Now". */
const LAST_TICK_PERCENT = 80;

type Span = TimelineView["printers"][number]["spans"][number];

const lengthOf = ({ from, to }: { from: string; to: string }): number => Date.parse(to) - Date.parse(from);

/** Every sixth hour of a day, or each of the store's midnights in a week. */
function ticks(view: TimelineView, zone: string): { time: number; label: string }[] {
  const hours = view.jobs.map(({ hour }) => Date.parse(hour));
  const daily = lengthOf(view) > 30 * HOUR;
  const marks = hours.map((time) => ({ time, label: spellTime(time, daily ? "weekday" : "clock", zone) }));
  return marks.filter(({ label }, index) => (daily ? index > 0 && label !== marks[index - 1]?.label : index % 6 === 1));
}

export function Timeline({ location }: { location: LocationView }): VNode {
  const [hours, setHours] = useState<number>(24);
  // It is the costliest thing to read, so it follows changes of state and the clock, but not each job.
  const version = `${connection.value} ${location.printers.map(({ since }) => since)} ${Math.floor(minute.value / (hours / 24))}`;
  const timeline = useRead<TimelineView>(`${locationPath(location)}/timeline?hours=${hours}`, version);
  return (
    <Panel
      title="Health and jobs"
      about={`In the store's time, ${zoneName(location.timezone)}.`}
      actions={<Segments label="Period" value={hours} onChange={setHours} choices={[...RANGES]} />}
    >
      <Await loaded={timeline}>{(view) => <Chart {...{ view, location }} />}</Await>
    </Panel>
  );
}

function Chart({ view, location }: { view: TimelineView; location: LocationView }): VNode {
  const live = connection.value === "live";
  const start = Date.parse(view.from);
  const length = lengthOf(view);
  const moment = (time: string) => spellTime(time, "moment", location.timezone);
  const share = (time: number) => Math.min(100, Math.max(0, (100 * (time - start)) / length));
  const between = (from: number, to: number) => ({
    right: `${100 - share(to)}%`,
    width: `${share(to) - share(from)}%`,
  });
  const describe = (span: Span) => `${PRINTER_STATES[span.state].label} for ${duration(lengthOf(span))}`;
  const total = view.jobs.reduce((sum, { count }) => sum + count, 0);
  const peak = Math.max(...view.jobs.map(({ count }) => count));
  const stops = view.printers
    .flatMap(({ id, spans }) => spans.filter(({ state }) => isStopped(state)).map((span) => ({ id, ...span })))
    .sort((a, b) => b.from.localeCompare(a.from));

  return (
    <div class="chart">
      {view.printers.map(({ id, spans }) => {
        const stopped = spans.filter(({ state }) => isStopped(state)).reduce((sum, span) => sum + lengthOf(span), 0);
        return (
          <div key={id}>
            <p class="chart-title">
              <bdi>{printerName(location, id)}</bdi>
              <span>{stopped > 0 ? `Stopped for ${duration(stopped)}` : "Never stopped"}</span>
            </p>
            <div class="track" aria-hidden="true">
              {spans.map((span) => (
                <i
                  key={span.from}
                  data-tone={live ? PRINTER_STATES[span.state].tone : "plain"}
                  title={`${describe(span)}, from ${moment(span.from)}`}
                  style={between(Date.parse(span.from), Date.parse(span.to))}
                />
              ))}
            </div>
          </div>
        );
      })}
      <div>
        <p class="chart-title">
          Jobs per hour
          <span>{total > 0 ? `${count(total, "job")}, peak ${peak}` : "No jobs"}</span>
        </p>
        <div class="bars" aria-hidden="true">
          {view.jobs.map(({ hour, count: jobs }) => (
            <i
              key={hour}
              title={`${count(jobs, "job")} in the hour from ${moment(hour)}`}
              style={{
                ...between(Date.parse(hour), Date.parse(hour) + HOUR),
                height: `${(100 * jobs) / (peak || 1)}%`,
              }}
            />
          ))}
        </div>
        <p class="axis" aria-hidden="true">
          {ticks(view, location.timezone)
            .filter(({ time }) => time >= start && share(time) < LAST_TICK_PERCENT)
            .map(({ time, label }) => (
              <span key={time} style={{ left: `${share(time)}%` }}>
                {label}
              </span>
            ))}
          <span>{live ? "Now" : spellTime(view.to, "clock", location.timezone)}</span>
        </p>
      </div>
      <ul class="legend" aria-hidden="true">
        {Object.entries(LEGEND).map(([tone, label]) => (
          <li key={tone}>
            <i data-tone={tone} />
            {label}
          </li>
        ))}
      </ul>
      {stops.length > 0 && (
        <details>
          <summary>{count(stops.length, "stop")} in this period</summary>
          <ul class="stops">
            {stops.slice(0, MAX_STOPS).map((stop) => (
              <li key={stop.id + stop.from}>
                <time>{moment(stop.from)}</time> <bdi>{printerName(location, stop.id)}</bdi>: {describe(stop)}
              </li>
            ))}
            {stops.length > MAX_STOPS && <li>The earlier ones are under Events.</li>}
          </ul>
        </details>
      )}
    </div>
  );
}
