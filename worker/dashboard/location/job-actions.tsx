import { Ban, Check, RotateCw } from "lucide-preact";
import type { VNode } from "preact";
import type { JobView, LocationView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { toast } from "../parts/toasts.tsx";
import { change, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { jobName } from "../words/jobs.ts";
import { print } from "./print.ts";

export function isUndecided({ state, reprintedAs }: JobView): boolean {
  return state === "uncertain" && !reprintedAs;
}

export function JobActions({ location, job }: { location: LocationView; job: JobView }): VNode | null {
  if (!may("print")) return null;
  const route = `/jobs/${job.id}`;
  const decide = (action: string, outcome: string, body?: unknown) => async () => {
    await change("POST", `${locationPath(location)}${route}/${action}`, body);
    toast(`${jobName(job)} ${outcome}.`);
  };
  const undecided = isUndecided(job);
  return (
    <>
      {undecided && (
        <Button icon={Check} onPress={decide("settle", "is marked as printed", { printed: true })}>
          It printed
        </Button>
      )}
      {job.finishedAt && job.kind !== "logo" && (
        <Button kind="primary" icon={RotateCw} onPress={() => print(location, "The reprint", `${route}/reprint`)}>
          {undecided ? "Print again" : "Reprint"}
        </Button>
      )}
      {(undecided || job.state === "queued") && (
        <Button kind="danger" icon={Ban} onPress={decide("cancel", "is canceled")}>
          Cancel job
        </Button>
      )}
    </>
  );
}
