import { DEFAULT_PROFILE_ID, type Profile, resolveProfile } from "../../shared/escpos/profiles.ts";
import { canPrint, type PrinterState, type Status } from "../../shared/protocol.ts";
import type { Ledger } from "./ledger.ts";
import type { Printer } from "./records.ts";

export function printersInOrder(ledger: Ledger): Printer[] {
  return ledger.printers.all().sort((a, b) => a.ordinal - b.ordinal);
}

/** The one chosen, or else the first one added that an agent still has. */
export function defaultPrinter(ledger: Ledger): Printer | undefined {
  const printers = printersInOrder(ledger);
  return ledger.printers.get(ledger.details.defaultPrinter) ?? printers.find(({ agent }) => agent) ?? printers[0];
}

export function profileOf({ profile, overrides }: Pick<Printer, "profile" | "overrides">): Profile {
  const resolved = resolveProfile(profile, overrides) ?? resolveProfile(DEFAULT_PROFILE_ID, overrides);
  if (!resolved) throw new Error("The default profile is missing");
  return resolved;
}

export function setPrinterState(
  ledger: Ledger,
  printer: Printer,
  state: PrinterState,
  at: number,
  changes: Partial<Printer> = {},
): void {
  const detail = changes.detail ?? null;
  if (state === printer.state) {
    ledger.printers.update(printer.id, { ...changes, detail });
    return;
  }
  const stoppedAt = canPrint(state) ? null : (printer.stoppedAt ?? at);
  ledger.printers.update(printer.id, { ...changes, detail, state, since: at, stoppedAt });
  ledger.events.add({
    type: `printer.${state}`,
    at,
    printer: printer.id,
    previous: printer.state,
    detail: detail ?? undefined,
  });
}

/** `at` is by the relay's clock. A status that says nothing new writes nothing. */
export function applyStatus(ledger: Ledger, printer: Printer, status: Status, at: number): void {
  const detail = status.detail ?? null;
  if (status.state === printer.state && detail === printer.detail && status.confirms === printer.confirms) return;
  setPrinterState(ledger, printer, status.state, at, { detail, confirms: status.confirms, statusSeq: status.seq });
}

/** Its line must be empty. */
export function dropPrinter(ledger: Ledger, id: string): void {
  ledger.printers.delete(id);
  for (const other of ledger.printers.all()) {
    if (other.fallback === id) ledger.printers.update(other.id, { fallback: null });
  }
}
