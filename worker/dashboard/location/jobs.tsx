import { ReceiptText, SearchX } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { JobView, LocationView } from "../../api/schemas.ts";
import { linkTo } from "../address.ts";
import { Picker, Search } from "../parts/controls.tsx";
import { Await, Empty, Older } from "../parts/layout.tsx";
import { Status } from "../parts/status.tsx";
import { useList, useSettled } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { jobName, jobRemark, printerName } from "../words/jobs.ts";
import { JOB_STATES } from "../words/states.ts";
import { spellTime } from "../words/time.ts";

const STATES = Object.entries(JOB_STATES).map(([state, { label }]) => [state, label] as const);

export function Jobs({ location }: { location: LocationView }): VNode {
  const [typed, setTyped] = useState("");
  const [state, setState] = useState("");
  const [printer, setPrinter] = useState("");
  const reference = useSettled(typed.trim());
  const jobs = useList<JobView>(`${locationPath(location)}/jobs?${new URLSearchParams({ reference, state, printer })}`);
  const printers = location.printers.map(({ id, name }) => [id, name] as const);
  const nothing =
    reference || state || printer ? (
      <Empty icon={SearchX} title="No job matches" about="Type the whole order number. Jobs are kept for 30 days." />
    ) : (
      <Empty icon={ReceiptText} title="No jobs yet" about="Every ticket appears here, with its picture and history." />
    );
  return (
    <>
      <div class="toolbar">
        <Search label="Search by order number" value={typed} onChange={setTyped} />
        <div class="actions">
          <Picker label="State" value={state} onChange={setState} choices={[["", "Any state"], ...STATES]} />
          <Picker label="Printer" value={printer} onChange={setPrinter} choices={[["", "Any printer"], ...printers]} />
        </div>
      </div>
      <div class="panel flush">
        <Await loaded={jobs}>{(list) => (list.length > 0 ? <JobTable {...{ location, list }} /> : nothing)}</Await>
      </div>
      <Older more={jobs.more} />
    </>
  );
}

function JobTable({ location, list }: { location: LocationView; list: JobView[] }): VNode {
  return (
    <table class="jobs">
      <thead>
        <tr>
          <th>Job</th>
          <th>State</th>
          <th>Printer</th>
          <th>Received</th>
        </tr>
      </thead>
      <tbody>
        {list.map((job) => (
          <tr key={job.id}>
            <td>
              <a href={linkTo(location, "jobs", job.id)}>
                <bdi>{jobName(job)}</bdi>
              </a>
            </td>
            <td>
              <Status look={JOB_STATES[job.state]} />
              <span class="hint">{jobRemark(job, location)}</span>
            </td>
            <td>{printerName(location, job.printer)}</td>
            <td>{spellTime(job.createdAt, "moment", location.timezone)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
