import { canPrint } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import type { Clock, Waiter } from "../clock.ts";
import type { Abilities, Tear } from "../journal/format.ts";
import type { Journal } from "../journal/journal.ts";
import type { PrinterSettings } from "../settings.ts";
import type { Transport } from "../transports/transport.ts";
import type { Condition } from "./condition.ts";
import { drain } from "./drain.ts";
import { Line, SILENT_AFTER_MS } from "./line.ts";
import { AUTOMATIC_STATUS_OFF, ENABLE_PRINTER, PART_SLIP, RECOVER } from "./requests.ts";

/** A refusal or a silence is a till at work until it has lasted this long. */
const BUSY_MS = 15 * SECOND;
/** Automatic status from a moment ago spares a poll. Older silence could be a printer that was switched off. */
const FRESH_MS = SECOND;
/** A printer that takes one client may accept a second and hang up at once. */
const HANG_UP_MS = 100;
/** What did not answer is asked ever more rarely, since an office printer prints a page for each try. */
const REPROBE_MS = [10, 60, 600, 3_600, 86_400].map((seconds) => seconds * SECOND);
/** A probe must not queue behind a job that was only sent: its late reply would look like the next job's. */
const IDLE_BEFORE_PROBE_MS = 30 * SECOND;
/** How long a printer may say that it is ready, and not confirm, before it is taken for one that cannot. */
const DEMOTE_MS = 600 * SECOND;
/** Our own NULs may fill the buffer of one that is slowly working through a till's long job. */
const WORKING_MS = 300 * SECOND;
/** Enough to finish any command's parameters, which a status request would otherwise become. */
const LEADING_NULS = new Uint8Array(8);
/** A till may leave the printer inside an image too. */
const TILL_TEAR: Tear = { missingBytes: 32_768, strayReplies: 0 };
export const NO_ANSWER = "The printer does not answer. Check its power and cable. If it was replaced, add it again.";

export interface Surroundings {
  clock: Clock;
  journal: Journal;
  report(condition: Condition): void;
}

/** `busy` is worth another look soon. `stopped` has been reported. */
type Readiness = { ok: true; line: Line } | { ok: false; why: "busy" | "stopped" };
const BUSY: Readiness = { ok: false, why: "busy" };
const STOPPED: Readiness = { ok: false, why: "stopped" };

/** A printer between jobs: reaches it, learns what it answers, and gets it fit for the next job. */
export class Printer {
  readonly settings: PrinterSettings;
  readonly transport: Transport;
  line: Line | undefined;
  recoveryWanted = false;
  lastJobAt = -Infinity;
  /** Replies from before this process may still come, so nothing is believed until a drain. */
  #drained = false;
  #busySince: number | undefined;
  #unconfirmedSince: number | undefined;
  #probes = { count: 0, at: -Infinity };
  readonly #world: Surroundings;
  readonly #waiter: Waiter;

  constructor(settings: PrinterSettings, transport: Transport, world: Surroundings, waiter: Waiter) {
    this.settings = settings;
    this.transport = transport;
    this.#world = world;
    this.#waiter = waiter;
  }

  get abilities(): Abilities {
    const { id, addedAt } = this.settings;
    const known = this.#world.journal.memory.abilities.get(id);
    return known?.addedAt === addedAt && this.transport.twoWay ? known : { addedAt, realtime: false, confirms: false };
  }

