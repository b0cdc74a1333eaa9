import { SECOND } from "../../shared/time.ts";
import { directoryOf, type Env } from "../env.ts";
import type { Duty } from "../location/duty.ts";
import { logError } from "../log.ts";
import type { Ledger } from "../queue/ledger.ts";
import type { Setting } from "../storage/settings.ts";
import type { Endpoint, EndpointCopy } from "./endpoint.ts";
import { Feed, type Progress, startOf } from "./feed.ts";
import { eventMessage } from "./messages.ts";
import { send } from "./send.ts";

const OUTBOX: Setting<{ version: number; feeds: { endpoint: Endpoint; progress: Progress }[] }> = {
  id: "webhooks",
  initial: { version: 0, feeds: [] },
};

/** Requests for one waking, shared between the endpoints. The Free plan allows 50. */
const BUDGET = 40;
/** Should the object die while it is sending, the alarm brings it back this much later. */
const WATCH = 90 * SECOND;
const PAUSE_AFTER_ERROR = 15 * SECOND;
/** Unwanted events are passed in memory, and passed again after each sleep, until there are this many. */
const MAX_UNSAVED = 256;

/**
 * Sends a location's events to its webhooks. The event log is the outbox: all that is stored is one row with each
 * endpoint's place in it. Nothing here is awaited by a request or by the alarm, so no endpoint can delay a job.
 */
export class Outbox implements Duty {
  readonly #env: Env;
  readonly #ledger: Ledger;
  readonly #wake: () => void;
  #version: number;
  #feeds: Feed[];
  readonly #serving = new Set<Feed>();
  /** Feeds that go on at the first alarm after this time, and no sooner. */
  readonly #resting = new Map<Feed, number>();
  #unsaved = 0;

  constructor(env: Env, ledger: Ledger, wake: () => void) {
    this.#env = env;
    this.#ledger = ledger;
    this.#wake = wake;
    const { version, feeds } = structuredClone(ledger.settings.get(OUTBOX));
    this.#version = version;
    this.#feeds = feeds.map(({ endpoint, progress }) => new Feed(ledger.events, endpoint, progress));
  }

  hold({ version, endpoints }: EndpointCopy): void {
    if (version <= this.#version) return;
    const log = this.#ledger.events;
    this.#version = version;
    this.#feeds = endpoints.map((endpoint) => {
      const feed = this.#feeds.find((known) => known.endpoint.id === endpoint.id);
      if (feed?.endpoint.enabledAt !== endpoint.enabledAt) return new Feed(log, endpoint, startOf(log, endpoint));
      if (feed.endpoint.recoveries !== endpoint.recoveries) feed.recovered();
      feed.endpoint = endpoint;
      return feed;
    });
    this.#save();
    this.changed();
    this.#wake();
  }

  close(): void {
    this.#feeds = [];
  }

  changed(): void {
    for (const feed of this.#feeds) {
      const idle = !this.#serving.has(feed) && !this.#resting.has(feed);
      if (idle && this.#dueAt(feed) <= this.#ledger.host.now()) void this.#serve(feed);
    }
  }

  dueAt(): number {
    return Math.min(...this.#feeds.map((feed) => this.#dueAt(feed)));
  }

  run(): void {
    for (const [feed, until] of this.#resting) {
      if (until <= this.#ledger.host.now()) this.#resting.delete(feed);
    }
    this.changed();
  }

  #dueAt(feed: Feed): number {
    if (this.#serving.has(feed)) return this.#ledger.host.now() + WATCH;
    return this.#resting.get(feed) ?? (isUnreported(feed) ? 0 : feed.dueAt());
  }

  /** Runs to its end at once, and so asks for no alarm, when there is nothing to send. */
  async #serve(feed: Feed): Promise<void> {
    const { host, details } = this.#ledger;
    const isHeld = (): boolean => this.#feeds.includes(feed);
    const from = feed.progress.cursor;
    let left = Math.floor(BUDGET / this.#feeds.length);
    this.#serving.add(feed);
    try {
      for (let event = feed.next(host.now()); event; event = left > 0 ? feed.next(host.now()) : undefined) {
        left--;
        const outcome = await send(this.#env, feed.endpoint, eventMessage(this.#ledger, feed.endpoint, event));
        if (!isHeld()) return;
        if (outcome.error === null) feed.delivered(event.id);
        else feed.failed(event.id, outcome, host.now());
        this.#unsaved = MAX_UNSAVED;
        // Each try may take as long as its timeout, and the failure should show before then.
        if (outcome.error !== null) left = 0;
      }
      if (isUnreported(feed)) await this.#report(feed);
      if (!isHeld()) return;
      this.#unsaved += feed.progress.cursor - from;
      const hasMore = feed.dueAt() <= host.now();
      if (hasMore) this.#resting.set(feed, host.now());
      // The last one to finish writes for all.
      if (this.#unsaved >= MAX_UNSAVED && (this.#serving.size === 1 || hasMore)) this.#save();
    } catch (error) {
      logError("webhook_failed", error, { location: details.id, webhook: feed.endpoint.id });
      this.#resting.set(feed, host.now() + PAUSE_AFTER_ERROR);
    } finally {
      this.#serving.delete(feed);
    }
    if (isHeld()) this.#wake();
  }

  async #report({ endpoint, progress }: Feed): Promise<void> {
    const { standing } = progress;
    const about = { location: this.#ledger.details.id, webhook: endpoint.id, enabledAt: endpoint.enabledAt };
    // Stored first: after a crash the Directory must not be left with a failure that this location has forgotten.
    progress.reported = null;
    this.#save();
    await directoryOf(this.#env).reportWebhook({ ...about, ...standing });
    progress.reported = standing;
    this.#unsaved = MAX_UNSAVED;
  }

  #save(): void {
    const feeds = this.#feeds.map(({ endpoint, progress }) => ({ endpoint, progress }));
    // A copy, because the table writes only what differs from the value that it was last given.
    this.#ledger.settings.set(OUTBOX, structuredClone({ version: this.#version, feeds }));
    this.#unsaved = 0;
  }
}

function isUnreported({ progress: { standing, reported } }: Feed): boolean {
  return JSON.stringify(standing) !== JSON.stringify(reported);
}
