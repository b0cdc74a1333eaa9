import type { VNode } from "preact";
import type { JobView, LocationView } from "../../api/schemas.ts";
import { go, linkTo } from "../address.ts";
import { Dialog } from "../parts/dialog.tsx";
import { Await } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { Paper, usePicture } from "../parts/picture.tsx";
import { Status } from "../parts/status.tsx";
import { useRead } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { jobName, printerName } from "../words/jobs.ts";
import { JOB_STATES, PRINTER_STATES } from "../words/states.ts";
import { spellTime } from "../words/time.ts";
import { JobActions } from "./job-actions.tsx";

/** Opens over whichever tab led to it. */
export function JobSheet({ location, id, tab }: { location: LocationView; id: string; tab: string }): VNode {
  const job = useRead<JobView>(`${locationPath(location)}/jobs/${encodeURIComponent(id)}`);
  return (
    <Dialog sheet title={job.data ? jobName(job.data) : "Job"} onClose={() => go(linkTo(location, tab))}>
      <Await loaded={job}>{(job) => <JobDetails key={id} {...{ location, job, tab }} />}</Await>
    </Dialog>
  );
}

function JobDetails({ location, job, tab }: { location: LocationView; job: JobView; tab: string }): VNode {
  const path = `${locationPath(location)}/jobs/${job.id}/preview.png`;
  const picture = usePicture(path, undefined, `${job.printer} ${job.attempts}`);
  const held = job.waitingFor && PRINTER_STATES[job.waitingFor];
  const moment = (time: string) => spellTime(time, "moment", location.timezone);
  const link = (id: string | null, text: string) => id && <a href={linkTo(location, tab, id)}>{text}</a>;
  const facts = {
    Printer: printerName(location, job.printer),
    "Meant for": job.meantFor && printerName(location, job.meantFor),
    Received: moment(job.createdAt),
    Expires: !job.finishedAt && moment(job.expiresAt),
    Copies: job.copies > 1 && job.copies,
    "Reprint of": link(job.reprintOf, "The original job"),
    "Reprinted as": link(job.reprintedAs, "A later job"),
    Id: <code>{job.id}</code>,
  };
  return (
    <div class="stack">
      <div class="toolbar">
        <Status pill look={JOB_STATES[job.state]} />
        <div class="actions">
          <JobActions {...{ location, job }} />
        </div>
      </div>
      {held && (
        <Notice tone="warn">
          <strong>{held.label}.</strong> {held.advice}
        </Notice>
      )}
      {job.error && <Notice tone="warn">{job.error.message}</Notice>}
      {job.possibleDuplicate && <Notice tone="plain">This ticket may be on paper more than once.</Notice>}
      <dl class="facts">
        {Object.entries(facts).flatMap(([name, value]) =>
          value ? [<dt key={name}>{name}</dt>, <dd key={`${name}:`}>{value}</dd>] : [],
        )}
      </dl>
      <h3>History</h3>
      <ol class="history">
        {job.history.map(({ state, at, printer }, index) => (
          <li key={index}>
            <Status look={JOB_STATES[state]} />
            <span>{printerName(location, printer)}</span>
            <time dateTime={at}>{spellTime(at, "seconds", location.timezone)}</time>
          </li>
        ))}
      </ol>
      <Paper
        picture={{ ...picture, warnings: [...new Set([...job.warnings, ...(picture.warnings ?? [])])] }}
        alt={`${jobName(job)} as it prints`}
      />
    </div>
  );
}
