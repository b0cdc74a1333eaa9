// From a request to one stored job, once, however often the request is repeated.
import * as z from "zod";
import { decimal, decodeBase64, optional } from "../../shared/input/fields.ts";
import type { JobBody } from "../../shared/job-body.ts";
import { type Answer, json } from "../api/answer.ts";
import { invalid, problem } from "../api/problem.ts";
import type { Input } from "../api/route.ts";
import { type JobRequest, obstacle, prepare } from "../queue/intake.ts";
import { type Job, type JobDocument, jobId } from "../queue/job.ts";
import { MAX_QUEUED } from "../queue/limits.ts";
import { defaultPrinter, printersInOrder } from "../queue/printers.ts";
import type { Printer } from "../queue/records.ts";
import { sha256 } from "../secrets.ts";
import type { Site } from "./site.ts";
import { jobView } from "./views.ts";

export const WaitQuery = z.object({
  wait: optional(decimal(0, 30)).describe("Seconds to wait for the job to finish before answering"),
});

const MAX_KEY_LENGTH = 255;
/** A call is repeated within seconds, so its first job is among the latest. */
const RECENT_JOBS = 2000;

interface Submission {
  printer: Printer;
  request: JobRequest;
  /** Runs in the transaction that stores the job. */
  alongside?(job: Job): void;
}

export function documentOf({ receipt = [], raw, cut }: Pick<JobBody, "receipt" | "raw" | "cut">): JobDocument {
  return raw === undefined ? { kind: "receipt", receipt, cut } : { kind: "raw", raw: decodeBase64(raw) };
}

export function choosePrinter({ queue }: Site, id: string | undefined): Printer | Answer {
  const printer = id === undefined ? defaultPrinter(queue) : queue.printers.get(id.trim().toLowerCase());
  if (printer) return printer;
  const known = printersInOrder(queue).map((other) => other.id);
  if (id === undefined) return problem("no_printer", "Pair an agent with this location and add a printer to it first.");
  const hint = known.length > 0 ? `Its printers are: ${known.join(", ")}.` : "It has none yet.";
  return invalid(
    { errors: [{ path: "printer", message: `This location has no printer "${id}". ${hint}` }] },
    "unknown_printer",
  );
}

export function refuseObstacle({ queue }: Site, printer: string, jobs: number = 1): Answer | undefined {
  const found = obstacle(queue, printer, jobs);
  if (found === "queue_full")
    return problem(found, `"${printer}" has reached the limit of ${MAX_QUEUED.toLocaleString("en")} queued jobs.`);
  return found && problem(found, `The printer "${printer}" was deleted.`);
}

/** The request's `Idempotency-Key`, and a hash of what it asks for. Spacing and the order of fields do not count. */
export async function idempotencyOf({
  headers,
  route,
  params,
  body,
}: Input<unknown, unknown>): Promise<{ idempotencyKey?: string; fingerprint?: string } | Answer> {
  const idempotencyKey = headers["idempotency-key"];
  if (!idempotencyKey) return {};
  if (idempotencyKey.length > MAX_KEY_LENGTH) {
    return invalid({ errors: [{ path: "Idempotency-Key", message: `The limit is ${MAX_KEY_LENGTH} characters.` }] });
  }
  return { idempotencyKey, fingerprint: (await sha256(JSON.stringify([route, params, body]))).slice(0, 32) };
}

/** `describe` is not called for a repeat, which must get its first job even if the printer has gone since. */
export async function submit(
  site: Site,
  input: Input<unknown, z.output<typeof WaitQuery>>,
  describe: () => Submission | Answer,
): Promise<Answer> {
  const { queue } = site;
  const idempotency = await idempotencyOf(input);
  if ("status" in idempotency) return idempotency;

  const answer = async (status: number, job: Job): Promise<Answer> => {
    const { headers, body } = json(status, jobView(queue, await site.waits.finished(job, input.query.wait)));
    return { status, body, headers: { ...headers, location: `/v1/locations/${queue.details.id}/jobs/${jobId(job)}` } };
  };
  const earlier = (): Promise<Answer> | Answer | undefined => {
    const keyed = idempotency.idempotencyKey && queue.jobs.withKey(idempotency.idempotencyKey);
    if (keyed && keyed.fingerprint !== idempotency.fingerprint) {
      return problem(
        "idempotency_mismatch",
        `This Idempotency-Key made ${jobId(keyed)} from another request. Use a new key.`,
      );
    }
    const recent = input.repeated ? queue.jobs.newest(Number.MAX_SAFE_INTEGER, RECENT_JOBS) : [];
    const job = keyed || recent.find(({ nonce }) => nonce === input.nonce);
    return job && answer(job.nonce === input.nonce ? 201 : 200, job);
  };

  const first = earlier();
  if (first) return first;
  const submission = describe();
  if ("status" in submission) return submission;
  const prepared = await prepare(queue, submission.printer, { ...submission.request, ...idempotency });
  if (!prepared.ok) return invalid(prepared);
  // A twin of this request may have got ahead while it was being encoded.
  const overtaken = earlier() ?? refuseObstacle(site, prepared.printer);
  if (overtaken) return overtaken;
  const job = queue.change(() => {
    const accepted = queue.accept(prepared);
    submission.alongside?.(accepted);
    return accepted;
  });
  return answer(201, job);
}
