import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { attempt } from "../system/attempt.ts";
import { SYSTEM_ROOT } from "../system/root.ts";
import { powerShell, runTool } from "../system/tool.ts";

/** Read from the system's lists, so that `serialport` need not be installed to look. */
export async function serialPorts(): Promise<string[]> {
  if (process.platform === "win32") {
    return (await runTool(powerShell("[IO.Ports.SerialPort]::GetPortNames()"))).output.match(/COM\d+/g) ?? [];
  }
  if (process.platform === "darwin") return devices("/dev", /^cu\.(?!Bluetooth|debug|wlan)/);
  // A name under by-id stays the same when the adapter is plugged in again, where ttyUSB0 may become ttyUSB1.
  const stable = devices("/dev/serial/by-id", /./);
  const adapters = stable.length > 0 ? stable : devices("/dev", /^tty(USB|ACM)\d+$/);
  return [...adapters, ...devices("/dev", /^ttyS\d+$/).filter(hasUart)];
}

function devices(folder: string, pattern: RegExp): string[] {
  const names = attempt(() => readdirSync(SYSTEM_ROOT + folder)) ?? [];
  return names.filter((name) => pattern.test(name)).map((name) => `${SYSTEM_ROOT}${folder}/${name}`);
}

/** Linux lists `ttyS0` to `ttyS31` whether or not the computer has such sockets. */
function hasUart(path: string): boolean {
  return Number(attempt(() => readFileSync(`${SYSTEM_ROOT}/sys/class/tty/${basename(path)}/type`, "utf8"))) > 0;
}
