import { signal } from "@preact/signals";
import type { Problem } from "../../api/problem.ts";
import type { SessionView } from "../../api/schemas.ts";

/** `undefined` until the relay has said whether the cookie is good, and `null` when it is not. */
export const session = signal<SessionView | null | undefined>(undefined);

/** Rises whenever what is on the screen may be out of date. Whatever was read from the relay is then read again. */
export const revision = signal(0);

export function refresh(): void {
  revision.value = revision.peek() + 1;
}

/** A refusal by the relay. Its status is 0 when no answer came. */
export class Failure extends Error {
  readonly status: number;
  readonly errors: NonNullable<Problem["errors"]>;

  constructor(message: string, status = 0, errors: Problem["errors"] = []) {
    super(message);
    this.status = status;
    this.errors = errors;
  }
}

export function asFailure(error: unknown): Failure {
  return error instanceof Failure ? error : new Failure(error instanceof Error ? error.message : String(error));
}

/** Longer than the longest `?wait`. */
const PATIENCE_MS = 40_000;

/** A string or a file is sent as it is, and any other body as JSON. */
export async function request(method: string, path: string, body?: unknown, token?: string): Promise<Response> {
  const asIs = body === undefined || typeof body === "string" || body instanceof Blob;
  const response = await fetch(path, {
    method,
    headers: token ? { authorization: `Bearer ${token}` } : {},
    body: asIs ? body : JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new Failure("The relay did not answer. Check this device's connection.");
  });
  if (response.ok) return response;
  if (response.status === 401 && !token) session.value = null;
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  const message = problem.detail ?? `The relay answered with status ${response.status}.`;
  throw new Failure(message, response.status, problem.errors);
}

export async function read<T>(path: string): Promise<T> {
  return (await request("GET", path)).json();
}

export async function change<T>(method: string, path: string, body?: unknown): Promise<T> {
  try {
    const response = await request(method, path, body);
    return response.status === 204 ? (undefined as T) : await response.json();
  } finally {
    // A refusal, too, often means that the screen was behind.
    refresh();
  }
}

export function locationPath({ id }: { id: string }): string {
  return `/v1/locations/${id}`;
}
