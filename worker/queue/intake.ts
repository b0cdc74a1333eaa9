// How a job enters the queue: `prepare` proves that it can print, and `store` stores it.
import { type Refusal, refuse } from "../../shared/refusal.ts";
import { SECOND } from "../../shared/time.ts";
import { type Encoding, encodeDocument } from "./encoding.ts";
import { type Job, type JobDocument, jobId } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { DEFAULT_EXPIRY, DRAWER_WINDOW, MAX_DOCUMENT_BYTES, MAX_QUEUED } from "./limits.ts";
import type { Printer } from "./records.ts";
import { targetFor } from "./target.ts";

export interface JobRequest extends Partial<Pick<Job, "order" | "reprintOf" | "repeatsPaper" | "fingerprint">> {
  document: JobDocument;
  /** Random letters and digits; the jobs of one request may share them. */
  nonce: string;
  copies?: number | undefined;
  /** Seconds. */
  expiresIn?: number | undefined;
  onUncertain?: Job["onUncertain"] | undefined;
  reference?: string | null | undefined;
  idempotencyKey?: string | undefined;
  /** For a job that waited elsewhere first, such as an order that came before any printer. */
  receivedAt?: number | undefined;
  warnings?: string[] | undefined;
}

export interface PreparedJob {
  ok: true;
  request: JobRequest;
  printer: string;
  content: string | Uint8Array;
  /** Used for the delivery if the printer is free at once. */
  encoding?: Encoding;
}

export async function prepare(ledger: Ledger, printer: Printer, request: JobRequest): Promise<PreparedJob | Refusal> {
  const { document } = request;
  const content = document.kind === "raw" ? document.raw : JSON.stringify(document);
  if (content.length * 3 > MAX_DOCUMENT_BYTES && new Blob([content]).size > MAX_DOCUMENT_BYTES) {
    return refuse("receipt", `Stored as UTF-8, it is over the limit of ${MAX_DOCUMENT_BYTES} bytes.`);
  }
  const now = ledger.host.now();
  const circumstances = { attempts: 0, reprintOf: request.reprintOf, createdAt: request.receivedAt ?? now };
  const encoding = await encodeDocument(document, targetFor(ledger, printer, circumstances, now));
  return encoding.ok ? { ok: true, request, printer: printer.id, content, encoding } : encoding;
}

/** Check it in the change that calls `store`: much can happen while `prepare` waits for a font. */
export function obstacle(
  ledger: Ledger,
  printer: string,
  jobs: number = 1,
): "unknown_printer" | "queue_full" | undefined {
  if (!ledger.printers.get(printer)) return "unknown_printer";
  return ledger.jobs.openCount(printer) + jobs > MAX_QUEUED ? "queue_full" : undefined;
}

/** `start` may send the job on its way, which spares the rows of storing it as queued first. */
export function store(
  ledger: Ledger,
  { request, printer, content, encoding }: PreparedJob,
  start: (job: Job) => Job = (job) => job,
): Job {
  const now = ledger.host.now();
  const seq = ledger.jobs.nextSeq();
  const { kind } = request.document;
  const usesPaper = (encoding?.paperMm ?? 0) > 0;
  const onlyOpensDrawer = !usesPaper && (encoding?.pulses.length ?? 0) > 0;
  const life = request.expiresIn === undefined ? DEFAULT_EXPIRY : request.expiresIn * SECOND;
  const job: Job = {
    seq,
    nonce: request.nonce,
    kind,
    usesPaper,
    printer,
    place: seq,
    state: "queued",
    copies: request.copies ?? 1,
    onUncertain: request.onUncertain ?? (kind === "receipt" ? "reprint" : "hold"),
    reference: request.reference ?? null,
    order: request.order,
    reprintOf: request.reprintOf,
    repeatsPaper: request.repeatsPaper,
    idempotencyKey: request.idempotencyKey ?? null,
    fingerprint: request.fingerprint,
    attempts: 0,
    awaitedFrom: null,
    warnings: [...(request.warnings ?? []), ...(encoding?.warnings ?? [])],
    error: null,
    history: [{ state: "queued", at: now, printer }],
    createdAt: request.receivedAt ?? now,
    expiresAt: now + (onlyOpensDrawer ? Math.min(life, DRAWER_WINDOW) : life),
    finishedAt: null,
  };
  ledger.events.add({ type: "job.queued", at: now, printer, job: jobId(job) });
  const started = start(job);
  ledger.jobs.insert(started, content);
  return started;
}
