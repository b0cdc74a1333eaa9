import { signal } from "@preact/signals";
import { Plus, SearchX } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { LocationView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { Search, Segments } from "../parts/controls.tsx";
import { Empty, PageHead } from "../parts/layout.tsx";
import { connection, locations } from "../relay/live.ts";
import { may } from "../relay/session.ts";
import { count } from "../words/count.ts";
import { needsHelp, standingOf, waitingAt } from "../words/health.ts";
import { LocationCard } from "./location-card.tsx";
import { addLocationDialog, Welcome } from "./new-location.tsx";
import { matching, worstFirst } from "./order.ts";

const GROUPS: { name: string; holds(location: LocationView): boolean }[] = [
  { name: "Need help", holds: needsHelp },
  { name: "All good", holds: (location) => standingOf(location) === "ok" },
  { name: "Not set up", holds: (location) => standingOf(location) === "new" },
];

/** Cards are added as the page is scrolled, so that a thousand locations cost no more than a screenful. */
const STEP = 48;

// Kept while a location is open, so that the way back leads to the same list.
const search = signal("");
const filter = signal("All");

function headline(all: LocationView[]): string {
  if (connection.value !== "live") return "The state of your printers is unknown";
  const troubled = all.filter(needsHelp).length;
  if (troubled > 0) return `${count(troubled, "location needs", "locations need")} help`;
  return all.some(({ printers }) => printers.length > 0) ? "Nothing needs help" : "No printer is connected yet";
}

function totals(all: LocationView[]): string {
  const printers = all.reduce((sum, { printers }) => sum + printers.length, 0);
  const waiting = all.reduce((sum, location) => sum + waitingAt(location), 0);
  const size = `${count(printers, "printer")} at ${count(all.length, "location")}`;
  return waiting > 0 ? `${count(waiting, "ticket")} waiting · ${size}` : size;
}

export function Overview(): VNode {
  const all = useMemo(() => worstFirst(locations.value?.values() ?? []), [locations.value]);
  if (all.length === 0) return <Welcome />;
  const found = matching(all, search.value);
  const groups = GROUPS.map(({ name, holds }) => ({ name, members: found.filter(holds) }));
  const shown = groups.filter(({ name, members }) => members.length > 0 && ["All", name].includes(filter.value));
  const offered = groups.filter(
    ({ name, members }) => name !== "Not set up" || name === filter.value || members.length > 0,
  );
  const choices = [{ name: "All", members: found }, ...offered].map(({ name, members }) => {
    const label = (
      <>
        {name} <span class="tally">{members.length.toLocaleString("en")}</span>
      </>
    );
    return [name, label] as const;
  });

  return (
    <>
      <PageHead
        title={<span aria-live="polite">{headline(all)}</span>}
        about={totals(all)}
        actions={
          may("owner") && (
            <Button icon={Plus} onPress={addLocationDialog}>
              Add a location
            </Button>
          )
        }
      />
      <div class="toolbar">
        <Segments label="Show" value={filter.value} choices={choices} onChange={(name) => (filter.value = name)} />
        <Search label="Search locations" value={search.value} onChange={(text) => (search.value = text)} />
      </div>
      {shown.length > 0 ? (
        <Groups key={`${filter.value} ${search.value}`} groups={shown} />
      ) : (
        <Empty icon={SearchX} title="No location matches" about="Try other words, or another filter." />
      )}
    </>
  );
}

function Groups({ groups }: { groups: { name: string; members: LocationView[] }[] }): VNode {
  const [limit, setLimit] = useState(STEP);
  const showMore = () => setLimit(limit + STEP);
  let room = limit;
  const sections = groups.map(({ name, members }) => {
    const cards = members.slice(0, Math.max(0, room));
    room -= members.length;
    return (
      cards.length > 0 && (
        <section key={name} class="group">
          <h2>{connection.value === "live" ? name : `Last known: ${name.toLowerCase()}`}</h2>
          <ul class="cards">
            {cards.map((location) => (
              <LocationCard key={location.id} location={location} />
            ))}
          </ul>
        </section>
      )
    );
  });

  const end = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const nearby = new IntersectionObserver((seen) => seen.at(-1)?.isIntersecting && showMore(), {
      rootMargin: "800px",
    });
    if (end.current) nearby.observe(end.current);
    return () => nearby.disconnect();
  }, [limit, room < 0]);

  return (
    <>
      {sections}
      {room < 0 && (
        <div class="more" ref={end}>
          <Button onPress={showMore}>Show more</Button>
        </div>
      )}
    </>
  );
}
