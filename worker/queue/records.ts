// Agents and printers as the relay stores them. Records are JSON, so a new field needs a default for old ones.
import type { ProfileOverrides } from "../../shared/escpos/profiles.ts";
import type { Claim, PrinterState } from "../../shared/protocol.ts";

export interface Agent {
  id: string;
  name: string;
  tokenHash: string;
  pairedAt: number;
  online: boolean;
  /** When it went online or offline. */
  since: number;
  /** As of the last time it connected or went offline: heartbeats are not stored. */
  lastContactAt: number | null;
  version: string | null;
  platform: string | null;
  /** The process that said hello last. */
  run: string | null;
  /** That hello's time by the agent's clock, which tells a repeat of it from a new one. */
  helloAt?: number;
  /** It is stopping, and gets no more jobs until its next hello. */
  leaving?: boolean;
  /** Added to the agent's clock, this gives the relay's. */
  clockOffset: number;
  /** The printers set up on its machine. A status is kept up to date here only while another agent has the printer. */
  claims: Claim[];
  /** Claims that were deleted in the relay. */
  dismissed: Pick<Claim, "id" | "addedAt">[];
}

export interface Printer {
  id: string;
  name: string;
  /** The order in which printers were added. */
  ordinal: number;
  agent: string | null;
  address: string;
  /** The claim's `addedAt`. */
  addedAt: number;
  profile: string;
  overrides: ProfileOverrides;
  /** A person changed its settings in the relay, so it is kept even when its agent drops it. */
  edited: boolean;
  state: PrinterState;
  detail: string | null;
  since: number;
  /** Since when it has been unable to print, through whatever states. */
  stoppedAt: number | null;
  confirms: boolean;
  statusSeq: number;
  fallback: string | null;
  fallbackAfterSeconds: number;
  storeLogo: boolean;
  /** Which logo, at which width, was last queued for its memory, and whether it got there. */
  storedLogo: { key: string; job: string; written: boolean } | null;
  /** When its flash was written in the last day. */
  logoWrites: number[];
}
