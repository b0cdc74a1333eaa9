import type { Sql, SqlValue } from "../storage/sql.ts";
import { isOpen, type Job, type JobDocument, type JobState, jobId } from "./job.ts";
import { Tally } from "./tally.ts";

/** The fields that queries need. The whole job is in `record`. */
const COLUMNS = {
  printer: "printer",
  place: "place",
  state: "state",
  expiresAt: "expires_at",
  finishedAt: "finished_at",
  reference: "reference",
  idempotencyKey: "idempotency_key",
  awaitedFrom: "awaited_from",
} as const;
const FIELDS = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

const INSERT = `INSERT INTO jobs (seq, record, ${Object.values(COLUMNS)}) VALUES (?, ?, ${FIELDS.map(() => "?")})`;
// SQLite uses a partial index only for a query that repeats its condition.
const IN_LINE = "INDEXED BY jobs_in_line WHERE finished_at IS NULL AND printer = ?";
const UNPRINTED = "INDEXED BY jobs_unprinted WHERE state IN ('uncertain', 'failed', 'expired', 'canceled')";
const EXPIRING = "INDEXED BY jobs_expiring WHERE state = 'queued'";

/** Jobs and their documents. No query here reads more rows as history grows. */
export class JobTable {
  readonly #sql: Sql;
  readonly #storedTally: () => string | undefined;
  // The rest is read once for each waking, and then kept true.
  #tally: Tally | undefined;
  #lastSeq: number | undefined;
  #nextExpiry: number | undefined;
  readonly #first = new Map<string, Job | undefined>();

  constructor(sql: Sql, storedTally: () => string | undefined) {
    this.#sql = sql;
    this.#storedTally = storedTally;
  }

  get tally(): Tally {
    this.#tally ??= new Tally(this.#storedTally());
    return this.#tally;
  }

