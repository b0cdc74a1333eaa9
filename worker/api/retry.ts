const TRIES = 3;

/** Whether a call to an object failed for a passing cause, such as a deploy. */
export function isPassing(error: unknown): error is { retryable?: boolean; overloaded?: boolean } {
  return error instanceof Error && ("retryable" in error || "overloaded" in error);
}

/** `call` must get a fresh stub each time: one that has failed stays broken. */
export async function withRetries<T>(call: (repeated: boolean) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call(attempt > 1);
    } catch (error) {
      if (attempt === TRIES || !isPassing(error) || !error.retryable || error.overloaded) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100 * attempt * (1 + Math.random())));
    }
  }
}
