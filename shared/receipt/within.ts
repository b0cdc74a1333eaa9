import type { Refusal } from "../refusal.ts";

/** The same refusal, as seen from outside the thing at `path`. */
export function within(path: string, { errors }: Refusal): Refusal {
  return {
    ok: false,
    errors: errors.map((error) => ({ ...error, path: error.path ? `${path}.${error.path}` : path })),
  };
}
