import { canPrint } from "../../shared/protocol.ts";
import { MINUTE, SECOND } from "../../shared/time.ts";
import type { LocationView } from "../api/schemas.ts";
import { logError } from "../log.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import type { Ledger } from "../queue/ledger.ts";
import type { Setting } from "../storage/settings.ts";
import type { Duty } from "./duty.ts";
import { locationView } from "./views.ts";

/** What the Directory is known to hold. It is stored, so that a report lost in a crash is made again. */
const REPORTED: Setting<LocationView | null> = { id: "reported", initial: null };

/** A stopped printer's backlog grows with every order, and is reported no more often than this. */
const BACKLOG_PAUSE = 5 * SECOND;

const withoutBacklog = (view: LocationView | null): string =>
  JSON.stringify(view, (key, value) => (key === "waiting" ? 0 : value));

/** Keeps the Directory's overview of this location true, while it hears nothing of ordinary jobs. */
export class HealthReport implements Duty {
  readonly #ledger: Ledger;
  readonly #send: (view: LocationView) => Promise<void>;
  readonly #wake: () => void;
  #sending: Promise<void> | undefined;
  #sentAt = 0;
  #failures = 0;
  #dueAt = Infinity;
  #closed = false;

  constructor(ledger: Ledger, send: (view: LocationView) => Promise<void>, wake: () => void) {
    this.#ledger = ledger;
    this.#send = send;
    this.#wake = wake;
  }

  changed(events: LocationEvent[]): void {
    const { printers, jobs, settings } = this.#ledger;
    const routine =
      events.length > 0 &&
      events.every(({ type }) => type.startsWith("job.")) &&
      printers.all().every(({ state }) => canPrint(state)) &&
      jobs.undecidedCount() === settings.get(REPORTED)?.uncertain;
    if (!routine) void this.run();
  }

  dueAt(): number {
    return this.#dueAt;
  }

  close(): void {
    this.#closed = true;
  }

  /** Resolves once the Directory has been told all that is urgent, or could not be. */
  async run(): Promise<void> {
    if (this.#sending) return this.#sending;
    const now = this.#ledger.host.now();
    const view = locationView(this.#ledger);
    const reported = this.#ledger.settings.get(REPORTED);
    if (JSON.stringify(view) === JSON.stringify(reported)) {
      this.#dueAt = Infinity;
      return;
    }
    const urgent = withoutBacklog(view) !== withoutBacklog(reported);
    const pause = this.#failures > 0 ? Math.min(MINUTE, SECOND * 2 ** this.#failures) : urgent ? 0 : BACKLOG_PAUSE;
    this.#dueAt = this.#sentAt + pause;
    if (now < this.#dueAt) return;
    this.#sentAt = now;
    // Should the object die while it waits for the answer, the alarm brings it back.
    this.#dueAt = now + 90 * SECOND;
    this.#sending = this.#report(view);
    return this.#sending;
  }

  async #report(view: LocationView): Promise<void> {
    try {
      await this.#send(view);
      this.#failures = 0;
    } catch (error) {
      this.#failures++;
      logError("health_report_failed", error, { location: view.id });
    }
    this.#sending = undefined;
    if (this.#closed) return;
    // A call that failed may still have arrived, so what the Directory holds is then unknown.
    this.#ledger.settings.set(REPORTED, this.#failures === 0 ? view : null);
    const next = this.run();
    this.#wake();
    await next;
  }
}
