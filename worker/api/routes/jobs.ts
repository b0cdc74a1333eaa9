import * as z from "zod";
import { choice, flag, optional, text } from "../../../shared/input/fields.ts";
import { JobBody } from "../../../shared/job-body.ts";
import { listJobs } from "../../location/job-search.ts";
import { type LocationRoute, locationRoute, type Site } from "../../location/site.ts";
import { choosePrinter, documentOf, submit, WaitQuery } from "../../location/submit.ts";
import { jobView } from "../../location/views.ts";
import { cancel, settle } from "../../queue/decisions.ts";
import { isOpen, JOB_STATES, type Job, jobId } from "../../queue/job.ts";
import { type Answer, json } from "../answer.ts";
import { notFound, problem } from "../problem.ts";
import { JobView, ListOf, PAGE_FIELDS } from "../schemas.ts";

export function withJob<T>({ queue }: Site, id: string | undefined, work: (job: Job) => T): T | Answer {
  const job = queue.jobs.find(id ?? "");
  return job ? work(job) : notFound("job", id);
}

export const CONTENT_GONE = "A job's content is kept for 7 days after it finishes.";

export const JOB_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "POST",
    path: "/jobs",
    access: "print",
    summary: "Print a receipt or raw bytes",
    body: JobBody,
    query: WaitQuery,
    answers: { 201: JobView, 200: JobView },
    repeatable: true,
    handle: (site, input) =>
      submit(site, input, () => {
        const { printer, copies, expiresIn, onUncertain, reference } = input.body;
        const chosen = choosePrinter(site, printer);
        if ("status" in chosen) return chosen;
        const request = {
          document: documentOf(input.body),
          nonce: input.nonce,
          copies,
          expiresIn,
          onUncertain,
          reference,
        };
        return { printer: chosen, request };
      }),
  }),

  locationRoute({
    method: "GET",
    path: "/jobs",
    access: "key",
    summary: "List jobs, newest first",
    query: z.object({
      ...PAGE_FIELDS,
      state: optional(choice(JOB_STATES)),
      printer: optional(text(63)),
      reference: optional(text(200)).describe("A whole reference or order number, with or without its `#`"),
    }),
    answers: { 200: ListOf(JobView) },
    handle({ queue }, { query }) {
      const { jobs, next } = listJobs(queue, query);
      return json(200, { data: jobs.map((job) => jobView(queue, job)), next: next?.toString() ?? null });
    },
  }),

  locationRoute({
    method: "GET",
    path: "/jobs/:job",
    access: "key",
    summary: "Read a job",
    query: WaitQuery,
    answers: { 200: JobView },
    handle: (site, { params, query }) =>
      withJob(site, params.job, async (job) =>
        json(200, jobView(site.queue, await site.waits.finished(job, query.wait))),
      ),
  }),

  locationRoute({
    method: "POST",
    path: "/jobs/:job/cancel",
    access: "print",
    summary: "Cancel a job that is queued or uncertain",
    answers: { 200: JobView },
    repeatable: true,
    handle: (site, { params }) =>
      withJob(site, params.job, (job) => {
        const canceled = site.queue.change(() => cancel(site.queue, job));
        if (canceled) return json(200, jobView(site.queue, canceled));
        const cause = job.state === "printing" ? "is already with the printer" : `has ended as ${job.state}`;
        return problem("wrong_state", `The job ${cause}, so it cannot be canceled.`);
      }),
  }),

  locationRoute({
    method: "POST",
    path: "/jobs/:job/reprint",
    access: "print",
    summary: "Print a finished job again, as a new job under a REPRINT banner",
    body: z.strictObject({ printer: optional(text(63)).describe("By default the printer that it was meant for") }),
    query: WaitQuery,
    answers: { 201: JobView, 200: JobView },
    repeatable: true,
    handle: (site, input) =>
      submit(site, input, () =>
        withJob(site, input.params.job, (job) => {
          const { queue } = site;
          if (isOpen(job.state))
            return problem("wrong_state", `The job is still ${job.state}. Let it finish, or cancel it first.`);
          const document = queue.jobs.document(job);
          if (!document) return problem("content_gone", CONTENT_GONE);
          if (!job.usesPaper)
            return problem("wrong_state", "The job puts nothing on paper, and a reprint never opens the drawer.");
          const printer = choosePrinter(
            site,
            input.body.printer ?? queue.printers.get(job.meantFor ?? job.printer)?.id,
          );
          if ("status" in printer) return printer;
          const { copies, onUncertain, reference, order } = job;
          const repeatsPaper = job.attempts > 0 || job.repeatsPaper || job.reprintedAs !== undefined;
          return {
            printer,
            request: {
              document,
              nonce: input.nonce,
              copies,
              onUncertain,
              reference,
              order,
              reprintOf: jobId(job),
              repeatsPaper,
            },
            alongside(reprint: Job): void {
              const original = queue.jobs.find(jobId(job));
              if (original) queue.jobs.update(original, { reprintedAs: jobId(reprint) });
            },
          };
        }),
      ),
  }),

  locationRoute({
    method: "POST",
    path: "/jobs/:job/settle",
    access: "print",
    summary: "Say whether an uncertain job came out",
    body: z.strictObject({ printed: flag.describe("`true` ends it as `printed`, and `false` as `canceled`") }),
    answers: { 200: JobView },
    handle: (site, { params, body }) =>
      withJob(site, params.job, (job) => {
        const settled = site.queue.change(() => settle(site.queue, job, body.printed));
        if (settled) return json(200, jobView(site.queue, settled));
        return problem("wrong_state", `Only an uncertain job can be settled, and this one is ${job.state}.`);
      }),
  }),
];
