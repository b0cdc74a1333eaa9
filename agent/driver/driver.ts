import type { Delivery, Result } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import { Waiter } from "../clock.ts";
import type { PrinterSettings } from "../settings.ts";
import type { Transport } from "../transports/transport.ts";
import { broken, type Ending } from "./confirm.ts";
import { cutIntoPieces, type Handling, worstTear } from "./job-bytes.ts";
import type { Line } from "./line.ts";
import { type Plan, print } from "./print.ts";
import { NO_ANSWER, Printer, type Surroundings } from "./printer.ts";

const LOOK_EVERY_MS = { twoWay: 3 * SECOND, oneWay: 30 * SECOND, busy: SECOND, busyWithJob: 250 };
/** A shared printer's connection is kept this long after a job, for the next one. */
const LINGER_MS = 500;
/** Even in a rush, a till that is waiting gets its turn this often. */
const LONGEST_HOLD_MS = 15 * SECOND;
/** A job that has not begun by then goes back to the relay, where it can be canceled or expire. */
const KEEP_WAITING_MS = 30 * SECOND;
const FINISH_MS = 20 * SECOND;
const FIRST_STATUS_MS = 8 * SECOND;

interface DriverHost extends Surroundings {
  /** The latest that the relay's clock could show now. */
  relayTime(): number;
  finish(result: Omit<Result, "at">): void;
}

/** Works one printer: one job at a time, and a look every few seconds between jobs. */
export class Driver {
  readonly printer: Printer;
  readonly #host: DriverHost;
  readonly #waiter: Waiter;
  readonly #done: Promise<void>;
  #waiting: { delivery: Delivery; cancelReturn(): void }[] = [];
  #printing: string | undefined;
  #stopping = false;
  #echo = { count: 0, expected: false };

