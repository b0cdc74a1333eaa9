import { vi } from "vitest";

/** Gives the first value of `look` that is truthy. */
export const until = <T>(look: () => T | Promise<T>) => vi.waitUntil(look, { timeout: 30_000, interval: 5 });
