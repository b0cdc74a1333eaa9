// One endpoint's way through one location's event log. It decides what is sent when, and sends nothing itself.

import { DAY, HOUR, MINUTE, SECOND } from "../../shared/time.ts";
import type { EventLog, LocationEvent } from "../queue/event-log.ts";
import { blipAt } from "./blips.ts";
import { type Endpoint, type Standing, wants } from "./endpoint.ts";
import type { Failure } from "./send.ts";

const PAUSES = [5 * SECOND, 30 * SECOND, 2 * MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR];
const GIVE_UP_AFTER = 3 * DAY;
/** These speak of the endpoint. Any other status may be about the one event. */
const BUSY_STATUSES = [408, 429, 502, 503, 504];
/** Tries before an event that the endpoint refuses lets later ones pass. */
const TRIES_IN_LINE = 3;
const MAX_SET_ASIDE = 100;
/** Events read in one look at the log, and the most that one step passes over. */
const LOOK = 64;
const MAX_PASSED = 64 * LOOK;

interface Retry {
  event: number;
  tries: number;
  dueAt: number;
  /** Later events need not wait for it. */
  aside: boolean;
}

export interface Progress {
  /** Every event up to this one is delivered, unwanted, dropped, or among the retries. */
  cursor: number;
  retries: Retry[];
  /** Events past the cursor that a chat is spared, as the rest of a blip. */
  muted: number[];
  /** Tries in a row that did not get through. */
  failures: number;
  standing: Standing;
  /** What the Directory is known to hold; `null` while a report is on its way. */
  reported: Standing | null;
}

/** A copy may arrive late, so the start is looked for by time. */
export function startOf(log: EventLog, { enabledAt }: Endpoint): Progress {
  const recent = log.before(Number.MAX_SAFE_INTEGER, MAX_PASSED);
  const cursor = recent.find(({ at }) => at <= enabledAt)?.id ?? log.lastId - recent.length;
  const standing = { failure: null, gone: false, dropped: 0 };
  return { cursor, retries: [], muted: [], failures: 0, standing, reported: standing };
}

export class Feed {
  endpoint: Endpoint;
  readonly progress: Progress;
  readonly #log: EventLog;
  /** Set while the next event may yet prove to be a blip. A new event can show that sooner. */
  #undecided: { knownAt: number; lastId: number } | undefined;

  constructor(log: EventLog, endpoint: Endpoint, progress: Progress) {
    this.#log = log;
    this.endpoint = endpoint;
    this.progress = progress;
  }

  /** When `next` may have something. */
  dueAt(): number {
    const { cursor, retries, standing } = this.progress;
    if (standing.gone) return Infinity;
    const retryAt = Math.min(...retries.map(({ dueAt }) => dueAt));
    if (cursor >= this.#log.lastId || !retries.every(({ aside }) => aside)) return retryAt;
    return this.#undecided?.lastId === this.#log.lastId ? Math.min(retryAt, this.#undecided.knownAt) : 0;
  }

  /** The event to send now. It is given again until `delivered` or `failed` is called for it. */
  next(now: number): LocationEvent | undefined {
    if (this.progress.standing.gone) return undefined;
    for (const retry of this.progress.retries.filter(({ dueAt }) => dueAt <= now)) {
      const [event] = this.#log.after(retry.event - 1, 1);
      if (event?.id === retry.event && now - event.at < GIVE_UP_AFTER) return event;
      this.#drop(retry.event);
    }
    return this.progress.retries.every(({ aside }) => aside) ? this.#nextInLog(now) : undefined;
  }

  #nextInLog(now: number): LocationEvent | undefined {
    const { progress } = this;
    this.#undecided = undefined;
    for (let passed = 0; passed < MAX_PASSED && progress.cursor < this.#log.lastId; passed += LOOK) {
      const events = this.#log.after(progress.cursor, LOOK);
      if (events.length === 0) progress.cursor = this.#log.lastId;
      for (const event of events) {
        if (this.endpoint.format !== "standard" && !progress.muted.includes(event.id)) {
          const blip = blipAt(this.#log, event, now);
          if ("knownAt" in blip) {
            this.#undecided = { ...blip, lastId: this.#log.lastId };
            return undefined;
          }
          progress.muted = [...progress.muted.filter((id) => id > event.id), ...blip.events];
        }
        if (wants(this.endpoint, event.type) && !progress.muted.includes(event.id)) {
          // An old event that no failure has kept back, such as one that an agent brings after a week, is still sent.
          if (progress.failures === 0 || now - event.at < GIVE_UP_AFTER) return event;
          this.#drop(event.id);
        }
        progress.cursor = event.id;
      }
    }
    return undefined;
  }

  delivered(event: number): void {
    const { progress } = this;
    // What made this one fail is over, and may have been the cause for the others too.
    if (this.#remove(event) || progress.retries.length === 0) this.recovered();
    progress.failures = 0;
  }

  failed(event: number, { status, error, retryAfter = 0 }: Failure, now: number): void {
    const { progress } = this;
    const earlier = this.#remove(event);
    const tries = (earlier?.tries ?? 0) + 1;
    const refused = status !== null && !BUSY_STATUSES.includes(status);
    const aside = earlier?.aside || (refused && tries >= TRIES_IN_LINE && progress.retries.length < MAX_SET_ASIDE);
    progress.failures++;
    // A dead endpoint's pauses go on growing from one event to the next.
    const step = aside || refused ? tries : Math.max(tries, progress.failures);
    const pause = Math.max(PAUSES[Math.min(step, PAUSES.length) - 1] ?? 0, Math.min(retryAfter, HOUR));
    // Spread out, so that a thousand locations do not come back in the same second.
    const dueAt = now + Math.round((aside ? pause : Math.min(pause, HOUR)) * (1 + Math.random() / 10));
    progress.retries = [...progress.retries, { event, tries, dueAt, aside }].sort((a, b) => a.event - b.event);
    const failure = { since: progress.standing.failure?.since ?? now, error };
    progress.standing = { ...progress.standing, failure, gone: status === 410 };
  }

  /** The endpoint works again, so nothing need wait. It is called well once no retry is left. */
  recovered(): void {
    const { progress } = this;
    for (const retry of progress.retries) retry.dueAt = 0;
    if (progress.retries.length === 0) progress.standing = { ...progress.standing, failure: null };
  }

  #drop(event: number): void {
    this.#remove(event);
    this.progress.standing = { ...this.progress.standing, dropped: this.progress.standing.dropped + 1 };
  }

  /** Moves past the event, and gives the retry that it had. */
  #remove(event: number): Retry | undefined {
    const { progress } = this;
    const retry = progress.retries.find((other) => other.event === event);
    progress.retries = progress.retries.filter((other) => other !== retry);
    progress.cursor = Math.max(progress.cursor, event);
    return retry;
  }
}