  #select(clause: string, ...values: SqlValue[]): Job[] {
    return this.#sql
      .run<{ record: string }>(`SELECT record FROM jobs ${clause}`, ...values)
      .map(({ record }) => JSON.parse(record));
  }

  #left(job: Job): void {
    this.tally.count(job, -1);
    if (this.#first.get(job.printer)?.seq === job.seq) this.#first.delete(job.printer);
    if (job.state === "queued" && job.expiresAt === this.#nextExpiry) this.#nextExpiry = undefined;
  }

  #entered(job: Job): void {
    this.tally.count(job, 1);
    if (!isOpen(job.state)) return;
    const first = this.#first.get(job.printer);
    const leads = this.openCount(job.printer) === 1 || job.state === "printing" || (first && job.place < first.place);
    if (leads) this.#first.set(job.printer, job);
    if (job.state === "queued" && job.expiresAt < (this.#nextExpiry ?? 0)) this.#nextExpiry = job.expiresAt;
  }

  nextSeq(): number {
    this.#lastSeq ??= this.#sql.run<{ last: number | null }>("SELECT max(seq) AS last FROM jobs")[0]?.last ?? 0;
    return this.#lastSeq + 1;
  }

  insert(job: Job, content: string | Uint8Array): void {
    this.#sql.run(INSERT, job.seq, JSON.stringify(job), ...FIELDS.map((field) => job[field]));
    this.#sql.run("INSERT INTO documents VALUES (?, ?)", job.seq, content);
    this.#lastSeq = job.seq;
    this.#entered(job);
  }

  /** Sets only the columns that changed, since setting one rewrites its index entries. */
  update(job: Job, changes: Partial<Job>): Job {
    const next = { ...job, ...changes };
    const changed = FIELDS.filter((field) => next[field] !== job[field]);
    const [updated] = this.#sql.run(
      `UPDATE jobs SET ${changed.map((field) => `${COLUMNS[field]} = ?, `).join("")}record = ?
       WHERE seq = ? AND state = ? AND printer = ? RETURNING seq`,
      ...changed.map((field) => next[field]),
      JSON.stringify(next),
      job.seq,
      job.state,
      job.printer,
    );
    if (!updated) throw new Error(`Job ${job.seq} has changed since it was read`);
    this.#left(job);
    this.#entered(next);
    return next;
  }

  /** The id holds the row's number, which saves an index. */
  find(id: string): Job | undefined {
    const [job] = this.#select("WHERE seq = ?", Number(/^job_(\d{1,15})_/.exec(id)?.[1] ?? 0));
    return job && jobId(job) === id ? job : undefined;
  }

  withKey(idempotencyKey: string): Job | undefined {
    return this.#select("WHERE idempotency_key = ?", idempotencyKey)[0];
  }

  /** Nothing once the content has been cleaned away. */
  document(job: Job): JobDocument | undefined {
    const [row] = this.#sql.run<{ content: string | Uint8Array }>(
      "SELECT content FROM documents WHERE seq = ?",
      job.seq,
    );
    if (!row) return undefined;
    return typeof row.content === "string" ? JSON.parse(row.content) : { kind: "raw", raw: row.content };
  }

  /** The printer's open jobs in printing order. One that is printing is always first. */
  line(printer: string, limit: number): Job[] {
    return this.#select(`${IN_LINE} ORDER BY place LIMIT ?`, printer, limit);
  }

  first(printer: string): Job | undefined {
    if (this.openCount(printer) === 0) return undefined;
    const first = this.#first.get(printer) ?? this.line(printer, 1)[0];
    this.#first.set(printer, first);
    return first;
  }

  openCount(printer: string): number {
    return this.tally.open(printer);
  }

  queuedCount(printer: string): number {
    const open = this.openCount(printer);
    return open > 0 && this.first(printer)?.state === "printing" ? open - 1 : open;
  }

  undecidedCount(): number {
    return this.tally.undecided;
  }

  awaitedFrom(agent: string): Job[] {
    return this.#select("WHERE awaited_from = ? ORDER BY seq", agent);
  }

  nextExpiry(): number {
    const soonest = `SELECT expires_at AS at FROM jobs ${EXPIRING} ORDER BY expires_at LIMIT 1`;
    this.#nextExpiry ??= this.#sql.run<{ at: number }>(soonest)[0]?.at ?? Infinity;
    return this.#nextExpiry;
  }

  expiredBy(now: number, limit: number): Job[] {
    return this.#select(`${EXPIRING} AND expires_at <= ? ORDER BY expires_at LIMIT ?`, now, limit);
  }

  // These four give the newest first, from below the sequence number `before`.

  newest(before: number, limit: number): Job[] {
    return this.#select("WHERE seq < ? ORDER BY seq DESC LIMIT ?", before, limit);
  }

  newestOpen(printer: string, before: number, limit: number): Job[] {
    const jobs = this.#select(`${IN_LINE} AND place < ? ORDER BY place DESC LIMIT ?`, printer, before, limit);
    return jobs.filter(({ seq }) => seq < before);
  }

  newestUnprinted(state: JobState, before: number, limit: number): Job[] {
    return this.#select(`${UNPRINTED} AND state = ? AND seq < ? ORDER BY seq DESC LIMIT ?`, state, before, limit);
  }

  newestWithReference(reference: string, before: number, limit: number): Job[] {
    return this.#select("WHERE reference = ? AND seq < ? ORDER BY seq DESC LIMIT ?", reference, before, limit);
  }

  oldest(after: number, limit: number): Job[] {
    return this.#select("WHERE seq > ? ORDER BY seq LIMIT ?", after, limit);
  }

  oldestWithDocument(after: number, limit: number): Job[] {
    const kept = "SELECT seq FROM documents WHERE seq > ? ORDER BY seq LIMIT ?";
    return this.#select(`WHERE seq IN (${kept}) ORDER BY seq`, after, limit);
  }

  deleteDocument(job: Job): void {
    this.#sql.run("DELETE FROM documents WHERE seq = ?", job.seq);
  }

  delete(job: Job): void {
    this.deleteDocument(job);
    this.#sql.run("DELETE FROM jobs WHERE seq = ?", job.seq);
    this.#left(job);
  }

  forget(): void {
    this.#tally = this.#lastSeq = this.#nextExpiry = undefined;
    this.#first.clear();
  }
}
