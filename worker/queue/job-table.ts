import type { Sql, SqlValue } from "../storage/sql.ts";
import { isOpen, type Job, type JobDocument, type JobState, jobId } from "./job.ts";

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
  /** Open jobs by printer. Counting reads every row, so it is done once for each waking. */
  readonly #open = new Map<string, number>();
  #undecided: number | undefined;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  #select(clause: string, ...values: SqlValue[]): Job[] {
    return this.#sql
      .run<{ record: string }>(`SELECT record FROM jobs ${clause}`, ...values)
      .map(({ record }) => JSON.parse(record));
  }

  #count(job: Job, change: number): void {
    if (job.state === "uncertain") this.#undecided = undefined;
    const known = this.#open.get(job.printer);
    if (known !== undefined && isOpen(job.state)) this.#open.set(job.printer, known + change);
  }

  nextSeq(): number {
    return (this.#sql.run<{ last: number | null }>("SELECT max(seq) AS last FROM jobs")[0]?.last ?? 0) + 1;
  }

  insert(job: Job, content: string | Uint8Array): void {
    this.#sql.run(INSERT, job.seq, JSON.stringify(job), ...FIELDS.map((field) => job[field]));
    this.#sql.run("INSERT INTO documents VALUES (?, ?)", job.seq, content);
    this.#count(job, 1);
  }

  /** Sets only the columns that changed, since setting one rewrites its index entries. */
  update(job: Job, changes: Partial<Job>): Job {
    const next = { ...job, ...changes };
    const changed = FIELDS.filter((field) => next[field] !== job[field]);
    this.#sql.run(
      `UPDATE jobs SET ${changed.map((field) => `${COLUMNS[field]} = ?, `).join("")}record = ? WHERE seq = ?`,
      ...changed.map((field) => next[field]),
      JSON.stringify(next),
      job.seq,
    );
    this.#count(job, -1);
    this.#count(next, 1);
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
    return this.line(printer, 1)[0];
  }

  openCount(printer: string): number {
    const open =
      this.#open.get(printer) ??
      this.#sql.run<{ open: number }>(`SELECT count(*) AS open FROM jobs ${IN_LINE}`, printer)[0]?.open ??
      0;
    this.#open.set(printer, open);
    return open;
  }

  queuedCount(printer: string): number {
    const open = this.openCount(printer);
    return open > 0 && this.first(printer)?.state === "printing" ? open - 1 : open;
  }

  /** Uncertain jobs that nobody has printed again, among the last hundred. */
  undecidedCount(): number {
    this.#undecided ??= this.newestUnprinted("uncertain", Number.MAX_SAFE_INTEGER, 100).filter(
      (job) => !job.reprintedAs,
    ).length;
    return this.#undecided;
  }

  awaitedFrom(agent: string): Job[] {
    return this.#select("WHERE awaited_from = ? ORDER BY seq", agent);
  }

  nextExpiry(): number {
    const soonest = `SELECT expires_at AS at FROM jobs ${EXPIRING} ORDER BY expires_at LIMIT 1`;
    return this.#sql.run<{ at: number }>(soonest)[0]?.at ?? Infinity;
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
    this.#count(job, -1);
  }

  forget(): void {
    this.#undecided = undefined;
    this.#open.clear();
  }
}
