import type { Sensors } from "../../shared/escpos/status.ts";
import type { Status } from "../../shared/protocol.ts";

export type Condition = Pick<Status, "state" | "detail">;

/** An open cover comes first, since the other sensors may be wrong while it is open. */
export function conditionOf(sensors: Sensors): Condition {
  if (sensors.coverOpen) return { state: "cover_open" };
  if (sensors.cutterJam) return { state: "cutter_jam" };
  if (sensors.unrecoverable) return { state: "error", detail: "The printer has a fault. Switch it off and on again." };
  if (sensors.paperOut) return { state: "paper_out" };
  if (sensors.passingError) return { state: "error", detail: "The printer has paused, most likely to cool its head." };
  if (isOfflineWithoutCause(sensors)) return { state: "error", detail: "The printer is offline and does not say why." };
  return { state: sensors.paperLow ? "paper_low" : "ready" };
}

export function isOfflineWithoutCause({ offline, paperLow: _, ...causes }: Sensors): boolean {
  return offline && !Object.values(causes).includes(true);
}
