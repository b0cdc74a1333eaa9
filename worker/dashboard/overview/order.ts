import type { LocationView } from "../../api/schemas.ts";
import { STANDINGS, standingOf, troublesOf, waitingAt } from "../words/health.ts";

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

const RANKS = Object.keys(STANDINGS);

/** The worst first. Among equals, the one where more tickets wait. */
export function worstFirst(locations: Iterable<LocationView>): LocationView[] {
  return [...locations]
    .map((location) => ({
      location,
      rank: RANKS.indexOf(standingOf(location)),
      waiting: waitingAt(location) + location.uncertain,
    }))
    .sort((a, b) => a.rank - b.rank || b.waiting - a.waiting || byName(a.location.name, b.location.name))
    .map(({ location }) => location);
}

/** So that "cafe" finds "Café". */
const folded = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

const searchable = new WeakMap<LocationView, string>();

/** Every word must be in the location's name or id, a printer's name, or what is wrong with it. */
export function matching(locations: LocationView[], search: string): LocationView[] {
  const words = folded(search).split(/\s+/).filter(Boolean);
  if (words.length === 0) return locations;
  return locations.filter((location) => {
    const { id, name, printers } = location;
    const text =
      searchable.get(location) ??
      folded([id, name, ...printers.map(({ name }) => name), ...troublesOf(location)].join(" "));
    searchable.set(location, text);
    return words.every((word) => text.includes(word));
  });
}
