// One seed's evening in a store: printers, tickets and faults are all drawn from the seed.
import { MINUTE, SECOND } from "../../shared/time.ts";
import { drawHardware, drawOptions, drawTicket } from "./draws.ts";
import { GENTLE, HARSH, type Scene } from "./faults.ts";
import type { Random } from "./random.ts";
import { INJECTED } from "./relay.ts";
import { type Order, type Station, Store } from "./store.ts";
import { documentOf, type Ticket } from "./tickets.ts";
import { Witness } from "./witness.ts";

class Evening {
  readonly store: Store;
  readonly witness: Witness;
  readonly #random: Random;
  readonly #heals = new Set<() => unknown>();
  #tickets = 0;
  #calm = false;

  constructor(seed: number) {
    this.store = new Store(seed);
    this.witness = new Witness(this.store);
    this.#random = this.store.random;
  }

  async run(): Promise<void> {
    const { store } = this;
    const random = this.#random;
    await this.#open();
    // Each seed has only some kinds of fault, so that rare ones get to meet.
    const gentle = random.chance(0.2);
    const faults = Object.entries({ ...GENTLE, ...(gentle ? {} : HARSH) }).filter(() => random.chance(0.3));
    for (let left = random.between(8, 20); left > 0; left--) {
      const station = random.pick(store.stations);
      const faultAt = faults.length > 0 && random.chance(0.7) ? random.pick([0, random.spread(1, 3 * SECOND)]) : -1;
      if (faultAt >= 0) store.clock.after(faultAt, () => this.#strike(random.pick(faults), station));
      await store.clock.pass(0);
      await this.#order(station, drawTicket(random, ++this.#tickets, station.hardware), drawOptions(random));
      await store.clock.pass(random.spread(10, 15 * SECOND));
    }
    await store.clock.pass(3 * SECOND + (random.chance(0.25) ? random.spread(10 * SECOND, 5 * MINUTE) : 0));
    await this.#close();
    this.witness.conclude(gentle);
  }

  async #open(): Promise<void> {
    const { store } = this;
    const random = this.#random;
    const stations = ["kitchen", "bar"]
      .slice(0, random.between(1, 2))
      .map((id) => store.addPrinter(id, drawHardware(random)));
    const groups = random.chance(0.5) ? [stations] : stations.map((station) => [station]);
    for (const [at, group] of groups.entries()) store.addDesk(`desk${at}`, group);
    await store.connected();
    for (const station of stations) {
      const { id, hardware } = station;
      const fallback = (random.chance(0.4) && stations.find((other) => other !== station)?.id) || null;
      const overrides = { echoesId: hardware.quirks?.echoesId ?? false };
      store.configure(id, { fallback, fallbackAfterSeconds: random.pick([0, 10, 60]), overrides });
      this.witness.note(`${id} is ${JSON.stringify({ ...hardware, fallback })}`);
      this.witness.watch(station);
      this.#attendCutter(station);
    }
  }

  /** Staff clear a jam: through the API if the relay shows it, or else at the printer. */
  #attendCutter(station: Station): void {
    const { clock, relay } = this.store;
    clock.after(20 * SECOND, async () => {
      this.#attendCutter(station);
      if (station.printer.condition.error !== "cutter") return;
      await relay.attempt((queue) => {
        const { state, agent } = queue.printers.get(station.id) ?? {};
        if (state === "cutter_jam" && agent && this.#random.chance(0.7))
          queue.tell(agent, { type: "recover", printer: station.id });
        else station.printer.setError(undefined);
      });
    });
  }

  async #order({ id }: Station, ticket: Ticket, options: Omit<Order, "document"> = {}): Promise<void> {
    this.witness.note(`order for ${id}: ${JSON.stringify({ ...ticket, ...options })}`);
    const job = await this.store.submit(id, { document: documentOf(ticket), ...options });
    if (job) this.witness.jobs.set(ticket.number, job);
  }

  #strike([name, fault]: [string, (scene: Scene) => unknown], station: Station): unknown {
    const { store } = this;
    const random = this.#random;
    const desk = store.desks.find(({ computer }) => computer.cables.has(station.id)) ?? random.pick(store.desks);
    this.witness.note(`FAULT at ${station.id}: ${name}`);
    this.witness.count("faults");
    return fault({
      store,
      random,
      station,
      desk,
      job: this.witness.jobs.get(this.#tickets - random.between(0, 2)),
      mayLose: (...printers) => printers.map((id) => this.witness.lossy.add(id)),
      later: (longestMs, heal) => {
        const once = () => {
          if (!this.#heals.delete(once)) return;
          this.witness.note(`over at ${station.id}: ${name}`);
          heal();
        };
        this.#heals.add(once);
        const lasts = random.chance(0.3) ? random.between(0, longestMs) : random.spread(100, longestMs);
        store.clock.after(this.#calm ? 0 : lasts, once);
      },
    });
  }

  /** Faults stop. The queue must drain, and each printer must then print one more ticket as if nothing had happened. */
  async #close(): Promise<void> {
    const { store } = this;
    this.#calm = true;
    store.relay.failure = undefined;
    for (const { computer } of store.desks) computer.crash = undefined;
    for (const { printer } of store.stations) printer.cutLinkAfter(Infinity);
    for (const heal of this.#heals) heal();
    await store.drain();
    const first = this.#tickets + 1;
    for (const station of store.stations) await this.#order(station, { number: ++this.#tickets, lines: 3 });
    await store.drain();
    await store.clock.pass(10 * MINUTE, () =>
      store.stations.every(({ printer, cable }) => printer.idle && !cable.inFlight),
    );
    for (let number = first; number <= this.#tickets; number++) {
      this.witness.expectOnPaper(number, "did not print after the faults stopped");
    }
  }
}

export async function simulate(seed: number): Promise<Witness> {
  const evening = new Evening(seed);
  const { breaches } = evening.witness;
  // The relay logs what it survives. Anything that was not injected is a bug.
  const { error } = console;
  console.error = (line: string) => line.includes(INJECTED) || breaches.push(`the relay logged ${line}`);
  try {
    await evening.run();
  } catch (thrown) {
    breaches.push(`it threw ${(thrown as Error).stack}`);
  } finally {
    console.error = error;
    evening.store.relay.sql.close();
  }
  return evening.witness;
}
