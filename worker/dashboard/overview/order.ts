import type { LocationView } from "../../api/schemas.ts";
import { standingOf, troublesOf, waitingAt } from "../words/health.ts";
import { isStopped } from "../words/states.ts";

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function rank(location: LocationView): number {
  const standing = standingOf(location);
  if (standing !== "warning") return { down: 0, ok: 4, new: 5 }[standing];
  return location.printers.some(({ state }) => isStopped(state)) ? 1 : location.uncertain > 0 ? 2 : 3;
}

/** The worst first. Among equals, the one where more tickets wait. */
export function worstFirst(locations: Iterable<LocationView>): LocationView[] {
  return [...locations]
    .map((location) => ({ location, rank: rank(location), waiting: waitingAt(location) }))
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
