// The location's logo, and keeping a copy of it in a printer's own memory.

import { DAY } from "../../shared/time.ts";
import type { Setting } from "../storage/settings.ts";
import { type Job, jobId } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { profileOf } from "./printers.ts";
import type { Printer } from "./records.ts";

interface LogoDetails {
  hash: string;
  format: string;
  width: number;
  height: number;
}

export const LOGO: Setting<LogoDetails | null> = { id: "logo", initial: null };

/** The manual's advice: writing the flash more often wears it out. */
const MAX_WRITES_A_DAY = 10;

const images = new WeakMap<LogoDetails, Uint8Array>();

/** The same array each time, so that the encoder can keep its dithered copy. */
export function logoImage(ledger: Ledger): Uint8Array | undefined {
  const details = ledger.settings.get(LOGO);
  if (!details) return undefined;
  const image = images.get(details) ?? ledger.host.sql.run<{ image: Uint8Array }>("SELECT image FROM logo")[0]?.image;
  if (image) images.set(details, image);
  return image;
}

export function setLogo(ledger: Ledger, logo: { details: LogoDetails; image: Uint8Array } | null): void {
  ledger.settings.set(LOGO, logo?.details ?? null);
  if (logo) ledger.host.sql.run("INSERT OR REPLACE INTO logo VALUES (1, ?)", logo.image);
  else ledger.host.sql.run("DELETE FROM logo");
}

/** Names what the printer's memory should hold, if anything. */
function wantedKey(ledger: Ledger, printer: Printer): string | undefined {
  const logo = printer.storeLogo && ledger.settings.get(LOGO);
  return logo ? `${logo.hash}/${profileOf(printer).width}` : undefined;
}

/** Until this holds, receipts carry the logo themselves. */
export function holdsLogo(ledger: Ledger, printer: Printer): boolean {
  return printer.storedLogo?.written === true && printer.storedLogo.key === wantedKey(ledger, printer);
}

const recentWrites = (ledger: Ledger, printer: Printer): number[] =>
  printer.logoWrites.filter((at) => at > ledger.host.now() - DAY);

export function needsLogoWrite(ledger: Ledger, printer: Printer): boolean {
  const key = wantedKey(ledger, printer);
  return (
    key !== undefined && key !== printer.storedLogo?.key && recentWrites(ledger, printer).length < MAX_WRITES_A_DAY
  );
}

export function noteLogoQueued(ledger: Ledger, printer: Printer, job: Job): void {
  ledger.printers.update(printer.id, {
    storedLogo: { key: wantedKey(ledger, printer) ?? "", job: jobId(job), written: false },
    logoWrites: [...recentWrites(ledger, printer), ledger.host.now()],
  });
}

export function noteLogoWritten(ledger: Ledger, job: Job): void {
  const stored = ledger.printers.get(job.printer)?.storedLogo;
  if (stored?.job === jobId(job)) ledger.printers.update(job.printer, { storedLogo: { ...stored, written: true } });
}
