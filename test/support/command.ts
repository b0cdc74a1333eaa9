// The built `tillwire` command, as a real process.
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const TILLWIRE = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** The path without the project's own programs, which npm puts first. */
export const SYSTEM_PATH = (process.env.PATH ?? "")
  .split(delimiter)
  .filter((folder) => !folder.includes("node_modules"));

/** The Node that users have. */
export const SYSTEM_NODE =
  SYSTEM_PATH.map((folder) => join(folder, "node")).find((file) => existsSync(file)) ?? process.execPath;

export interface Running {
  child: ChildProcess;
  /** Standard output and standard error so far. */
  output(): string;
  /** Rejects if the process ends first. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
  exited: Promise<number | null>;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

export function launch(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Running {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const watchers = new Set<() => void>();
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      for (const watcher of watchers) watcher();
    });
  }
  const exited = new Promise<number | null>((resolve) => child.on("close", resolve));
  return {
    child,
    exited,
    output: () => output,
    waitFor: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output);
          if (match && watchers.delete(look)) resolve(match);
        };
        watchers.add(look);
        look();
        void exited.then(() => reject(new Error(`It ended before printing ${pattern}:\n${output}`)));
      }),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}

export const startCommand = (args: string[], env?: NodeJS.ProcessEnv) => launch(SYSTEM_NODE, [TILLWIRE, ...args], env);

export async function runCommand(args: string[], env?: NodeJS.ProcessEnv) {
  const running = startCommand(args, env);
  return { code: await running.exited, output: running.output() };
}

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "tillwire-test-"));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}
