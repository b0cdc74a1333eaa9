import { CircleHelp } from "lucide-preact";
import type { VNode } from "preact";
import type { LocationView } from "../../api/schemas.ts";
import { linkTo } from "../address.ts";
import { asKnown, Since, Status } from "../parts/status.tsx";
import { connection } from "../relay/live.ts";
import { count } from "../words/count.ts";
import { STANDINGS, standingOf } from "../words/health.ts";
import { isStopped, PRINTER_STATES } from "../words/states.ts";

export function LocationCard({ location }: { location: LocationView }): VNode {
  const { name, printers, uncertain, agentsOnline } = location;
  const standing = asKnown(STANDINGS[standingOf(location)]);
  const stopped = printers.find(({ state }) => isStopped(state));
  return (
    <li class="card" data-tone={standing.tone} data-standing={standingOf(location)}>
      <div class="card-head">
        <h3>
          <a href={linkTo(location)}>
            <bdi>{name}</bdi>
          </a>
        </h3>
        <Status pill look={standing} />
      </div>
      <ul class="card-lines">
        {printers.map(({ id, name, state, since, waiting }) => (
          <li key={id}>
            <span class="card-printer">
              <bdi>{name}</bdi>
            </span>
            <Status look={asKnown(PRINTER_STATES[state])} />
            <span class="card-since">{connection.value === "live" && <Since time={since} />}</span>
            {isStopped(state) && (
              <span class="card-waiting" data-some={waiting > 0}>
                {waiting > 0 ? count(waiting, "ticket") : "No tickets"} waiting
              </span>
            )}
          </li>
        ))}
      </ul>
      {printers.length === 0 && (
        <p class="card-foot">{agentsOnline > 0 ? "Connected, with no printer yet." : "No printer is connected yet."}</p>
      )}
      {stopped && <p class="card-foot">{PRINTER_STATES[stopped.state].advice}</p>}
      {uncertain > 0 && (
        <p class="card-foot">
          <Status
            look={{ label: `${count(uncertain, "ticket")} may not have printed`, tone: "warn", icon: CircleHelp }}
          />
        </p>
      )}
    </li>
  );
}
