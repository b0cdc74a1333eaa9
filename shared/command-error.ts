/** A failure that the person at the terminal can mend. It is shown as its message alone, with no stack. */
export class CommandError extends Error {}

/** Node's `parseArgs` refused the flags. */
export function isAboutFlags(error: unknown): error is Error {
  return error instanceof Error && "code" in error && String(error.code).startsWith("ERR_PARSE_ARGS");
}
