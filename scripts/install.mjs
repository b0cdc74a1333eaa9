// Lets `npm start` and `npm test` be the first command on a fresh clone.
// Plain JavaScript: it runs on the system's Node, before the project's own is installed.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  const install = [process.env.npm_execpath, "install", "--include=dev", "--loglevel=error"];
  process.exit(spawnSync(process.execPath, install, { stdio: "inherit" }).status ?? 1);
}
