import {
  type Claim,
  type Delivery,
  type Hello,
  PROTOCOL_VERSION,
  type RelayMessage,
  type Result,
} from "../shared/protocol.ts";
import type { Clock } from "./clock.ts";
import type { Condition } from "./driver/condition.ts";
import { Driver } from "./driver/driver.ts";
import type { Disk } from "./journal/disk.ts";
import { Journal } from "./journal/journal.ts";
import { type Dial, RelayLink } from "./relay/link.ts";
import { Outbox } from "./relay/outbox.ts";
import type { PrinterSettings } from "./settings.ts";
import type { Transport } from "./transports/transport.ts";

const CHORES_EVERY_MS = 5_000;

/** All that the agent needs of the world, so that a simulation can stand in for it. */
export interface Machine {
  clock: Clock;
  disk: Disk;
  transportFor(printer: PrinterSettings): Transport;
  random(): number;
  log(line: string): void;
  identity: Pick<Hello, "run" | "version" | "platform">;
}

/** Joins the relay to the printers, with the journal between them. */
export class Agent {
  readonly journal: Journal;
  readonly link: RelayLink;
  readonly drivers = new Map<string, Driver>();
  /** These hear each message from the relay and each result, as it happens. */
  readonly listeners = new Set<(news: RelayMessage | { type: "result"; result: Result }) => void>();
  readonly #machine: Machine;
  readonly #outbox: Outbox;
  /** Drivers of removed printers, until their last job is over. */
  readonly #leaving = new Map<Driver, Promise<void>>();
  /** What each printer last showed, which a journal fault hides from the relay. */
  readonly #conditions = new Map<string, Condition>();
  #hello: Hello | undefined;
  #claimsChanged = false;
  #dial: Dial | undefined;
  #stopping = false;
  #cancelChores = () => {};

  constructor(machine: Machine, printers: PrinterSettings[]) {
    this.#machine = machine;
    const { clock, disk, identity, random, log } = machine;
    const ids = printers.map(({ id }) => id);
    this.journal = new Journal(disk, clock, identity.run, ids);
    if (this.journal.damaged) log("The journal was lost or damaged. Any job that was being printed will be uncertain.");
    this.link = new RelayLink({
      clock,
      random,
      log,
      hello: () => this.#greet(),
      onMessage: (message) => this.#receive(message),
      onDelivery: (delivery) => this.#deliver(delivery),
    });
    this.#outbox = new Outbox(this.journal, this.link, clock);
    this.setPrinters(printers);
    this.#doChores();
  }

  setRelay(dial: Dial | undefined): void {
    void this.link.use(undefined);
    this.#dial = dial;
    this.#announce();
  }

  setPrinters(printers: PrinterSettings[]): void {
    const before = new Map(this.drivers);
    this.drivers.clear();
    for (const [id, driver] of before) {
      const { addedAt, address } = driver.printer.settings;
      if (printers.some((kept) => kept.id === id && kept.addedAt === addedAt && kept.address === address)) continue;
      before.delete(id);
      this.#retire(driver);
    }
    for (const settings of printers) {
      const kept = before.get(settings.id);
      if (kept) Object.assign(kept.printer.settings, settings);
      this.drivers.set(settings.id, kept ?? this.#startDriver(settings));
    }
    this.#claimsChanged = true;
    this.#announce();
  }

  /** Lets the jobs in hand finish, for a bounded time, and tells the relay how they ended. */
  async stop(): Promise<void> {
    this.#stopping = true;
    this.link.send({ type: "leaving" });
    for (const driver of this.drivers.values()) this.#retire(driver);
    await Promise.all(this.#leaving.values());
    this.#cancelChores();
    await this.link.use(undefined);
  }

  #startDriver(settings: PrinterSettings): Driver {
    const { clock, transportFor } = this.#machine;
    const predecessors = [...this.#leaving].filter(([{ printer }]) => {
      return printer.settings.id === settings.id || printer.settings.address === settings.address;
    });
    const host = {
      clock,
      journal: this.journal,
      relayTime: () => this.link.relayTime(),
      finish: (result: Omit<Result, "at">) => this.#finish(result),
      report: (condition: Condition) => {
        if (this.drivers.get(settings.id) !== driver) return;
        this.#conditions.set(settings.id, condition);
        this.#report(driver);
      },
    };
    const driver: Driver = new Driver(
      settings,
      transportFor(settings),
      host,
      Promise.all(predecessors.map(([, gone]) => gone)),
    );
    return driver;
  }

