// One seed's evening in a store: printers, tickets and faults are all drawn from the seed.
import { MINUTE, SECOND } from "./clock.ts";
import { GENTLE, HARSH, type Scene } from "./faults.ts";
import { impressionsOf, judge } from "./judge.ts";
import type { Random } from "./random.ts";
import { INJECTED } from "./relay.ts";
import { type Hardware, type Station, Store } from "./store.ts";
import { documentOf, pulseMs, type Ticket } from "./tickets.ts";

export interface Verdict {
  breaches: string[];
  /** All that happened, in order. */
  trace: string[];
  /** How many jobs ended in each state, how many were reprinted, and how many faults struck. */
  counts: Record<string, number>;
}

const MODELS: Hardware[] = [
  {},
  { quirks: { repeatAsbMs: 1000, xonXoff: true } },
  { quirks: { asb: false } },
  { quirks: { asb: false, gsR: false } },
  { quirks: { silent: true } },
  { quirks: { answersWhenOut: true } },
  { quirks: { holdsRealtime: true } },
  { quirks: { echoesId: true } },
  { quirks: { idleResetMs: 90 * SECOND } },
  { kind: "serial" },
  { kind: "serial", quirks: { asb: false } },
  { kind: "one-way" },
];

function drawHardware(random: Random): Hardware {
  const model = random.pick(MODELS);
  const oneClient = random.pick([true, "wait"] as const);
  const [speed, bufferBytes] = [random.pick([20, 100, 250]), random.pick([4_096, 131_072])];
  return {
    ...model,
    speed,
    bufferBytes,
    keep: 1000,
    latency: () => random.between(1, 4),
    quirks: { oneClient, ...model.quirks },
  };
}

const confirms = ({ hardware: { kind, quirks } }: Station) =>
  kind !== "one-way" && !quirks?.silent && quirks?.gsR !== false;

class Evening {
  readonly store: Store;
  readonly verdict: Verdict = { breaches: [], trace: [], counts: {} };
  readonly #random: Random;
  readonly #jobs = new Map<number, string>();
  readonly #lossy = new Set<string>();
  readonly #heals = new Set<() => unknown>();
  readonly #pulses: { ms: number; printer: Station; at: number }[] = [];
  #tickets = 0;
  #calm = false;

