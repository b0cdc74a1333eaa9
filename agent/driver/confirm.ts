import type { Result } from "../../shared/protocol.ts";
import { HOUR, SECOND } from "../../shared/time.ts";
import { type Line, SILENT_AFTER_MS } from "./line.ts";

export type Ending = Pick<Result, "outcome" | "detail">;

/** Polls are stored like any bytes, so they come slowly when unanswered or unneeded, or they would fill the buffer. */
const POLL_MS = { asking: SECOND, sparing: 10 * SECOND };
const NUDGE_MS = 20 * SECOND;
const LOST_AFTER_QUIET_MS = 5 * SECOND;

const GIVE_UP_MS = { watching: 300 * SECOND, blind: 12 * HOUR };
/** Milliseconds a millimetre. Thermal printers do 50 to 300 mm/s, and impact printers about 15. */
const PACE = { slow: 100, hopeless: 1_000 };
const SMALLEST_BUFFER_BYTES = 4_096;

export interface Watch {
  /** The printer answers `DLE EOT`. */
  polls: boolean;
  /** A person's wish to recover from a cutter jam, which can be passed on only between commands. */
  recovery: { readonly recoveryWanted: boolean; passOnRecovery(): Promise<void> };
}

interface Barrier {
  /** The line's count of replies before the job, and how many the job asks for, the barrier's own included. */
  before: number;
  asked: number;
  /** The id that the printer must echo too. */
  echo: string | undefined;
  paperMm: number;
  bytes: number;
}

export const broken = (line: Line): Ending => uncertain(`The link to the printer broke during the job (${line.lost}).`);
const uncertain = (detail: string): Ending => ({ outcome: "uncertain", detail });

/**
 * Waits for the reply that proves a job done. A printer that is slow and one that lost the job in a power cycle look
 * alike, so after a while it is nudged with more requests. These cannot confirm a lost job, because that takes a reply
 * to every request made. They can expose one: the nudge is answered, and the count stays short.
 */
export async function confirm(line: Line, watch: Watch, barrier: Barrier): Promise<Ending> {
  const { clock } = line;
  const slowMs = barrier.paperMm * PACE.slow;
  const startedAt = clock.uptime();
  const answered = () => line.replies - barrier.before;
  let asked = barrier.asked;
  const complete = () => answered() >= asked && (barrier.echo === undefined || line.echoed === barrier.echo);
  /** Time in which the printer was not known to be stopped. */
  let ranMs = 0;
  let nudgeAtMs = NUDGE_MS + slowMs;
  let quiet = { replies: 0, sinceMs: 0 };
  let responsive = true;
  // A job that fills the buffer holds our polls back, so paper may have run out unseen.
  let blind = !watch.polls || barrier.bytes > SMALLEST_BUFFER_BYTES;

  for (;;) {
    const roundStart = clock.uptime();
    const wasStopped = line.stopped;
    const sparing = !responsive || (line.stopped && line.automatic === "heard");
    await line.until(() => complete() || watch.recovery.recoveryWanted, sparing ? POLL_MS.sparing : POLL_MS.asking);
    if (complete())
      return line.lastWithoutPaper > barrier.before ? confirmAfterReload(line, watch) : { outcome: "printed" };
    await watch.recovery.passOnRecovery();
    if (watch.polls) responsive = await line.poll();
    if (complete()) continue;
    if (line.lost) return broken(line);
    if (watch.polls && responsive) blind = false;
    if (!wasStopped && !line.stopped) ranMs += clock.uptime() - roundStart;

    if (quiet.replies !== answered() || !responsive) quiet = { replies: answered(), sinceMs: ranMs };
    if (answered() > barrier.asked && ranMs - quiet.sinceMs >= LOST_AFTER_QUIET_MS) {
      return uncertain("The printer never confirmed the job, though it answers again. It may have been switched off.");
    }
    if (ranMs >= (blind ? GIVE_UP_MS.blind : GIVE_UP_MS.watching + barrier.paperMm * PACE.hopeless)) {
      return uncertain("The printer took the job and never confirmed it.");
    }
    if (clock.uptime() - Math.max(startedAt, line.heardAt) > SILENT_AFTER_MS + slowMs) line.noteSilence();
    if (ranMs >= nudgeAtMs && responsive && answered() <= barrier.asked) {
      // One more than the job asked for, so that the replies cannot all be the job's.
      asked += barrier.asked + 1;
      nudgeAtMs = ranMs + NUDGE_MS;
      await line.request(barrier.asked + 1);
    }
  }
}

/**
 * One maker answers the barrier even with no paper, ahead of its turn, so it must be asked again after the reload. That
 * reply speaks for the job only if the printer was on throughout.
 */
async function confirmAfterReload(line: Line, watch: Watch): Promise<Ending> {
  const forgotten = uncertain("The printer stopped answering while it had no paper. It may have been switched off.");
  if (!watch.polls) line.note({ state: "paper_out" });
  const first = line.replies + 1;
  let asked = line.replies;
  const proven = () => line.replies >= Math.max(first, asked) && line.lastWithoutPaper < line.replies;
  let unansweredMs = 0;
  while (!proven()) {
    if (watch.polls && !(await line.poll())) return line.lost ? broken(line) : forgotten;
    if (line.replies >= asked && (!watch.polls || !line.stopped)) {
      asked = line.replies + 1;
      unansweredMs = 0;
      await line.request(1);
    }
    await watch.recovery.passOnRecovery();
    if (await line.until(proven, POLL_MS.asking)) break;
    if (line.lost) return broken(line);
    if (!watch.polls || !line.stopped) unansweredMs += POLL_MS.asking;
    if (unansweredMs > GIVE_UP_MS.watching) return forgotten;
  }
  return { outcome: "printed" };
}

/**
 * Waits, for hours if need be, until the printer says that it is running, which also shows that it has every byte so far.
 * Gives false if the link broke, or if a printer that has not said it stopped stays silent for `patienceMs`.
 */
export async function awaitRunning(line: Line, watch: Watch, patienceMs: number = GIVE_UP_MS.blind): Promise<boolean> {
  const startedAt = line.clock.uptime();
  for (;;) {
    await watch.recovery.passOnRecovery();
    const responsive = await line.poll();
    if (responsive && !line.stopped) return true;
    const silentMs = line.clock.uptime() - Math.max(startedAt, line.heardAt);
    if (line.lost || (!line.stopped && silentMs >= patienceMs)) return false;
    if (silentMs > SILENT_AFTER_MS) line.noteSilence();
    const { heardAt } = line;
    await line.until(
      () => line.heardAt > heardAt || watch.recovery.recoveryWanted,
      responsive ? POLL_MS.asking : POLL_MS.sparing,
    );
  }
}
