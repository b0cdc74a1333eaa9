// Hands each printer that is free and ready the first job in its line.
import { canPrint, packDelivery } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import { logError } from "../log.ts";
import { silentAt } from "./agents.ts";
import { expire } from "./deadlines.ts";
import { type Encoding, encodeDocument } from "./encoding.ts";
import { deliveryId, type Job, jobId } from "./job.ts";
import type { Ledger } from "./ledger.ts";
import { BATCH, DRAWER_WINDOW } from "./limits.ts";
import { profileOf } from "./printers.ts";
import type { Agent, Printer } from "./records.ts";
import { DRAWER_SKIPPED, giveUp } from "./results.ts";
import { targetFor } from "./target.ts";

/** Encoding can fail for a moment, as when a font does not load. A job that always fails must not block its line. */
const ENCODING_TRIES = 5;
const ENCODING_PAUSE = 2 * SECOND;
/** A raw job's pulse stays where it is, unless the job could outlast the paper that is left at the near-end warning. */
const LONG_SLIP_MM = 1000;
/** An agent that keeps giving a job back while its printer shows as ready must not use up the day's writes. */
const FREE_RETURNS = 3;
const LONGEST_RETURN_PAUSE = 30 * SECOND;

export class Dispatcher {
  readonly #ledger: Ledger;
  /** Printers whose next job is being encoded. */
  readonly #encoding = new Map<string, Promise<void>>();
  readonly #pausedUntil = new Map<string, number>();

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** For a job that is about to be stored, with the bytes that it was checked by. */
  startIfFree(job: Job, encoding: Encoding | undefined): Job {
    const taker = this.#ledger.jobs.openCount(job.printer) === 0 && this.#taker(job.printer);
    return taker && encoding ? deliver(this.#ledger, { ...taker, job }, encoding) : job;
  }

  dispatch(printer: string): void {
    const ledger = this.#ledger;
    const now = ledger.host.now();
    if (now < (this.#pausedUntil.get(printer) ?? 0) || this.#encoding.has(printer)) return;
    this.#pausedUntil.delete(printer);
    const next = this.#next(printer);
    if (!next) return;
    if (next.job.expiresAt <= now) {
      const stale = ledger.jobs.line(printer, BATCH).filter((job) => job.expiresAt <= now);
      ledger.change(() => stale.map((job) => expire(ledger, job)));
    } else if (now < retryAt(next.job)) {
      this.#pausedUntil.set(printer, retryAt(next.job));
    } else {
      this.#encoding.set(
        printer,
        this.#encodeAndDeliver(next).catch((error) => logError("dispatch_failed", error)),
      );
    }
  }

  resumeAt(): number {
    return Math.min(...this.#pausedUntil.values());
  }

  /** Resolves when no job is being encoded. */
  async idle(): Promise<void> {
    while (this.#encoding.size > 0) await Promise.all(this.#encoding.values());
  }

  #taker(id: string): Omit<Next, "job"> | undefined {
    const ledger = this.#ledger;
    const printer = ledger.printers.get(id);
    const agent = ledger.agents.get(printer?.agent);
    if (!printer || !canPrint(printer.state) || !agent?.online || agent.leaving) return undefined;
    return silentAt(ledger, agent) > ledger.host.now() ? { printer, agent } : undefined;
  }

  #next(id: string): Next | undefined {
    const job = this.#ledger.jobs.first(id);
    if (job?.state !== "queued") return undefined;
    const taker = this.#taker(id);
    return taker && { ...taker, job };
  }

  async #encodeAndDeliver({ job, printer }: Next): Promise<void> {
    const ledger = this.#ledger;
    const encoding = await encodeJob(ledger, job, printer).catch((error) =>
      logError("encoding_failed", error, { job: jobId(job) }),
    );
    this.#encoding.delete(printer.id);
    // Other events came in meanwhile. The change, even if empty, starts the next dispatch.
    ledger.change(() => {
      const next = this.#next(printer.id);
      if (!next || JSON.stringify(next.job) !== JSON.stringify(job)) return;
      if (encoding?.ok) return void ledger.jobs.update(job, deliver(ledger, next, encoding));
      const encodingFailures = (job.encodingFailures ?? 0) + 1;
      if (encoding || encodingFailures >= ENCODING_TRIES) {
        const causes = encoding?.errors.map(({ path, message }) => `${path}: ${message}`).join(" ");
        const message = `It could not be encoded for ${printer.id}. ${causes ?? "The relay's log has the cause."}`;
        return giveUp(ledger, job, "failed", { code: "cannot_encode", message });
      }
      ledger.jobs.update(job, { encodingFailures });
      this.#pausedUntil.set(printer.id, ledger.host.now() + ENCODING_PAUSE * encodingFailures);
    });
  }
}

interface Next {
  job: Job;
  printer: Printer;
  agent: Agent;
}

function retryAt({ delivery, attempts }: Job): number {
  const excess = (delivery?.number ?? 0) - attempts - FREE_RETURNS;
  return delivery && excess >= 0 ? delivery.at + Math.min(LONGEST_RETURN_PAUSE, SECOND * 2 ** excess) : 0;
}

async function encodeJob(ledger: Ledger, job: Job, printer: Printer): ReturnType<typeof encodeDocument> {
  const document = ledger.jobs.document(job);
  if (!document) return { ok: false, errors: [{ path: "receipt", message: "Its content is no longer kept." }] };
  const target = targetFor(ledger, printer, job, ledger.host.now());
  return encodeDocument(document, job.usesPaper ? target : { ...target, notices: [] });
}

/** Gives the job as printing, for the caller's change to store. It leaves only after that, so a crash cannot hide it. */
function deliver(ledger: Ledger, { job, printer, agent }: Next, encoding: Encoding): Job {
  const now = ledger.host.now();
  const { bytes, paperMm, breaks, ownReplies, quietMs, pulses } = encoding;
  const firstTime = job.attempts === 0 && !job.reprintOf && !job.meantFor;
  const until = firstTime ? job.createdAt + DRAWER_WINDOW : 0;
  const drawerSkipped = encoding.drawerRemoved || (pulses.length > 0 && until < now);
  const printing = ledger.step(job, "printing", {
    attempts: job.attempts + 1,
    delivery: {
      number: (job.delivery?.number ?? 0) + 1,
      agent: agent.id,
      run: agent.run ?? "",
      printer: printer.id,
      meantFor: job.meantFor,
      at: now,
    },
    awaitedFrom: null,
    warnings: [...new Set([...job.warnings, ...encoding.warnings, ...(drawerSkipped ? [DRAWER_SKIPPED] : [])])],
  });
  // A raw job that writes the flash wipes every image in it.
  if (quietMs && job.kind === "raw" && printer.storedLogo) {
    ledger.printers.update(printer.id, { storedLogo: { ...printer.storedLogo, job: "", written: false } });
  }
  const frame = packDelivery({
    id: deliveryId(printing),
    printer: printer.id,
    copies: job.copies,
    paperMm: Math.ceil(paperMm),
    breaks,
    ownReplies,
    drawer: pulses.length > 0 ? { pulses, until, first: job.kind === "receipt" || paperMm > LONG_SLIP_MM } : undefined,
    echoesId: profileOf(printer).echoesId,
    quietMs,
    bytes,
  });
  ledger.afterCommit(() => ledger.host.link(agent.id)?.send(frame));
  return printing;
}
