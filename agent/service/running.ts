// The service's own process, and how another one has it restarted without an administrator's rights.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { askStop, askView } from "../control.ts";
import type { View } from "../inquiries.ts";
import { attempt } from "../system/attempt.ts";
import { until } from "../system/until.ts";
import { STOP_SECONDS } from "./plan.ts";

/** Task Scheduler starts it again at the next full minute; the others within seconds. */
const START_MS = process.platform === "win32" ? 80_000 : 15_000;

const pidFile = (folder: string) => join(folder, "service.pid");

/** Marks this process as one that the system starts again when it ends. */
export function markAsService(folder: string): void {
  attempt(() => writeFileSync(pidFile(folder), String(process.pid), { mode: 0o600 }));
}

export function isService(folder: string, view: View): boolean {
  return attempt(() => readFileSync(pidFile(folder), "utf8")) === String(view.pid);
}

export function serviceStartedAt(folder: string): number {
  return statSync(pidFile(folder)).mtimeMs;
}

export function serviceStarted(folder: string): Promise<View | undefined> {
  return until(START_MS, async () => {
    const view = await askView(folder);
    return view && isService(folder, view) && view;
  });
}

/** The job in hand finishes first. Gives nothing if no new agent came up. */
export async function restartService(folder: string): Promise<View | undefined> {
  const old = await askView(folder);
  if (old) {
    await askStop(folder);
    await until(STOP_SECONDS * 1000, async () => (await askView(folder))?.pid !== old.pid);
  }
  return serviceStarted(folder);
}
