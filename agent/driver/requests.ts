// All that the agent ever says to a printer on its own account.
import { command } from "../../shared/escpos/commands.ts";
import { QUESTIONS, type Question } from "../../shared/escpos/status.ts";

/** It waits its turn in the printer's buffer, so its reply proves that all before it is done. */
export const BARRIER: number[] = command("GS r", 1);
export const AUTOMATIC_STATUS_ON: number[] = command("GS a", 0x0f);
export const AUTOMATIC_STATUS_OFF: number[] = command("GS a", 0);
/** A till or a raw job may have switched the printer over to a customer display, where it ignores everything else. */
export const ENABLE_PRINTER: number[] = command("ESC =", 1);
export const RECOVER: number[] = command("DLE ENQ", 1);
/** Prints what is left of a torn slip's last line, drops its styles, and cuts it off. */
export const PART_SLIP: number[] = [
  ...ENABLE_PRINTER,
  ...command("LF"),
  ...command("ESC @"),
  ...command("ESC d", 6),
  ...command("GS V", 1),
];

export function question(name: Question): number[] {
  return command("DLE EOT", QUESTIONS[name]);
}

/** `id` is four printable characters. */
export function echoRequest(id: string): number[] {
  return [...command("GS ( H", 6), ...new TextEncoder().encode(`00${id}`)];
}
