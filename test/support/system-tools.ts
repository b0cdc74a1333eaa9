// Real programs from the system, each run on loopback from a temporary folder and ended with its test.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, type TestContext, vi } from "vitest";
import { scratchFolder } from "./command.ts";
import { freePort } from "./ports.ts";

export function needs(context: TestContext, ...programs: string[]): void {
  const missing = programs.find((name) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status !== 0);
  context.skip(missing !== undefined, `${missing} is not installed`);
}

/** Removed when the test ends. */
export function testFolder(): string {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  return path;
}

async function endProcess(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill()) await once(child, "exit");
}

function background(program: string, ...args: string[]): ChildProcess {
  const child = spawn(program, args, { stdio: "ignore" });
  onTestFinished(() => endProcess(child));
  return child;
}

/** A self-signed certificate for 127.0.0.1. */
export function makeCertificate() {
  const folder = testFolder();
  const [keyFile, file] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const kind = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test".split(" ");
  const names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", keyFile, "-out", file];
  execFileSync("openssl", [...kind, ...names], { stdio: "ignore" });
  return { key: readFileSync(keyFile), cert: readFileSync(file), file };
}

/** A character device at `path` whose other end is a socket, such as `TCP:127.0.0.1:9100`. Gives its unplugging. */
export async function plugDevice(path: string, farEnd: string): Promise<() => Promise<void>> {
  const socat = background("socat", `PTY,link=${path},raw,echo=0`, `${farEnd},nonblock`);
  await expect.poll(() => existsSync(path)).toBe(true);
  return async () => {
    await endProcess(socat);
    rmSync(path, { force: true });
  };
}

/** A CUPS server of the test's own, which CUPS_SERVER then names, with one raw queue that prints to a TCP port. */
export async function startCups(queue: string, printerPort: number) {
  const folder = testFolder();
  // Run by root, CUPS starts its backends as `lp`.
  chmodSync(folder, 0o755);
  const socket = join(folder, "cups.sock");
  const folders = ["ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir"].map((name) => {
    mkdirSync(join(folder, name));
    return `${name} ${join(folder, name)}`;
  });
  const logs = ["AccessLog", "ErrorLog", "PageLog", "Printcap"].map((name) => `${name} ${join(folder, name)}`);
  const [files, settings] = [join(folder, "files.conf"), join(folder, "cupsd.conf")];
  writeFileSync(files, [...folders, ...logs, ""].join("\n"));
  const policy = "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>";
  writeFileSync(settings, `Listen ${socket}\nBrowsing No\nWebInterface No\n${policy}\n`);
  background("cupsd", "-f", "-c", settings, "-s", files);
  await expect.poll(() => existsSync(socket)).toBe(true);
  vi.stubEnv("CUPS_SERVER", socket);
  onTestFinished(() => void vi.unstubAllEnvs());
  const admin = (program: string, ...args: string[]) =>
    execFileSync(program, ["-h", socket, ...args], { stdio: "pipe" });
  admin("lpadmin", "-p", queue, "-E", "-v", `socket://127.0.0.1:${printerPort}/?snmp=false&waiteof=false`);
  return { socket, admin };
}

/** tinyproxy, which asks for the user `till` and this password. */
export async function startProxy(password: string) {
  const folder = testFolder();
  const port = await freePort();
  const [settings, logFile] = [join(folder, "proxy.conf"), join(folder, "proxy.log")];
  writeFileSync(settings, `Port ${port}\nListen 127.0.0.1\nLogFile "${logFile}"\nBasicAuth till ${password}\n`);
  background("tinyproxy", "-d", "-c", settings);
  const log = () => (existsSync(logFile) ? readFileSync(logFile, "utf8") : "");
  await expect.poll(log).toContain("Accepting connections");
  return { port, url: `http://till:${password}@127.0.0.1:${port}`, log };
}
