// Watches one simulated evening, writes down what happens, and names each promise that is broken.

import { MINUTE, SECOND } from "../../shared/time.ts";
import type { JobView } from "../../worker/api/schemas.ts";
import { impressionsOf, judge } from "./judge.ts";
import type { Station, Store } from "./store.ts";
import { pulseMs } from "./tickets.ts";

const confirms = ({ hardware: { kind, quirks } }: Station) =>
  kind !== "one-way" && !quirks?.silent && quirks?.gsR !== false;

export class Witness {
  readonly breaches: string[] = [];
  readonly trace: string[] = [];
  /** How many jobs ended in each state, how many were reprinted, and how many faults struck. */
  readonly counts: Record<string, number> = {};
  /** The id of each accepted ticket's job. */
  readonly jobs = new Map<number, string>();
  readonly lossy = new Set<string>();
  readonly #store: Store;
  readonly #pulses: { ms: number; station: Station; at: number }[] = [];

  constructor(store: Store) {
    this.#store = store;
    store.relay.listeners.add(({ type, job, printer, agent, detail }) => {
      this.note([type, job, printer, agent, detail].filter(Boolean).join(" "));
      // The slip must be out when the word is given, and not merely by the end.
      const [number] = (type === "job.printed" && [...this.jobs].find(([, id]) => id === job)) || [];
      if (number) this.expectOnPaper(number, "is called printed too soon");
    });
  }

  watch(station: Station): void {
    const { id, printer } = station;
    printer.onChange((effect) => {
      if (effect?.kind === "pulse") this.#pulses.push({ ms: effect.pulse.onMs, station, at: this.#store.clock.now() });
      if (effect?.kind !== "cut") return;
      const lines = printer.slips.at(-1)?.lines ?? [];
      this.note(`${id} cuts: ${lines[0] ?? ""} ... ${lines.at(-1) ?? ""}`);
    });
  }

  note(text: string): void {
    this.trace.push(`${(this.#store.clock.uptime() / SECOND).toFixed(3).padStart(9)} ${text}`);
  }

  count(what: string): void {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  expectOnPaper(number: number, otherwise: string): void {
    const whole = impressionsOf(this.#paper).filter((slip) => slip.number === number && slip.whole);
    const copies = this.#store.job(this.jobs.get(number) ?? "job_0")?.copies ?? 1;
    if (whole.length < copies) this.#breach(`ticket ${number} ${otherwise}`);
  }

  /** `gentle` says that nothing happened that gives cause to doubt a job. */
  conclude(gentle: boolean): void {
    const store = this.#store;
    store.relay.evict();
    const jobs = new Map([...this.jobs].map(([number, id]) => [number, store.view(id)]));
    this.breaches.push(...judge({ jobs, paper: this.#paper, lossy: this.lossy }));
    for (const [number, job] of jobs) {
      if (!job) continue;
      this.count(job.state);
      if (job.possibleDuplicate) this.count("reprinted");
      if (gentle && job.history.some(({ state }) => state === "uncertain")) {
        this.#breach(`ticket ${number} was doubted without cause`);
      }
      this.#judgeDrawer(number, job);
    }
    const { tally } = store.relay.queue.jobs;
    if (tally.undecided !== (this.counts.uncertain ?? 0) || store.stations.some(({ id }) => tally.open(id) !== 0)) {
      this.#breach(`the stored counts are ${tally}`);
    }
  }

  #judgeDrawer(number: number, job: JobView): void {
    const pulses = this.#pulses.filter(({ ms }) => ms === pulseMs(number));
    if (pulses.length > 1) this.#breach(`ticket ${number} opened the drawer twice`);
    for (const { station, at } of pulses) {
      this.count("drawer openings");
      if (station.id !== job.history[0]?.printer) this.#breach(`ticket ${number} opened a fallback's drawer`);
      if (at - Date.parse(job.createdAt) <= MINUTE + SECOND) continue;
      // The known limits: a pulse cannot be called back once it waits in a printer behind paper that has stopped.
      const unsure = job.history.some(({ state }) => state === "uncertain");
      const warned = job.warnings.some((warning) => warning.includes("may have opened"));
      if (!confirms(station)) this.count("late openings on printers that cannot confirm");
      else if (job.state === "sent") this.count("late openings on printers not yet known to confirm");
      else if (job.kind === "raw" && (warned || unsure)) this.count("late openings by raw jobs");
      else this.#breach(`ticket ${number} opened the drawer late`);
    }
  }

  get #paper() {
    return new Map(this.#store.stations.map(({ id, printer }) => [id, printer.slips]));
  }

  #breach(text: string): void {
    this.note(`BREACH: ${text}`);
    this.breaches.push(text);
  }
}
