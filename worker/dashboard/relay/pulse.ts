import { useEffect, useRef } from "preact/hooks";
import type { EventView, LocationView } from "../../api/schemas.ts";
import { locationPath, read, refresh } from "./request.ts";
import { may } from "./session.ts";

const ATTENDED_MS = 3000;
const UNATTENDED_MS = 30_000;
const ATTENTION_SPAN_MS = 120_000;

let touchedAt = Date.now();
for (const type of ["pointerdown", "pointermove", "keydown"]) {
  addEventListener(type, () => {
    touchedAt = Date.now();
  });
}

/**
 * Keeps a location's page fresh. The socket tells of health but not of each job, so the page asks for the newest
 * event, and reads the rest again only when that has changed. Left alone it asks rarely, to spare the day's requests.
 */
export function usePulse(location: LocationView): void {
  const shown = useRef(location);
  useEffect(() => {
    if (shown.current !== location) refresh();
    shown.current = location;
  }, [location]);

  useEffect(() => {
    let askedAt = Date.now();
    let newest: string | undefined;
    const timer = setInterval(async () => {
      const unattended = Date.now() - touchedAt > ATTENTION_SPAN_MS;
      if (document.hidden || (unattended && Date.now() - askedAt < UNATTENDED_MS)) return;
      askedAt = Date.now();
      const path = `${locationPath(location)}/${may("view") ? "events" : "jobs"}?limit=1`;
      const latest = JSON.stringify(await read<{ data: EventView[] }>(path).catch(() => null));
      if (latest !== newest) refresh();
      newest = latest;
    }, ATTENDED_MS);
    return () => clearInterval(timer);
  }, [location.id]);
}