  /** Looks at the printer and reports what it finds. */
  async prepare(forJob: boolean): Promise<Readiness> {
    const { clock, journal } = this.#world;
    const tear = journal.memory.tears.get(this.settings.id);
    let line = this.line;
    if (!line || line.lost) {
      line = this.line = new Line(clock, this.#waiter, (condition) => this.#report(condition));
      const failure = await line.open(this.transport);
      if (failure) return this.#unreachable(failure.detail, failure.busy ? BUSY_MS : 0);
    }
    if (!this.transport.twoWay) return tear ? this.#mendOneWay(line, tear) : this.#ready(line);

    if (tear) await line.write(LEADING_NULS);
    await this.passOnRecovery();
    const probing = this.#probeIsDue(forJob);
    const fresh = line.automatic === "heard" && clock.uptime() - line.heardAt < FRESH_MS && !line.stopped;
    if (!fresh && (this.abilities.realtime || probing)) {
      if (await line.poll()) this.#learn({ realtime: true });
      else if (this.abilities.realtime) return this.#silent();
    } else if (!fresh && this.transport.shared) await line.pause(HANG_UP_MS);
    // With no way to ask, only a reply can show that the stop which it once reported is over.
    if (!this.abilities.realtime && line.stopped) [line.condition, this.#drained] = [undefined, false];
    if (line.stopped) {
      this.#unconfirmedSince = undefined;
      return STOPPED;
    }

    if (tear || (this.abilities.confirms ? !this.#drained : probing)) {
      const unfit = await this.#settle(line, tear);
      if (unfit) return unfit;
    }
    if (probing) this.#probes = { count: this.#probes.count + 1, at: clock.uptime() };
    return line.lost ? this.#unreachable(`The printer hangs up (${line.lost}).`, BUSY_MS) : this.#ready(line);
  }

  /** Whether what is written now is done at once, as far as the printer can tell. A till's job may still be in it. */
  async isEmpty(line: Line): Promise<boolean> {
    if (!this.abilities.confirms) return true;
    const before = line.replies;
    await line.request(1, ENABLE_PRINTER);
    await line.until(() => line.replies > before, SECOND);
    this.#drained = line.replies > before && line.lastWithoutPaper <= before;
    return this.#drained && !line.stopped && !line.lost;
  }

  async passOnRecovery(): Promise<void> {
    if (this.recoveryWanted && this.transport.twoWay) this.recoveryWanted = !(await this.line?.write(RECOVER));
  }

  /** Lets go of the connection, leaving automatic status off so that it does not confuse a till. */
  async release(): Promise<void> {
    const { line } = this;
    // Requests that a full printer has not taken must not linger in the system, to arrive in the midst of a later job.
    const unheard = this.abilities.realtime && line?.realtimeOwed;
    if (!line || !this.transport.twoWay || unheard) return line?.drop("it was closed");
    if (line.automatic !== "off") await line.write(AUTOMATIC_STATUS_OFF);
    // Some network boards never return the hang-up, and the next look should not wait for them.
    let ended = false;
    void line.end().then(() => {
      ended = true;
      this.#waiter.wake();
    });
    await this.#waiter.until(() => ended, SECOND);
  }

  /** The printer was reset, or was left with requests unanswered. */
  distrust(): void {
    this.#drained = false;
  }

  #probeIsDue(forJob: boolean): boolean {
    const { realtime, confirms } = this.abilities;
    const { count, at } = this.#probes;
    if (realtime && confirms) return false;
    if (count === 0) return true;
    const now = this.#world.clock.uptime();
    const wait = REPROBE_MS[Math.min(count, REPROBE_MS.length) - 1] ?? 0;
    return !forJob && now - at >= wait && now - this.lastJobAt >= IDLE_BEFORE_PROBE_MS;
  }

  /** Drains the printer, learns whether it confirms, and parts a torn slip. Gives nothing if a job may follow. */
  async #settle(line: Line, tear: Tear | undefined): Promise<Readiness | undefined> {
    const { clock, journal } = this.#world;
    const { realtime, confirms } = this.abilities;
    const suspected = this.#unconfirmedSince === undefined ? undefined : TILL_TEAR;
    this.#drained = false;
    if (suspected) line.patienceMs = WORKING_MS;
    const outcome = await drain(line, tear ?? suspected, realtime);
    line.patienceMs = SILENT_AFTER_MS;
    if (outcome === "drained") this.#learn({ confirms: true });
    // Silence means something only from a printer that is still there and running.
    else if (outcome === "unsure" || (realtime && !(await line.poll())) || line.stopped || line.lost) {
      return line.stopped ? STOPPED : this.#silent();
    } else if (confirms) {
      if (!realtime) return this.#silent();
      this.#unconfirmedSince ??= clock.uptime();
      if (clock.uptime() - this.#unconfirmedSince < DEMOTE_MS) return BUSY;
      this.#learn({ confirms: false });
    }
    this.#unconfirmedSince = undefined;
    this.#drained = true;
    if (!tear) return undefined;
    if (!(await line.write(PART_SLIP)) || (realtime && !(await line.poll()))) return BUSY;
    journal.record({ type: "tear", printer: this.settings.id });
    return line.stopped ? STOPPED : undefined;
  }

  async #mendOneWay(line: Line, tear: Tear): Promise<Readiness> {
    const mended = (await line.write(new Uint8Array(tear.missingBytes), PART_SLIP)) && (await line.end());
    if (!mended) return this.#unreachable("The printer does not take data.", 0);
    this.#world.journal.record({ type: "tear", printer: this.settings.id });
    return this.prepare(true);
  }

  #ready(line: Line): Readiness {
    this.#busySince = undefined;
    this.#world.report((this.abilities.realtime && line.condition) || { state: "no_status" });
    return { ok: true, line };
  }

  #report(condition: Condition): void {
    this.#busySince = undefined;
    const { realtime, confirms } = this.abilities;
    // Good news waits for the first probe, so that it comes with the right `confirms`.
    if (!canPrint(condition.state)) this.#world.report(condition);
    else if (confirms || this.#probes.count > 0) this.#world.report(realtime ? condition : { state: "no_status" });
  }

  #silent(): Readiness {
    const working = this.#unconfirmedSince !== undefined && this.abilities.realtime && this.transport.shared;
    return this.#unreachable(NO_ANSWER, working ? WORKING_MS : BUSY_MS);
  }

  #unreachable(detail: string, patienceMs: number): Readiness {
    const { clock, journal } = this.#world;
    this.#busySince ??= clock.uptime();
    const lastState = journal.memory.latest.get(this.settings.id)?.state ?? "unreachable";
    if (lastState !== "unreachable" && clock.uptime() - this.#busySince < patienceMs) return BUSY;
    this.#world.report({ state: "unreachable", detail });
    return STOPPED;
  }

  #learn(news: Partial<Abilities>): void {
    const known = this.abilities;
    const abilities = { ...known, ...news };
    if (abilities.realtime === known.realtime && abilities.confirms === known.confirms) return;
    this.#world.journal.record({ type: "abilities", printer: this.settings.id, abilities });
  }
}
