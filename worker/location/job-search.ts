import { isOpen, type Job, type JobState } from "../queue/job.ts";
import type { Ledger } from "../queue/ledger.ts";

interface JobSearch {
  limit?: number | undefined;
  cursor?: number | undefined;
  state?: JobState | undefined;
  printer?: string | undefined;
  reference?: string | undefined;
}

/** How many jobs one request looks through. Past that it gives a short page, and a cursor to go on with. */
const MAX_SCAN = 2000;

export function listJobs(ledger: Ledger, search: JobSearch): { jobs: Job[]; next: number | undefined } {
  const { limit = 50, state, printer } = search;
  const wanted = (job: Job): boolean =>
    (!state || job.state === state) && (!printer || job.printer === printer.toLowerCase());
  const jobs: Job[] = [];
  let before = search.cursor ?? Number.MAX_SAFE_INTEGER;
  for (let scanned = 0, size = limit + 1; scanned < MAX_SCAN; scanned += size, size = Math.max(size, 200)) {
    const batch = candidates(ledger, search, before, size)
      .sort((a, b) => b.seq - a.seq)
      .slice(0, size);
    jobs.push(...batch.filter(wanted));
    if (jobs.length > limit) return { jobs: jobs.slice(0, limit), next: jobs[limit - 1]?.seq };
    const last = batch[size - 1];
    if (!last) return { jobs, next: undefined };
    before = last.seq;
  }
  return { jobs, next: before };
}

/** The newest jobs of the narrowest index that holds every match. */
function candidates(
  { jobs, printers }: Ledger,
  { state, printer, reference }: JobSearch,
  before: number,
  size: number,
): Job[] {
  if (reference) {
    const bare = reference.trim().replace(/^#/, "");
    return [...new Set([reference, bare, `#${bare}`])].flatMap((form) => jobs.newestWithReference(form, before, size));
  }
  if (!state) return jobs.newest(before, size);
  if (state === "printed" || state === "sent") return jobs.newest(Math.min(before, jobs.tally.lastOut + 1), size);
  if (!isOpen(state)) return jobs.newestUnprinted(state, before, size);
  const lines = printer ? [printer.toLowerCase()] : printers.all().map(({ id }) => id);
  return lines.flatMap((id) =>
    state === "queued" ? jobs.newestOpen(id, before, size) : jobs.line(id, 1).filter(({ seq }) => seq < before),
  );
}
