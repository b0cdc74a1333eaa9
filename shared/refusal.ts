/** One reason why input cannot be used. `path` says where, as in `receipt[2].data`. */
export interface InputError {
  path: string;
  message: string;
}

/** The expected failure of anything that reads a user's input. */
export interface Refusal {
  ok: false;
  errors: InputError[];
}

export function refuse(path: string, message: string): Refusal {
  return { ok: false, errors: [{ path, message }] };
}
