import * as z from "zod";
import { type InputError, refuse } from "../../shared/refusal.ts";
import type { Answer } from "./answer.ts";

/** Every problem that the API can answer with: its status and title. Codes are stable. */
export const PROBLEMS = {
  invalid_json: [400, "The body is not readable JSON"],
  unauthorized: [401, "A valid key is needed"],
  invalid_signature: [401, "The signature does not match"],
  forbidden: [403, "This key may not do that"],
  cross_site: [403, "The request came from another site"],
  not_found: [404, "Not found"],
  invalid_pairing_code: [404, "The pairing code is wrong, used or too old"],
  method_not_allowed: [405, "The route does not take this method"],
  already_exists: [409, "It already exists"],
  no_printer: [409, "The location has no printer"],
  wrong_state: [409, "Not possible in this state"],
  content_gone: [410, "The content is no longer kept"],
  too_large: [413, "The body is too large"],
  invalid_input: [422, "The input cannot be used"],
  unknown_printer: [422, "There is no such printer"],
  idempotency_mismatch: [422, "The Idempotency-Key was used with another request"],
  limit_reached: [422, "A limit was reached"],
  upgrade_required: [426, "This route is a WebSocket"],
  queue_full: [429, "The printer's queue is full"],
  too_many_tries: [429, "Too many tries"],
  internal: [500, "The relay failed"],
  not_configured: [503, "No admin token is set"],
  newer_format: [503, "The stored data is from a newer release"],
  unavailable: [503, "The relay is briefly unavailable"],
} as const;
type ProblemCode = keyof typeof PROBLEMS;

export const Problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.enum(Object.keys(PROBLEMS) as [ProblemCode]),
    detail: z.string(),
    errors: z.array(z.object({ path: z.string(), message: z.string() })).optional(),
  })
  .meta({ id: "Problem", description: "An RFC 9457 problem" });
export type Problem = z.infer<typeof Problem>;

export function problem(code: ProblemCode, detail: string, errors?: InputError[]): Answer {
  const [status, title] = PROBLEMS[code];
  const body: Problem = { type: `urn:tillwire:problem:${code}`, title, status, code, detail, errors };
  const headers: Record<string, string> = { "content-type": "application/problem+json" };
  if (code === "unauthorized") headers["www-authenticate"] = "Bearer";
  if (status === 429) headers["retry-after"] = "60";
  return { status, headers, body: JSON.stringify(body) };
}

export function invalid({ errors }: { errors: InputError[] }, code: ProblemCode = "invalid_input"): Answer {
  const [first] = errors;
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  return problem(code, `${first?.path ? `${first.path}: ` : ""}${first?.message}${more}`, errors);
}

export function notFound(thing: string, id: string | undefined): Answer {
  return problem("not_found", `There is no ${thing} "${id?.slice(0, 100)}".`);
}

/** For a body's `locations`. Gives nothing if all of them exist. */
export function refuseUnknownLocation(known: { has(id: string): boolean }, named: string[] = []): Answer | undefined {
  const at = named.findIndex((id) => !known.has(id));
  return at < 0 ? undefined : invalid(refuse(`locations[${at}]`, `There is no location "${named[at]}".`));
}