  #retire(driver: Driver): void {
    this.#conditions.delete(driver.printer.settings.id);
    const gone = driver.stop().then(() => void this.#leaving.delete(driver));
    this.#leaving.set(driver, gone);
  }

  /** Waits for every printer's first status, or the relay would take a printer that is left out for a removed one. */
  #announce(): void {
    const printers = this.#claims();
    if (printers.length < this.drivers.size || this.#stopping) return;
    if (this.link.status.state === "unpaired") void this.link.use(this.#dial);
    if (!this.#claimsChanged || !this.link.online) return;
    this.#claimsChanged = false;
    this.link.send({ type: "printers", printers });
  }

  #claims(): Claim[] {
    return [...this.drivers.values()].flatMap(({ printer }) => {
      const { id, name, profile, address, addedAt } = printer.settings;
      const status = this.journal.memory.latest.get(id);
      return status ? [{ id, name, profile, address, addedAt, status }] : [];
    });
  }

  #greet(): Hello {
    const { identity, clock } = this.#machine;
    const { memory, earlierRuns } = this.journal;
    const printers = this.#claims();
    this.#claimsChanged = printers.length < this.drivers.size;
    this.#hello = {
      type: "hello",
      protocol: PROTOCOL_VERSION,
      ...identity,
      now: clock.now(),
      earlierRuns,
      printers,
      active: this.#inHand(),
      results: [...memory.results.values()],
      missed: [...memory.missed.values()],
    };
    return this.#hello;
  }

  #inHand(): string[] {
    return [...new Set([...this.drivers.values(), ...this.#leaving.keys()])].flatMap((driver) => driver.inHand);
  }

  #receive(message: RelayMessage): void {
    if (message.type === "welcome") {
      for (const { delivery } of this.#hello?.results ?? []) this.#outbox.acknowledge({ delivery });
      for (const { seq } of this.#hello?.missed ?? []) this.#outbox.acknowledge({ statusSeq: seq });
      if (this.#stopping) this.link.send({ type: "leaving" });
      this.#announce();
      this.#outbox.sendAll();
    } else if (message.type === "ack") this.#outbox.acknowledge(message);
    else if (message.type === "recover") this.drivers.get(message.printer)?.recover();
    else if (message.type === "ask" && !this.#isKnown(message.delivery)) {
      this.#finish({ delivery: message.delivery, outcome: "returned" });
    }
    for (const listener of this.listeners) listener(message);
  }

  #deliver(delivery: Delivery): void {
    if (this.#isKnown(delivery.id)) return;
    const driver = this.drivers.get(delivery.printer);
    if (driver && !this.#stopping && !this.journal.fault) driver.take(delivery);
    else this.#finish({ delivery: delivery.id, outcome: "returned" });
  }

  /** Repeats the delivery's result, if it has one. */
  #isKnown(delivery: string): boolean {
    const result = this.journal.resultOf(delivery);
    if (result) this.link.send({ type: "result", result });
    return result !== undefined || this.#inHand().includes(delivery);
  }

  #finish(ending: Omit<Result, "at">): void {
    const result = this.#outbox.addResult(ending);
    if (this.journal.fault) this.#reportAll();
    this.link.send({ type: "result", result });
    if (result.outcome === "uncertain") this.#machine.log(`Delivery ${result.delivery} is uncertain. ${result.detail}`);
    for (const listener of this.listeners) listener({ type: "result", result });
  }

  #report({ printer: { settings, abilities } }: Driver): void {
    const { journal } = this;
    const shown: Condition | undefined = journal.fault
      ? { state: "error", detail: journal.fault }
      : this.#conditions.get(settings.id);
    const status = shown && this.#outbox.addStatus({ ...shown, printer: settings.id, confirms: abilities.confirms });
    if (!status) return;
    this.#machine.log(`${settings.name}: ${status.state.replace("_", " ")}. ${status.detail ?? ""}`.trim());
    this.#announce();
    this.link.send({ type: "status", status });
  }

  #reportAll(): void {
    for (const driver of this.drivers.values()) this.#report(driver);
  }

  #doChores(): void {
    const { clock } = this.#machine;
    if (this.journal.fault) this.journal.rewrite();
    this.#reportAll();
    this.#outbox.resendOlderThan(CHORES_EVERY_MS);
    this.#cancelChores = clock.after(CHORES_EVERY_MS, () => this.#doChores());
  }
}
