import type { Profile } from "../escpos/profiles.ts";

export interface Clock {
  /** Runs `run` later, and gives a way to cancel it. */
  after(ms: number, run: () => void): () => void;
}

/** The ways in which real printers differ from the manual's. */
export interface Quirks {
  /** False: it ignores `GS a`. With `gsR` false too, it has only `DLE EOT`. */
  asb?: boolean;
  /** Sends automatic status again at this interval, changed or not. */
  repeatAsbMs?: number;
  /** False: it never answers `GS r`. */
  gsR?: boolean;
  /** It answers `GS ( H`. The profile says so by default. */
  echoesId?: boolean;
  /** Out of paper, it answers `GS r 1` with `0F` ahead of what it has yet to print. */
  answersWhenOut?: boolean;
  /** It sends nothing at all. */
  silent?: boolean;
  /** Sends XOFF when it stops or fills, even inside a status frame, and XON when it can go on. */
  xonXoff?: boolean;
  /** Real-time commands wait while it is printing or its buffer is full. */
  holdsRealtime?: boolean;
  /** A second client is refused, or with `wait` is connected but not read until the first has gone. */
  oneClient?: boolean | "wait";
  /** Drops a connection that has sent nothing for this long, unless the printer is at work. */
  idleResetMs?: number;
}

export interface PrinterOptions {
  clock: Clock;
  profile?: Profile | undefined;
  /** The receive buffer: 4,096 by default. */
  bufferBytes?: number | undefined;
  /** Millimetres a second. By default printing takes no time. */
  speed?: number | undefined;
  quirks?: Quirks | undefined;
  /** How many slips, pulses and beeps to remember, and how many kilobytes received. All, by default. */
  keep?: number | undefined;
}
