// A whole store in simulated time: the real queue on SQLite, real agents, and virtual printers.

import { MINUTE } from "../../shared/time.ts";
import { type PrinterOptions, VirtualPrinter } from "../../shared/virtual-printer/printer.ts";
import { jobView } from "../../worker/location/views.ts";
import { addAgent } from "../../worker/queue/agents.ts";
import { type JobRequest, prepare } from "../../worker/queue/intake.ts";
import { type Job, jobId } from "../../worker/queue/job.ts";
import { DETAILS } from "../../worker/queue/ledger.ts";
import type { Printer } from "../../worker/queue/records.ts";
import { Cable, type CableOptions } from "./cable.ts";
import { SimulatedClock } from "./clock.ts";
import { Computer } from "./computer.ts";
import { Internet } from "./internet.ts";
import { Random } from "./random.ts";
import { SimulatedRelay } from "./relay.ts";

export type Hardware = Omit<PrinterOptions, "clock"> & CableOptions;
export type Order = Omit<JobRequest, "nonce">;

export interface Station {
  id: string;
  hardware: Hardware;
  printer: VirtualPrinter;
  cable: Cable;
}

/** One agent's computer, with its own line to the relay. */
export interface Desk {
  id: string;
  computer: Computer;
  internet: Internet;
}

export class Store {
  readonly clock = new SimulatedClock();
  readonly relay = new SimulatedRelay(this.clock);
  readonly random: Random;
  readonly stations: Station[] = [];
  readonly desks: Desk[] = [];
  #orders = 0;

  constructor(seed = 1) {
    this.random = new Random(seed);
    this.relay.queue.settings.set(DETAILS, { ...DETAILS.initial, id: "corner", name: "Corner Café" });
  }

  addPrinter(id: string, hardware: Hardware = {}): Station {
    const printer = new VirtualPrinter({ ...hardware, clock: this.clock });
    const station = { id, hardware, printer, cable: new Cable(printer, this.clock, hardware) };
    this.stations.push(station);
    return station;
  }

  /** Pairs a computer and starts its agent. */
  addDesk(id: string, stations: Pick<Station, "id" | "cable">[]): Desk {
    const { clock, random, relay } = this;
    relay.queue.change(() => addAgent(relay.queue, { id, name: id, tokenHash: "" }));
    const internet = new Internet(clock, random, (wire) => relay.accept(id, wire));
    const cables = new Map(stations.map((station) => [station.id, station.cable]));
    const desk = { id, internet, computer: new Computer(clock, cables, internet.dial, random.next) };
    this.desks.push(desk);
    desk.computer.start();
    return desk;
  }

  connected(): Promise<boolean> {
    return this.clock.pass(5 * MINUTE, () => this.desks.every(({ computer }) => computer.agent?.link.online));
  }

  configure(printer: string, changes: Partial<Printer>): void {
    const { queue } = this.relay;
    queue.change(() => queue.printers.update(printer, { ...changes, edited: true }));
  }

  /** Gives the job's id if it was stored, even by a call that then failed. */
  async submit(printer: string, order: Order): Promise<string | undefined> {
    const idempotencyKey = `order${++this.#orders}`;
    await this.relay.attempt(async (queue) => {
      const request = { ...order, nonce: idempotencyKey, idempotencyKey };
      const prepared = await prepare(queue, queue.printers.get(printer) as Printer, request);
      if (!prepared.ok) throw new Error(JSON.stringify(prepared.errors));
      queue.change(() => queue.accept(prepared));
    });
    const job = this.#stored("idempotency_key", idempotencyKey);
    return job && jobId(job);
  }

  /** Reads the database itself, so that looking changes nothing and cannot fail. */
  job(id: string): Job | undefined {
    return this.#stored("seq", Number(id.split("_")[1]));
  }

  /** The job as the API shows it. */
  view(id: string) {
    const job = this.job(id);
    return job && jobView(this.relay.queue, job);
  }

  /** Lets time pass until no job is open, or for `ms`. */
  async drain(ms = 30 * MINUTE): Promise<boolean> {
    const isEmpty = () => this.relay.sql.run("SELECT 1 FROM jobs WHERE finished_at IS NULL LIMIT 1").length === 0;
    for (let waited = 0; !isEmpty() && waited < ms; waited += 500) await this.clock.pass(500);
    return isEmpty();
  }

  #stored(column: string, value: string | number): Job | undefined {
    const [row] = this.relay.sql.run<{ record: string }>(`SELECT record FROM jobs WHERE ${column} = ?`, value);
    return row && JSON.parse(row.record);
  }
}
