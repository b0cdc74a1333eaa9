import { quoteForPowerShell } from "../../shared/shell-quote.ts";
import { powerShell, runTool } from "../system/tool.ts";
import type { Spooler } from "./spooler.ts";

/** The RAW data type passes through whichever driver the printer has, so the till keeps printing as before. */
const RAW_JOB = `
using System;
using System.ComponentModel;
using System.Runtime.InteropServices;
public static class RawJob {
  [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode)]
  struct Document { public string Name; public string OutputFile; public string DataType; }
  const string Dll = "winspool.drv";
  [DllImport(Dll, SetLastError = true, CharSet = CharSet.Unicode)]
  static extern bool OpenPrinterW(string name, out IntPtr printer, IntPtr defaults);
  [DllImport(Dll, SetLastError = true)] static extern int StartDocPrinterW(IntPtr printer, int level, ref Document d);
  [DllImport(Dll, SetLastError = true)] static extern bool StartPagePrinter(IntPtr printer);
  [DllImport(Dll, SetLastError = true)] static extern bool WritePrinter(IntPtr printer, byte[] b, int n, out int done);
  [DllImport(Dll, SetLastError = true)] static extern bool EndPagePrinter(IntPtr printer);
  [DllImport(Dll, SetLastError = true)] static extern bool EndDocPrinter(IntPtr printer);
  [DllImport(Dll)] static extern bool ClosePrinter(IntPtr printer);
  static void Check(bool ok) { if (!ok) throw new Win32Exception(); }
  public static void Submit(string queue, byte[] bytes) {
    IntPtr printer;
    int done;
    Check(OpenPrinterW(queue, out printer, IntPtr.Zero));
    try {
      Document document = new Document { Name = "Tillwire", DataType = "RAW" };
      Check(StartDocPrinterW(printer, 1, ref document) != 0);
      Check(StartPagePrinter(printer));
      Check(WritePrinter(printer, bytes, bytes.Length, out done) && done == bytes.Length);
      Check(EndPagePrinter(printer));
      Check(EndDocPrinter(printer));
    } finally { ClosePrinter(printer); }
  }
}`;

const LIST = 'Get-CimInstance Win32_Printer | ForEach-Object { "$($_.WorkOffline) $($_.Name)" }';
/** Starting PowerShell takes about a second, and an idle printer is checked more often than that is worth. */
const LIST_KEPT_MS = 30_000;

let listed: { at: number; queues: { name: string; offline: boolean }[] } | undefined;

async function list(): Promise<{ name: string; offline: boolean }[]> {
  if (!listed || performance.now() - listed.at > LIST_KEPT_MS) {
    const { ok, output } = await runTool(powerShell(LIST), { timeoutMs: 15_000 });
    if (!ok) return listed?.queues ?? [];
    const lines = [...output.matchAll(/^(True|False) (.+)$/gm)];
    const queues = lines.map(([, offline, name = ""]) => ({ name, offline: offline === "True" }));
    listed = { at: performance.now(), queues };
  }
  return listed.queues;
}

export const windowsSpooler: Spooler = {
  queues: async () => (await list()).map(({ name }) => name),

  async obstacle(queue) {
    const found = (await list()).find(({ name }) => name.toLowerCase() === queue.toLowerCase());
    if (!found) return `"Printers & scanners" in Windows Settings shows no printer "${queue}".`;
    return found.offline ? `Windows shows "${queue}" as offline. Check its power and its cable.` : undefined;
  },

  async submit(queue, bytes) {
    const script = `Add-Type -TypeDefinition ${quoteForPowerShell(RAW_JOB)}
[RawJob]::Submit(${quoteForPowerShell(queue)}, [Convert]::FromBase64String([Console]::In.ReadToEnd()))`;
    const input = Buffer.from(bytes).toString("base64");
    return (await runTool(powerShell(script), { input, timeoutMs: 60_000 })).ok;
  },
};
