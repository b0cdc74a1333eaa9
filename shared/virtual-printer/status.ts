// The printer's replies, from the manual's tables.

export type PaperLevel = "ok" | "low" | "out";
/** `overheated` passes by itself, `cutter` needs `DLE ENQ`, and `fatal` needs the power turned off. */
export type PrinterError = "cutter" | "overheated" | "fatal";

export interface Condition {
  paper: PaperLevel;
  coverOpen: boolean;
  error: PrinterError | undefined;
  /** Pin 3 of the drawer's connector is high. */
  drawerOpen: boolean;
  /** The paper has ended, or is low while `ESC c 4` stops at that. */
  paperStop: boolean;
}

export const XON = 0x11;
export const XOFF = 0x13;

const bits = (set: boolean, mask: number) => (set ? mask : 0);

export function isOffline({ coverOpen, error, paperStop }: Condition): boolean {
  return coverOpen || paperStop || error !== undefined;
}

function errorBits({ error }: Condition): number {
  return bits(error === "cutter", 0x08) | bits(error === "fatal", 0x20) | bits(error === "overheated", 0x40);
}

/** The reply to `DLE EOT n`. */
export function realtimeStatus(condition: Condition, n: number): number {
  const { paper, coverOpen, error, drawerOpen, paperStop } = condition;
  if (n === 1) return 0x12 | bits(drawerOpen, 0x04) | bits(isOffline(condition), 0x08);
  if (n === 2) return 0x12 | bits(coverOpen, 0x04) | bits(paperStop, 0x20) | bits(error !== undefined, 0x40);
  if (n === 3) return 0x12 | errorBits(condition);
  return 0x12 | bits(paper !== "ok", 0x0c) | bits(paper === "out", 0x60);
}

/** The reply to `GS r`. */
export function queuedStatus({ paper, drawerOpen }: Condition, of: "paper" | "drawer"): number {
  return of === "drawer" ? bits(drawerOpen, 0x01) : bits(paper !== "ok", 0x03) | bits(paper === "out", 0x0c);
}

export function automaticStatus(condition: Condition): number[] {
  const { drawerOpen, coverOpen } = condition;
  const first = 0x10 | bits(drawerOpen, 0x04) | bits(isOffline(condition), 0x08) | bits(coverOpen, 0x20);
  return [first, errorBits(condition), queuedStatus(condition, "paper"), 0];
}

/** Which of `GS a`'s items differ. The manual leaves bit 1 undefined; on an Epson it is going offline. */
export function changedItems(before: Condition, now: Condition): number {
  return (
    bits(before.drawerOpen !== now.drawerOpen, 0x01) |
    bits(isOffline(before) !== isOffline(now) || before.coverOpen !== now.coverOpen, 0x02) |
    bits(before.error !== now.error, 0x04) |
    bits(before.paper !== now.paper, 0x08)
  );
}
