import { spawn } from "node:child_process";

interface ToolResult {
  ok: boolean;
  /** The program is not installed. */
  missing: boolean;
  output: string;
  /** The last thing it said on standard error, or why it did not run. */
  complaint: string;
}

interface ToolOptions {
  input?: Uint8Array | string;
  timeoutMs?: number;
  cwd?: string;
}

/** Runs one of the system's programs, with no shell in between. Never rejects. */
export function runTool([program = "", ...args]: string[], options: ToolOptions = {}): Promise<ToolResult> {
  const { input, timeoutMs = 5000, cwd } = options;
  return new Promise((resolve) => {
    const child = spawn(program, args, { cwd, windowsHide: true });
    let output = "";
    let errors = "";
    const finish = (ok: boolean, complaint: string, missing = false) => {
      clearTimeout(timer);
      resolve({ ok, missing, output, complaint });
    };
    const timer = setTimeout(() => {
      child.kill("SIGKILL");
      finish(false, `${program} did not answer in time`);
    }, timeoutMs);
    child.stdout.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text) => {
      errors += text;
    });
    child.on("error", (error: NodeJS.ErrnoException) => {
      const missing = error.code === "ENOENT";
      finish(false, missing ? `${program} is not installed` : error.message, missing);
    });
    child.on("close", (code) => finish(code === 0, errors.trim().split(/\r?\n/).at(-1) || `${program} failed`));
    // A program that exits without reading its input is judged by its exit code.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** The command that runs a PowerShell script. Encoded, it needs no quoting, and no execution policy applies. */
export function powerShell(script: string): string[] {
  const whole = `$ErrorActionPreference = 'Stop'; $ProgressPreference = 'SilentlyContinue'
try { [Console]::OutputEncoding = New-Object Text.UTF8Encoding } catch {}
try {
${script}
} catch { [Console]::Error.WriteLine($_.Exception.Message); exit 1 }`;
  const encoded = Buffer.from(whole, "utf16le").toString("base64");
  return ["powershell.exe", "-NoProfile", "-NonInteractive", "-EncodedCommand", encoded];
}
