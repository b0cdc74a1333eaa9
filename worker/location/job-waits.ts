import { SECOND } from "../../shared/time.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import { isOpen, type Job, jobId } from "../queue/job.ts";
import type { JobTable } from "../queue/job-table.ts";

/** Requests with `?wait`. They need no storage: an open request keeps the object awake. */
export class JobWaits {
  readonly #jobs: JobTable;
  readonly #waiting = new Map<string, Set<() => void>>();

  constructor(jobs: JobTable) {
    this.#jobs = jobs;
  }

  /** The job as it is once finished, or when the time is up. */
  async finished(job: Job, seconds: number = 0): Promise<Job> {
    if (seconds === 0) return job;
    const id = jobId(job);
    const current = this.#jobs.find(id) ?? job;
    if (!isOpen(current.state)) return current;
    const waits = this.#waiting.get(id) ?? new Set();
    this.#waiting.set(id, waits);
    await new Promise<void>((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        waits.delete(end);
        if (waits.size === 0) this.#waiting.delete(id);
        resolve();
      };
      const timer = setTimeout(end, seconds * SECOND);
      waits.add(end);
    });
    return this.#jobs.find(id) ?? current;
  }

  endAll(): void {
    for (const end of [...this.#waiting.values()].flatMap((waits) => [...waits])) end();
  }

  changed(events: LocationEvent[]): void {
    for (const { job: id = "", type } of events) {
      const waits = type !== "job.printing" && this.#waiting.get(id);
      // An uncertain job may have been queued again in the same change.
      if (waits && !isOpen(this.#jobs.find(id)?.state ?? "failed")) for (const end of [...waits]) end();
    }
  }
}
