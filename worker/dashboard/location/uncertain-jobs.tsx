import { CircleHelp } from "lucide-preact";
import type { VNode } from "preact";
import type { JobView, LocationView } from "../../api/schemas.ts";
import { linkTo } from "../address.ts";
import { Panel, Row, Rows } from "../parts/layout.tsx";
import { useList } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { jobName, printerName } from "../words/jobs.ts";
import { spellTime } from "../words/time.ts";
import { isUndecided, JobActions } from "./job-actions.tsx";

export function UncertainJobs({ location }: { location: LocationView }): VNode {
  const jobs = useList<JobView>(`${locationPath(location)}/jobs?state=uncertain&limit=100`);
  return (
    <div class="asking" data-tone="warn">
      <Panel title="Did these come out?" about="The link broke before the printer could say. Look at the paper.">
        <Rows loaded={jobs}>
          {(job) =>
            isUndecided(job) && (
              <Row
                key={job.id}
                icon={CircleHelp}
                title={<a href={linkTo(location, "printers", job.id)}>{jobName(job)}</a>}
                about={`${printerName(location, job.printer)} · ${spellTime(job.createdAt, "moment", location.timezone)}`}
                actions={<JobActions {...{ location, job }} />}
              />
            )
          }
        </Rows>
      </Panel>
    </div>
  );
}
