import type { LoadAsset } from "../../shared/assets.ts";
import type { RelayMessage } from "../../shared/protocol.ts";
import { RecordTable } from "../storage/record-table.ts";
import { type Setting, Settings } from "../storage/settings.ts";
import type { Sql } from "../storage/sql.ts";
import { EventLog, type LocationEvent } from "./event-log.ts";
import { isOpen, type Job, type JobState, jobId, TRANSITIONS } from "./job.ts";
import { JobTable } from "./job-table.ts";
import type { Agent, Printer } from "./records.ts";

/** An agent's socket, once it has said hello. */
export interface AgentLink {
  /** Never throws: what a dying socket drops is settled by the next hello. */
  send(message: string | Uint8Array): void;
  /** After this the host no longer offers the link. */
  close(code: number, reason: string): void;
  /** Its last heartbeat, or its hello. */
  heardAt(): number;
}

/** All that the queue needs from the world. The Durable Object is one host, and the simulation another. */
export interface QueueHost {
  sql: Sql;
  loadAsset: LoadAsset;
  now(): number;
  link(agent: string): AgentLink | undefined;
  /** Follows each committed change. The host must then see to it that `tick` is called by `dueAt()`. */
  changed(events: LocationEvent[]): void;
}

export interface LocationDetails {
  id: string;
  name: string;
  timezone: string;
  locale: string;
  defaultPrinter: string | null;
  createdAt: number;
}

export const DETAILS: Setting<LocationDetails> = {
  id: "location",
  initial: { id: "", name: "", timezone: "UTC", locale: "en", defaultPrinter: null, createdAt: 0 },
};

/** How many steps of a job's history are kept. A flapping printer can give a job back without end. */
const HISTORY_LENGTH = 30;

/** One location's stored state, and the only way to change it: whole, or not at all. */
export class Ledger {
  readonly host: QueueHost;
  readonly settings: Settings;
  readonly agents: RecordTable<Agent>;
  readonly printers: RecordTable<Printer>;
  readonly jobs: JobTable;
  readonly events: EventLog;
  #afterCommit: (() => void)[] | undefined;

  constructor(host: QueueHost) {
    this.host = host;
    this.settings = new Settings(host.sql);
    this.agents = new RecordTable(host.sql, "agents");
    this.printers = new RecordTable(host.sql, "printers");
    this.events = new EventLog(host.sql);
    this.jobs = new JobTable(host.sql, () => this.events.tally);
  }

  get details(): LocationDetails {
    return this.settings.get(DETAILS);
  }

  /** Runs `work` in a transaction; a change inside another is part of it. */
  change<T>(work: () => T): T {
    if (this.#afterCommit) return work();
    const effects: (() => void)[] = [];
    this.#afterCommit = effects;
    let outcome: [T, LocationEvent[]];
    try {
      outcome = this.host.sql.transaction(() => [work(), this.events.flush(this.host.now(), String(this.jobs.tally))]);
    } catch (error) {
      for (const part of [this.settings, this.agents, this.printers, this.jobs, this.events]) part.forget();
      throw error;
    } finally {
      this.#afterCommit = undefined;
    }
    for (const effect of effects) effect();
    this.committed(outcome[1]);
    return outcome[0];
  }

  protected committed(events: LocationEvent[]): void {
    this.host.changed(events);
  }

  /** Nothing may leave for an agent on the strength of a change that could still be undone. */
  afterCommit(effect: () => void): void {
    if (this.#afterCommit) this.#afterCommit.push(effect);
    else effect();
  }

  tell(agent: string, message: RelayMessage): void {
    this.afterCommit(() => this.host.link(agent)?.send(JSON.stringify(message)));
  }

  move(job: Job, state: JobState, changes: Partial<Job> = {}, at?: number): Job {
    return this.jobs.update(job, this.step(job, state, changes, at));
  }

  /** The one way for a job to change its state. The caller stores the job that it gives. */
  step(job: Job, state: JobState, changes: Partial<Job>, at: number = this.host.now()): Job {
    if (!TRANSITIONS[job.state].includes(state)) throw new Error(`A ${job.state} job cannot become ${state}`);
    const printer = changes.printer ?? job.printer;
    if (state === "queued") this.#keepPrintingJobFirst(printer, job);
    const error = changes.error ?? null;
    this.events.add({ type: `job.${state}`, at, printer, job: jobId(job), detail: error?.message });
    return {
      ...job,
      place: job.seq,
      ...changes,
      state,
      error,
      finishedAt: isOpen(state) ? null : at,
      history: [...job.history.slice(1 - HISTORY_LENGTH), { state, at, printer }],
    };
  }

  /** An older job joins a line in its old position, but behind whatever is printing. */
  #keepPrintingJobFirst(printer: string, joining: Job): void {
    const first = this.jobs.first(printer);
    if (first?.state === "printing" && first.seq > joining.seq && first.place > 0)
      this.jobs.update(first, { place: 0 });
  }
}