  constructor(seed: number) {
    this.store = new Store(seed);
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
      await this.#order(station, this.#drawTicket(station));
      await store.clock.pass(random.spread(10, 15 * SECOND));
    }
    await store.clock.pass(3 * SECOND + (random.chance(0.25) ? random.spread(10 * SECOND, 5 * MINUTE) : 0));
    await this.#close();
    this.#judge(gentle);
    this.#checkCounts();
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
      const { id, hardware, printer } = station;
      const fallback = (random.chance(0.4) && stations.find((other) => other !== station)?.id) || null;
      const overrides = { echoesId: hardware.quirks?.echoesId ?? false };
      store.configure(id, { fallback, fallbackAfterSeconds: random.pick([0, 10, 60]), overrides });
      this.#note(`${id} is ${JSON.stringify({ ...hardware, fallback })}`);
      printer.onChange((effect) => {
        if (effect?.kind === "cut")
          this.#note(
            `${id} cuts: ${printer.slips
              .at(-1)
              ?.lines.filter((_, at, all) => at === 0 || at === all.length - 1)
              .join(" ... ")}`,
          );
        if (effect?.kind === "pulse")
          this.#pulses.push({ ms: effect.pulse.onMs, printer: station, at: store.clock.now() });
      });
      this.#attendCutter(station);
    }
    store.relay.listeners.add(({ type, job, printer, agent, detail }) => {
      this.#note([type, job, printer, agent, detail].filter(Boolean).join(" "));
      if (type === "job.printed" && job) this.#checkPrinted(job);
    });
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

  #drawTicket({ hardware }: Station): Ticket {
    const random = this.#random;
    const ticket = { number: ++this.#tickets, lines: random.between(2, 8), drawer: random.chance(0.2) };
    if (random.chance(0.7)) return random.chance(0.04) ? { ...ticket, lines: 250 } : ticket;
    // A known limit: a serial line hides a power cycle in the middle of a raw job that is larger than the buffer.
    const imageRows = random.chance(0.3) ? random.spread(1, hardware.kind === "serial" ? 20 : 400) : 0;
    return { ...ticket, raw: { imageRows, statusRequests: random.chance(0.5) } };
  }

  async #order({ id }: Station, ticket: Ticket, plain = false): Promise<void> {
    const random = this.#random;
    const options = {
      copies: random.chance(0.15) ? 2 : 1,
      expiresIn: random.chance(0.1) ? random.spread(1, 120) : undefined,
      onUncertain: random.pick([undefined, undefined, "reprint", "hold"] as const),
    };
    this.#note(`order for ${id}: ${JSON.stringify({ ...ticket, ...options })}`);
    const job = await this.store.submit(id, { document: documentOf(ticket), ...(plain ? {} : options) });
    if (job) this.#jobs.set(ticket.number, job);
  }

  #strike([name, fault]: [string, (scene: Scene) => unknown], station: Station): unknown {
    const { store } = this;
    const random = this.#random;
    const desk = store.desks.find(({ computer }) => computer.cables.has(station.id)) ?? random.pick(store.desks);
    this.#note(`FAULT at ${station.id}: ${name}`);
    this.#count("faults");
    return fault({
      store,
      random,
      station,
      desk,
      job: this.#jobs.get(this.#tickets - random.between(0, 2)),
      mayLose: (...printers) => printers.map((id) => this.#lossy.add(id)),
      later: (longestMs, heal) => {
        const once = () => {
          if (!this.#heals.delete(once)) return;
          this.#note(`over at ${station.id}: ${name}`);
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
    for (const station of store.stations) await this.#order(station, { number: ++this.#tickets, lines: 3 }, true);
    await store.drain();
    await store.clock.pass(10 * MINUTE, () =>
      store.stations.every(({ printer, cable }) => printer.idle && !cable.inFlight),
    );
    const found = impressionsOf(this.#paper);
    for (let number = first; number <= this.#tickets; number++) {
      if (!found.some((slip) => slip.number === number && slip.whole))
        this.#breach(`ticket ${number} did not print after the faults stopped`);
    }
  }

  get #paper() {
    return new Map(this.store.stations.map(({ id, printer }) => [id, printer.slips]));
  }

  /** The slip must be out when the word is given, and not merely by the end. */
  #checkPrinted(id: string): void {
    const number = [...this.#jobs].find(([, job]) => job === id)?.[0];
    const whole = impressionsOf(this.#paper).filter((slip) => slip.number === number && slip.whole);
    if (whole.length < (this.store.job(id)?.copies ?? 1)) this.#breach(`ticket ${number} is called printed too soon`);
  }

  #judge(gentle: boolean): void {
    const { store } = this;
    const jobs = new Map([...this.#jobs].map(([number, id]) => [number, store.view(id)]));
    this.verdict.breaches.push(...judge({ jobs, paper: this.#paper, lossy: this.#lossy }));
    for (const [number, job] of jobs) {
      if (!job) continue;
      this.#count(job.state);
      if (job.possibleDuplicate) this.#count("reprinted");
      if (gentle && job.history.some(({ state }) => state === "uncertain"))
        this.#breach(`ticket ${number} was doubted without cause`);
      const pulses = this.#pulses.filter(({ ms }) => ms === pulseMs(number));
      if (pulses.length > 1) this.#breach(`ticket ${number} opened the drawer twice`);
      for (const { printer, at } of pulses) {
        if (printer.id !== job.history[0]?.printer) this.#breach(`ticket ${number} opened a fallback's drawer`);
        if (at - Date.parse(job.createdAt) <= MINUTE + SECOND) continue;
        this.#count("late drawers");
        const owned = job.warnings.some((warning) => warning.includes("may have opened"));
        if (confirms(printer) && job.state === "printed" && job.attempts === 1 && !owned)
          this.#breach(`ticket ${number} opened the drawer late, unsaid`);
      }
    }
  }

  #checkCounts(): void {
    const { relay } = this.store;
    relay.evict();
    const uncertain = relay.sql.run("SELECT 1 FROM jobs WHERE state = 'uncertain'").length;
    const tally = String(relay.queue.jobs.tally);
    if (tally !== JSON.stringify({ open: [], undecided: uncertain })) this.#breach(`the stored counts are ${tally}`);
  }

  #note(text: string): void {
    this.verdict.trace.push(`${(this.store.clock.uptime() / SECOND).toFixed(3).padStart(9)} ${text}`);
  }

  #breach(text: string): void {
    this.#note(`BREACH: ${text}`);
    this.verdict.breaches.push(text);
  }

  #count(what: string): void {
    this.verdict.counts[what] = (this.verdict.counts[what] ?? 0) + 1;
  }
}

export async function simulate(seed: number): Promise<Verdict> {
  const evening = new Evening(seed);
  const { breaches } = evening.verdict;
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
  return evening.verdict;
}
