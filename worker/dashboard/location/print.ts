import type { JobView, LocationView } from "../../api/schemas.ts";
import { toast } from "../parts/toasts.tsx";
import { change, locationPath, read, refresh } from "../relay/request.ts";
import { printerName } from "../words/jobs.ts";
import { JOB_STATES, PRINTER_STATES } from "../words/states.ts";

function tellOf({ state, printer, waitingFor, error }: JobView, location: LocationView, what: string): void {
  const name = printerName(location, printer);
  if (waitingFor) toast(`${what} is waiting. ${name}: ${PRINTER_STATES[waitingFor].label.toLowerCase()}.`, "plain");
  else if (state === "queued" || state === "printing") toast(`${what} is on its way to ${name}…`, "plain");
  else if (state === "printed") toast(`${what} came out of ${name}.`);
  else if (state === "sent") toast(`${what} was sent to ${name}, which cannot confirm it.`, "plain");
  else toast(`${what}: ${JOB_STATES[state].label.toLowerCase()}. ${error?.message ?? ""}`, "bad");
}

/** Posts to a route that makes a job. Resolves once the job is stored, and goes on to say what became of it. */
export async function print(location: LocationView, what: string, route: string, body?: unknown): Promise<JobView> {
  const path = locationPath(location);
  const job = await change<JobView>("POST", path + route, body);
  tellOf(job, location, what);
  if (!job.finishedAt) {
    read<JobView>(`${path}/jobs/${job.id}?wait=30`).then(
      (later) => {
        if (later.finishedAt || later.waitingFor !== job.waitingFor) tellOf(later, location, what);
        refresh();
      },
      // The job is stored, and the page already says that the connection is lost.
      () => {},
    );
  }
  return job;
}
