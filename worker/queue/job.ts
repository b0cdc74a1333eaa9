import type { Block } from "../../shared/receipt/schema.ts";

export const JOB_STATES = [
  "queued",
  "printing",
  "printed",
  "sent",
  "uncertain",
  "failed",
  "expired",
  "canceled",
] as const;
export type JobState = (typeof JOB_STATES)[number];

/** What a job may do next. Every step out of a final state is a late result or a person's decision. */
export const TRANSITIONS: Record<JobState, readonly JobState[]> = {
  queued: ["queued", "printing", "printed", "sent", "uncertain", "failed", "expired", "canceled"],
  printing: ["queued", "printed", "sent", "uncertain"],
  uncertain: ["queued", "printing", "printed", "sent", "canceled"],
  canceled: ["printed", "sent"],
  printed: [],
  sent: [],
  failed: [],
  expired: [],
};

export function isOpen(state: JobState): boolean {
  return state === "queued" || state === "printing";
}

/** What is to be printed. It is encoded when a printer is about to get it, for that printer. */
export type JobDocument =
  | { kind: "receipt"; receipt: Block[]; cut?: boolean | undefined }
  | { kind: "raw"; raw: Uint8Array }
  /** Writes the location's logo to the printer's own memory. */
  | { kind: "logo" };

export interface JobError {
  code: string;
  message: string;
}

export interface Job {
  /** The order of acceptance. Clocks cannot give it: the platform's stands still between two requests. */
  seq: number;
  /** Random, and made before the call that stores the job, so that a repeat of that call finds it. */
  nonce: string;
  kind: JobDocument["kind"];
  /** False for a job that only opens the drawer or beeps. */
  usesPaper: boolean;
  printer: string;
  /** The printer it was meant for, once a fallback has it. */
  meantFor?: string | undefined;
  /** Its position in the printer's line: `seq`, or 0 while it prints ahead of older jobs. */
  place: number;
  state: JobState;
  copies: number;
  onUncertain: "reprint" | "hold";
  reference: string | null;
  order?: string | undefined;
  reprintOf?: string | undefined;
  reprintedAs?: string;
  /** A reprint of something that may be on paper already. */
  repeatsPaper?: boolean | undefined;
  idempotencyKey: string | null;
  fingerprint?: string | undefined;
  /** Deliveries that may have reached paper. One that the agent gave back untouched does not count. */
  attempts: number;
  delivery?: { number: number; agent: string; run: string; printer: string; meantFor?: string | undefined; at: number };
  /** The agent that still owes the result of a delivery that the relay gave up waiting for. */
  awaitedFrom: string | null;
  encodingFailures?: number;
  warnings: string[];
  error: JobError | null;
  history: { state: JobState; at: number; printer: string }[];
  createdAt: number;
  expiresAt: number;
  finishedAt: number | null;
}

export function jobId({ seq, nonce }: Pick<Job, "seq" | "nonce">): string {
  return `job_${seq}_${nonce}`;
}

export function deliveryId(job: Job): string {
  return `${jobId(job)}.${job.delivery?.number}`;
}

/** Whether it has printed, or is about to print, on top of a try that may have come out. */
export function isPossibleDuplicate(job: Job): boolean {
  return job.repeatsPaper === true || job.attempts > (job.state === "queued" ? 0 : 1);
}