  /** It begins once `predecessor` has let go of the same printer. */
  constructor(settings: PrinterSettings, transport: Transport, host: DriverHost, predecessor: Promise<unknown>) {
    this.#host = host;
    this.#waiter = new Waiter(host.clock);
    this.printer = new Printer(settings, transport, host, this.#waiter);
    // The relay hears of no printer until each has a status, so one that hangs must not hold up the others.
    const cancel = host.clock.after(FIRST_STATUS_MS, () => {
      if (!host.journal.memory.latest.has(settings.id)) host.report({ state: "unreachable", detail: NO_ANSWER });
    });
    this.#done = predecessor.then(() => this.#run()).then(cancel);
  }

  get inHand(): string[] {
    return [...(this.#printing ? [this.#printing] : []), ...this.#waiting.map(({ delivery }) => delivery.id)];
  }

  take(delivery: Delivery): void {
    this.#waiting.push({
      delivery,
      cancelReturn: this.#host.clock.after(KEEP_WAITING_MS, () => this.#returnWaiting()),
    });
    this.#waiter.wake();
  }

  recover(): void {
    this.printer.recoveryWanted = true;
    this.#waiter.wake();
  }

  /** Returns the jobs that have not begun, and gives the one that has a while to finish. */
  async stop(): Promise<void> {
    this.#stopping = true;
    this.#returnWaiting();
    const abort = () => this.printer.line?.drop("the agent had to stop");
    const cancel = this.#host.clock.after(this.#printing ? FINISH_MS : SECOND, abort);
    this.#waiter.wake();
    await this.#done;
    cancel();
  }

  async #run(): Promise<void> {
    const { printer } = this;
    const { clock } = this.#host;
    const { shared, twoWay } = printer.transport;
    const wanted = () => this.#stopping || this.#waiting.length > 0;
    const rest = (ms: number, wakeFor = () => this.#stopping) => this.#waiter.until(wakeFor, ms);
    while (!this.#stopping) {
      const forJob = this.#waiting.length > 0;
      const readiness = await printer.prepare(forJob);
      // A pulse cannot be called back, so it must not wait in the printer behind paper that may stop.
      const opensDrawer = !this.#isPast(this.#waiting[0]?.delivery.drawer?.until ?? 0);
      if (readiness.ok && opensDrawer && !(await printer.isEmpty(readiness.line))) continue;
      const next = readiness.ok ? this.#waiting.shift() : undefined;
      if (readiness.ok && next) {
        next.cancelReturn();
        await this.#printJob(readiness.line, next.delivery);
        const hogging = shared && clock.uptime() - readiness.line.openedAt > LONGEST_HOLD_MS;
        if (!hogging && (readiness.line.lost || (await rest(LINGER_MS, wanted)))) continue;
        if (shared) await printer.release();
        if (hogging) await rest(LOOK_EVERY_MS.busyWithJob);
        continue;
      }
      const busy = !readiness.ok && readiness.why === "busy";
      if (!busy) this.#returnWaiting();
      if (shared || !twoWay) await printer.release();
      if (busy) await rest(wanted() ? LOOK_EVERY_MS.busyWithJob : LOOK_EVERY_MS.busy);
      else {
        const pause = twoWay || !readiness.ok ? LOOK_EVERY_MS.twoWay : LOOK_EVERY_MS.oneWay;
        const recovering = printer.recoveryWanted;
        await rest(pause, () => wanted() || printer.recoveryWanted !== recovering);
      }
    }
    await printer.release();
  }

  async #printJob(line: Line, delivery: Delivery): Promise<void> {
    const { journal, clock } = this.#host;
    if (!journal.start(delivery.id, this.printer.settings.id, worstTear(delivery, this.#checkpoints))) {
      this.#host.finish({ delivery: delivery.id, outcome: "returned" });
      return this.#returnWaiting();
    }
    this.#printing = delivery.id;
    const pulses = this.#pulsesOf(delivery, line);
    const ending = await (delivery.quietMs
      ? this.#writeFlash(line, delivery, pulses)
      : this.#print(line, delivery, pulses));
    if (ending.outcome === "uncertain") line.drop("its job was given up");
    this.printer.lastJobAt = clock.uptime();
    this.#printing = undefined;
    const drawerSkipped = delivery.drawer && pulses === "left out" ? true : undefined;
    const drawerLate = (pulses === "in place" && this.#isPast(delivery.drawer?.until)) || undefined;
    this.#host.finish({ delivery: delivery.id, ...ending, drawerSkipped, drawerLate });
  }

  get #checkpoints(): boolean {
    return this.printer.abilities.confirms && !this.printer.transport.shared;
  }

  #isPast(time: number = Infinity): boolean {
    return this.#host.relayTime() > time;
  }

  #pulsesOf({ drawer }: Delivery, line: Line): Handling["pulses"] {
    if (!drawer || this.#isPast(drawer.until)) return "left out";
    return drawer.first || line.condition?.state === "paper_low" ? "first" : "in place";
  }

  async #print(line: Line, delivery: Delivery, pulses: Handling["pulses"]): Promise<Ending> {
    const { realtime: polls, confirms } = this.printer.abilities;
    // The profile may be wrong about a clone, so an echo is demanded only once one has come.
    const id = String(++this.#echo.count % 10_000).padStart(4, "0");
    const echo = delivery.echoesId ? { id, expected: this.#echo.expected || line.echoed !== undefined } : undefined;
    const plan: Plan = { polls, confirms, checkpoints: this.#checkpoints, pulses, echo, recovery: this.printer };
    const ending = await print(line, delivery, plan);
    this.#echo.expected = ending.outcome === "printed" && (this.#echo.expected || line.echoed !== undefined);
    return ending;
  }

  /** Nothing may be sent while the flash is written, and the reset that follows may drop the link. */
  async #writeFlash(first: Line, delivery: Delivery, pulses: Handling["pulses"]): Promise<Ending> {
    const { printer } = this;
    const { clock } = this.#host;
    let line = first;
    for (let copy = 0; copy < delivery.copies; copy++) {
      const pieces = cutIntoPieces(delivery, { pulses: copy === 0 ? pulses : "left out", watched: false });
      if (!(await line.write(...pieces.flat()))) return broken(line);
      await this.#waiter.until(() => this.#stopping, delivery.quietMs ?? 0);
      const handedOver = await line.end();
      if (!handedOver && !printer.transport.twoWay) return broken(line);
      printer.distrust();
      const giveUpAt = clock.uptime() + KEEP_WAITING_MS;
      for (;;) {
        const readiness = this.#stopping ? undefined : await printer.prepare(true);
        if (readiness?.ok) {
          line = readiness.line;
          break;
        }
        if (!readiness || clock.uptime() > giveUpAt) {
          return { outcome: "uncertain", detail: "The printer did not come back after writing to its memory." };
        }
        await this.#waiter.until(() => this.#stopping, LOOK_EVERY_MS.busy);
      }
    }
    return { outcome: printer.abilities.confirms ? "printed" : "sent" };
  }

  #returnWaiting(): void {
    for (const { delivery, cancelReturn } of this.#waiting.splice(0)) {
      cancelReturn();
      this.#host.finish({ delivery: delivery.id, outcome: "returned" });
    }
  }
}
