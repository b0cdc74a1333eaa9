import { win32 } from "node:path";
import { quoteForPowerShell as ps } from "../../shared/shell-quote.ts";
import { powerShell } from "../system/tool.ts";
import { LAUNCHER } from "./launcher.ts";
import type { ServicePlan, ServiceSpec } from "./plan.ts";

const TASK = "Tillwire agent";

/** A backslash before the closing quote would escape it. */
const quoteArgument = (word: string) => `"${word.replace(/\\+$/, "$&$&")}"`;

/**
 * A scheduled task, since Node cannot be a Windows service without a native wrapper. S4U runs it as the user with
 * nobody logged in and no stored password. The scheduler does not restart a program that crashed, so a trigger
 * fires each minute, and is ignored while the agent runs.
 */
export function windowsPlan({ node, program, folder, user }: ServiceSpec, localAppData: string): ServicePlan {
  const argument = [program, "service", "run", "--data", folder].map(quoteArgument).join(" ");
  const stop = `Get-ScheduledTask | Where-Object TaskName -eq ${ps(TASK)} | ForEach-Object {
  $_ | Stop-ScheduledTask
  $_ | Unregister-ScheduledTask -Confirm:$false
}`;
  const start = `${stop}
$action = New-ScheduledTaskAction -Execute ${ps(node)} -Argument ${ps(argument)}
$boot = New-ScheduledTaskTrigger -AtStartup
$again = New-ScheduledTaskTrigger -Once -At (Get-Date) -RepetitionInterval (New-TimeSpan -Minutes 1)
$principal = New-ScheduledTaskPrincipal -UserId ${ps(user)} -LogonType S4U
$settings = New-ScheduledTaskSettingsSet -MultipleInstances IgnoreNew -ExecutionTimeLimit ([TimeSpan]::Zero) -AllowStartIfOnBatteries -DontStopIfGoingOnBatteries -StartWhenAvailable -Priority 5
Register-ScheduledTask -TaskName ${ps(TASK)} -Action $action -Trigger $boot, $again -Principal $principal -Settings $settings | Start-ScheduledTask`;
  // A batch file is read in the console's code page, so a path with the user's name is spelled by its variable.
  const inBatch = (path: string) => path.replaceAll("%", "%%").replace(localAppData, "%LOCALAPPDATA%");
  const batch = [
    "@echo off",
    "setlocal",
    `set "TILLWIRE_DATA=${inBatch(folder)}"`,
    `set "TILLWIRE_COMMAND=${LAUNCHER}"`,
    `"${inBatch(node)}" "${inBatch(program)}" %*`,
  ];
  // This folder is on every user's PATH.
  const path = win32.join(localAppData, "Microsoft", "WindowsApps", `${LAUNCHER}.cmd`);
  return {
    files: [{ path, content: `${batch.join("\r\n")}\r\n`, mode: "755" }],
    start: [elevated(start)],
    stop: [elevated(stop)],
    check: ["schtasks.exe", "/Query", "/TN", TASK],
  };
}

/** Windows asks "Do you want to allow this app to make changes?" */
function elevated(script: string): string[] {
  const [program = "", ...args] = powerShell(script);
  return powerShell(`$task = Start-Process ${program} -Verb RunAs -WindowStyle Hidden -Wait -PassThru -ArgumentList ${ps(args.join(" "))}
if ($task.ExitCode -ne 0) { throw 'Task Scheduler refused the change.' }`);
}
