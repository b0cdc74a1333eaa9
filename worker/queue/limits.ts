import { DAY, MINUTE } from "../../shared/time.ts";

export const MAX_QUEUED = 10_000;
export const MAX_LOCATION_PRINTERS = 100;
/** The platform's rows hold 2 MB. */
export const MAX_DOCUMENT_BYTES = 1_900_000;
/** Jobs handled in one step of expiry, hand-over or clean-up. More follow at once, in a step of their own. */
export const BATCH = 200;

export const DEFAULT_EXPIRY: number = DAY;
export const DRAWER_WINDOW: number = MINUTE;
export const LATE_AFTER: number = 10 * MINUTE;
/** How long an agent may be offline before its job in hand is called uncertain. Longer than a reboot. */
export const AGENT_GRACE: number = 2 * MINUTE;
export const KEEP_CONTENT: number = 7 * DAY;
export const KEEP_RECORDS: number = 30 * DAY;
