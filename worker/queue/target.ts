import { DEFAULT_PROFILE_ID } from "../../shared/escpos/profiles.ts";
import type { Target } from "./encoding.ts";
import type { Ledger } from "./ledger.ts";
import { DRAWER_WINDOW } from "./limits.ts";
import { holdsLogo, logoImage } from "./logo.ts";
import { type Circumstances, noticesFor } from "./notices.ts";
import { profileOf } from "./printers.ts";
import type { Printer } from "./records.ts";

/** How a job is to be encoded if it goes to this printer at the time `at`. A preview may outlive the printer. */
export function targetFor(ledger: Ledger, printer: Printer | undefined, job: Circumstances, at: number): Target {
  const notices = noticesFor(ledger, job, at);
  const image = logoImage(ledger);
  return {
    profile: profileOf(printer ?? { profile: DEFAULT_PROFILE_ID, overrides: {} }),
    loadAsset: ledger.host.loadAsset,
    notices,
    mayOpenDrawer: notices.length === 0 && at - job.createdAt <= DRAWER_WINDOW,
    logo: image && { image, stored: printer !== undefined && holdsLogo(ledger, printer) },
  };
}
