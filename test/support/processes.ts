import { execFileSync } from "node:child_process";

/** Zombies have ended: they only wait for a parent to notice. */
function living(): { pid: number; parent: number }[] {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function descendants(root: number | undefined, all = living()): number[] {
  return all.filter(({ parent }) => parent === root).flatMap(({ pid }) => [pid, ...descendants(pid, all)]);
}

export const isAlive = (pid: number) => living().some((process) => process.pid === pid);
