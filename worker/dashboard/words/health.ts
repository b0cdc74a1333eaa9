import { CircleCheck, CircleDashed, CirclePause, OctagonAlert, TriangleAlert } from "lucide-preact";
import type { LocationView } from "../../api/schemas.ts";
import { isStopped, type Look, PRINTER_STATES } from "./states.ts";

/** Finer than the API's `health`: an uncertain ticket asks for a person, and a store without printers is no alarm. */
export type Standing = "down" | "stopped" | "warning" | "ok" | "new";

/** The worst first. */
export const STANDINGS: Record<Standing, Look> = {
  down: { label: "Cannot print", tone: "bad", icon: OctagonAlert },
  stopped: { label: "Printer stopped", tone: "bad", icon: CirclePause },
  warning: { label: "Needs a look", tone: "warn", icon: TriangleAlert },
  ok: { label: "All good", tone: "good", icon: CircleCheck },
  new: { label: "Not set up", tone: "plain", icon: CircleDashed },
};

export function standingOf({ health, printers, uncertain }: LocationView): Standing {
  if (printers.some(({ state }) => isStopped(state))) return health === "down" ? "down" : "stopped";
  return uncertain > 0 || health === "warning" ? "warning" : printers.length > 0 ? "ok" : "new";
}

export function needsHelp(location: LocationView): boolean {
  return !["ok", "new"].includes(standingOf(location));
}

export function waitingAt({ printers }: LocationView): number {
  return printers.reduce((sum, { waiting }) => sum + waiting, 0);
}

export function troublesOf({ printers, uncertain }: LocationView): string[] {
  const troubles = printers
    .filter(({ state }) => isStopped(state) || state === "paper_low")
    .map(({ name, state }) => `${name}: ${PRINTER_STATES[state].label}`);
  return uncertain > 0 ? [...troubles, "A ticket may not have printed"] : troubles;
}
