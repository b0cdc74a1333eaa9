import { ChevronLeft } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Access } from "../../api/access.ts";
import type { LocationView } from "../../api/schemas.ts";
import { linkTo, place } from "../address.ts";
import { asKnown, Status } from "../parts/status.tsx";
import { usePulse } from "../relay/pulse.ts";
import { may } from "../relay/session.ts";
import { General } from "../settings/general.tsx";
import { Receipts } from "../settings/receipts.tsx";
import { Routes } from "../settings/routes.tsx";
import { Shops } from "../settings/shops.tsx";
import { STANDINGS, standingOf } from "../words/health.ts";
import { Events } from "./events.tsx";
import { JobSheet } from "./job-sheet.tsx";
import { Jobs } from "./jobs.tsx";
import { Printers } from "./printers.tsx";

interface Tab {
  id: string;
  label: string;
  access: Access;
  page(props: { location: LocationView }): VNode;
}

const PRINTERS: Tab = { id: "printers", label: "Printers", access: "key", page: Printers };
const TABS: Tab[] = [
  PRINTERS,
  { id: "jobs", label: "Jobs", access: "key", page: Jobs },
  { id: "events", label: "Events", access: "view", page: Events },
  { id: "receipts", label: "Receipts", access: "admin", page: Receipts },
  { id: "routes", label: "Routes", access: "admin", page: Routes },
  { id: "shops", label: "Shops", access: "view", page: Shops },
  { id: "settings", label: "Settings", access: "admin", page: General },
];

export function LocationPage({ location }: { location: LocationView }): VNode {
  usePulse(location);
  const [, , tabId, job] = place.value;
  const tabs = TABS.filter(({ access }) => may(access));
  const tab = tabs.find(({ id }) => id === tabId) ?? PRINTERS;
  const nav = useRef<HTMLElement>(null);
  useEffect(() => {
    // On a phone the tabs scroll sideways.
    const current = nav.current?.querySelector<HTMLElement>("[aria-current]");
    if (current) nav.current?.scrollTo(current.offsetLeft - nav.current.clientWidth / 2, 0);
  }, [tab]);
  return (
    <>
      <a class="back" href="#/">
        <ChevronLeft />
        All locations
      </a>
      <div class="location-head">
        <h1>
          <bdi>{location.name}</bdi>
        </h1>
        <Status pill look={asKnown(STANDINGS[standingOf(location)])} />
      </div>
      <nav class="tabs" aria-label="Location" ref={nav}>
        {tabs.map(({ id, label }) => (
          <a key={id} href={linkTo(location, id)} aria-current={id === tab.id ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <div class="stack">
        <tab.page location={location} />
      </div>
      {job && <JobSheet location={location} id={job} tab={tab.id} />}
    </>
  );
}
