import type { Result, Status } from "../../shared/protocol.ts";
import { type Abilities, type Entry, JOURNAL_VERSION, type Tear } from "./format.ts";

const KEPT_RUNS = 100;
const KEPT_DELIVERIES = 500;
const KEPT_STATUSES = 200;

/** What a journal's entries add up to. */
export class Memory {
  /** The processes that wrote the journal, oldest first, with none left out between them. */
  runs: string[] = [];
  readonly started = new Map<string, Extract<Entry, { type: "started" }>>();
  /** Not yet acknowledged, oldest first. */
  readonly results = new Map<string, Result>();
  readonly acknowledged = new Map<string, Result["outcome"]>();
  /** Not yet acknowledged, oldest first. */
  readonly missed = new Map<number, Status>();
  readonly latest = new Map<string, Status>();
  readonly abilities = new Map<string, Abilities>();
  readonly tears = new Map<string, Tear>();
  lastSeq = 0;

  apply(entry: Entry): void {
    switch (entry.type) {
      case "journal":
        this.runs = entry.runs;
        break;
      case "started":
        this.started.set(entry.delivery, entry);
        break;
      case "result": {
        const { delivery, outcome } = entry.result;
        const started = this.started.get(delivery);
        if (started && outcome === "uncertain") this.tears.set(started.printer, started.tear);
        this.started.delete(delivery);
        this.results.set(delivery, entry.result);
        break;
      }
      case "acknowledged":
        this.results.delete(entry.delivery);
        keepNewest(this.acknowledged.set(entry.delivery, entry.outcome), KEPT_DELIVERIES);
        break;
      case "status":
        this.latest.set(entry.status.printer, entry.status);
        this.lastSeq = Math.max(this.lastSeq, entry.status.seq);
        keepNewest(this.missed.set(entry.status.seq, entry.status), KEPT_STATUSES);
        break;
      case "statusAcknowledged":
        this.missed.delete(entry.seq);
        this.lastSeq = Math.max(this.lastSeq, entry.seq);
        break;
      case "abilities":
        this.abilities.set(entry.printer, entry.abilities);
        break;
      case "tear":
        if (entry.tear) this.tears.set(entry.printer, entry.tear);
        else this.tears.delete(entry.printer);
    }
  }

  keepOnly(printers: string[]): void {
    for (const facts of [this.latest, this.abilities, this.tears]) {
      for (const printer of facts.keys()) if (!printers.includes(printer)) facts.delete(printer);
    }
  }

  /** The fewest entries that add up to the same. */
  *entries(): Generator<Entry> {
    yield { type: "journal", version: JOURNAL_VERSION, runs: this.runs.slice(-KEPT_RUNS) };
    for (const [delivery, outcome] of this.acknowledged) yield { type: "acknowledged", delivery, outcome };
    for (const result of this.results.values()) yield { type: "result", result };
    yield* this.started.values();
    const statuses = new Set([...this.latest.values(), ...this.missed.values()]);
    for (const status of [...statuses].sort((a, b) => a.seq - b.seq)) {
      yield { type: "status", status };
      if (!this.missed.has(status.seq)) yield { type: "statusAcknowledged", seq: status.seq };
    }
    if (!this.missed.has(this.lastSeq)) yield { type: "statusAcknowledged", seq: this.lastSeq };
    for (const [printer, abilities] of this.abilities) yield { type: "abilities", printer, abilities };
    for (const [printer, tear] of this.tears) yield { type: "tear", printer, tear };
  }
}

function keepNewest(map: Map<unknown, unknown>, count: number): void {
  if (map.size > count) map.delete(map.keys().next().value);
}
