import { CircleCheck, CircleDashed, OctagonAlert, TriangleAlert } from "lucide-preact";
import type { LocationView } from "../../api/schemas.ts";
import { count } from "./count.ts";
import { isStopped, type Look, PRINTER_STATES } from "./states.ts";

/** The API's `health`, but an uncertain ticket also asks for a person, and a store without printers is no alarm. */
export type Standing = "down" | "warning" | "ok" | "new";

export const STANDINGS: Record<Standing, Look> = {
  down: { label: "Cannot print", tone: "bad", icon: OctagonAlert },
  warning: { label: "Needs a look", tone: "warn", icon: TriangleAlert },
  ok: { label: "All good", tone: "good", icon: CircleCheck },
  new: { label: "Not set up", tone: "plain", icon: CircleDashed },
};

export function standingOf({ health, printers, uncertain }: LocationView): Standing {
  if (printers.length > 0 && health !== "ok") return health;
  return uncertain > 0 ? "warning" : printers.length > 0 ? "ok" : "new";
}

export function needsHelp(location: LocationView): boolean {
  return ["down", "warning"].includes(standingOf(location));
}

export function waitingAt({ printers }: LocationView): number {
  return printers.reduce((sum, { waiting }) => sum + waiting, 0);
}

export function troublesOf({ printers, uncertain }: LocationView): string[] {
  const troubles = printers
    .filter(({ state }) => isStopped(state) || state === "paper_low")
    .map(({ name, state }) => `${name}: ${PRINTER_STATES[state].label}`);
  return uncertain > 0 ? [...troubles, `${count(uncertain, "ticket")} to check`] : troubles;
}
