import { CommandError } from "../shared/command-error.ts";

export function readPort(value: string): number {
  if (!/^\d{1,5}$/.test(value) || Number(value) > 65_535) {
    throw new CommandError(`--port takes a number from 0 to 65535, not "${value}".`);
  }
  return Number(value);
}

/** Resolves on Ctrl-C, or when the process is told to end. Call it first, so that a signal during start-up is caught too. */
export function askedToStop(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve(undefined));
  });
}

/** Hands over each key, one after the other, and resolves on `q` or Ctrl-C. `process.stdin.destroy()` ends it. */
export function readKeys(press: (key: string) => Promise<void>): Promise<undefined> {
  return new Promise((quit) => {
    if (process.stdin.isTTY) process.stdin.setRawMode(true);
    let pressed = Promise.resolve();
    process.stdin.setEncoding("utf8").on("data", (keys: string) => {
      for (const key of keys) {
        // Raw mode turns Ctrl-C into a key.
        pressed = pressed.then(() => (key === "q" || key === "\x03" ? quit(undefined) : press(key)));
      }
    });
  });
}
