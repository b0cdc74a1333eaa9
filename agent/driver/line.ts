import {
  type Question,
  type Reply,
  ReplyDecoder,
  realtimeSensors,
  type Sensors,
  showsError,
} from "../../shared/escpos/status.ts";
import { joinBytes } from "../../shared/join-bytes.ts";
import { canPrint } from "../../shared/protocol.ts";
import type { Clock, Waiter } from "../clock.ts";
import type { Connection, OpenFailure, Transport } from "../transports/transport.ts";
import { type Condition, conditionOf, isOfflineWithoutCause } from "./condition.ts";
import { BARRIER, question } from "./requests.ts";

const ANSWER_MS = 2_000;
export const SILENT_AFTER_MS = 60_000;

/** One connection to a printer, with the count of what it has been asked and has answered. */
export class Line {
  readonly clock: Clock;
  readonly openedAt: number;
  /** Why the connection is gone. */
  lost: string | undefined;
  /** The latest that the printer has said of itself here. */
  condition: Condition | undefined;
  heardAt = -Infinity;
  /** Automatic status has been asked for, and has been heard. */
  automatic: "off" | "asked" | "heard" = "off";
  /** `GS r` replies so far, and which of them was the last to say that the paper is out. */
  replies = 0;
  lastWithoutPaper = 0;
  /** The last id that `GS ( H` sent back. */
  echoed: string | undefined;
  /** `DLE EOT` replies still to come. Only the last one answers the open question. */
  realtimeOwed = 0;
  /** How long a write may wait before the silence is reported. */
  patienceMs: number = SILENT_AFTER_MS;
  #realtime = { byte: 0, at: -Infinity };
  #connection: Connection | undefined;
  readonly #waiter: Waiter;
  readonly #onCondition: (condition: Condition) => void;

  constructor(clock: Clock, waiter: Waiter, onCondition: (condition: Condition) => void) {
    this.clock = clock;
    this.openedAt = clock.uptime();
    this.#waiter = waiter;
    this.#onCondition = onCondition;
  }

  get stopped(): boolean {
    return this.condition !== undefined && !canPrint(this.condition.state);
  }

  async open(transport: Transport): Promise<OpenFailure | undefined> {
    const decoder = new ReplyDecoder();
    const opened = await transport.open({
      onData: (bytes) => {
        for (const reply of decoder.push(bytes)) this.#take(reply);
        this.#waiter.wake();
      },
      onLost: (cause) => this.drop(cause),
    });
    if (!opened.ok) {
      this.lost ??= opened.detail;
      return opened;
    }
    this.#connection = opened.connection;
    if (this.lost) opened.connection.destroy();
    return undefined;
  }

  /** Gives false if the connection is gone. */
  async write(...parts: ArrayLike<number>[]): Promise<boolean> {
    const [only] = parts;
    const bytes = parts.length === 1 && only instanceof Uint8Array ? only : joinBytes(parts);
    if (this.lost) return false;
    // A write has no deadline, since the printer may be out of paper with a full buffer. A serial line takes 1 ms a byte.
    const cancel = this.clock.after(this.patienceMs + bytes.length, () => this.noteSilence());
    if (!(await this.#connection?.write(bytes))) this.drop("a write failed");
    cancel();
    return !this.lost;
  }

  /** Asks for `count` queued replies, after any other bytes. */
  request(count: number, ...before: ArrayLike<number>[]): Promise<boolean> {
    return this.write(...before, Array.from({ length: count }, () => BARRIER).flat());
  }

  /** Gives false if the time ran out or the connection was lost first. */
  async until(condition: () => boolean, ms: number): Promise<boolean> {
    await this.#waiter.until(() => this.lost !== undefined || condition(), ms);
    return condition();
  }

  async pause(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  /** Reads the sensors with `DLE EOT`, which must not be sent inside a command. Gives false if there was no answer. */
  async poll(): Promise<boolean> {
    let sensors = await this.#readSensors();
    // The cause may have come up between two questions.
    if (sensors && isOfflineWithoutCause(sensors)) sensors = await this.#readSensors();
    if (sensors) this.note(conditionOf(sensors));
    return sensors !== undefined;
  }

  note(condition: Condition): void {
    this.condition = condition;
    this.#onCondition(condition);
  }

  /** Reports a long silence without taking it for the printer's own word that it has stopped. */
  noteSilence(): void {
    const detail = "The printer has stopped answering in the middle of a job. Check its paper, cover and power.";
    if (!this.stopped) this.#onCondition({ state: "unreachable", detail });
  }

  /** Lets go in good order. Gives false if what was written may not have been handed over. */
  async end(): Promise<boolean> {
    if (this.lost) return false;
    this.lost = "it was closed";
    return (await this.#connection?.end()) ?? false;
  }

  drop(cause: string): void {
    this.lost ??= cause;
    this.#connection?.destroy();
    this.#waiter.wake();
  }

  async #readSensors(): Promise<Sensors | undefined> {
    const answers = { causes: 0, errors: 0, paper: 0, printer: 0 };
    for (const name of ["causes", "errors", "paper", "printer"] as const) {
      if (name === "errors" && !showsError(answers.causes)) continue;
      const answer = await this.#ask(name);
      if (answer === undefined) return undefined;
      answers[name] = answer;
    }
    return realtimeSensors(answers);
  }

  async #ask(name: Question): Promise<number | undefined> {
    const askedAt = this.clock.uptime();
    this.realtimeOwed++;
    await this.write(question(name));
    if (await this.until(() => this.realtimeOwed === 0, ANSWER_MS)) return this.#realtime.byte;
    // It answered and then fell quiet, so the other replies that were owed are lost, as in a power cycle.
    const { at } = this.#realtime;
    if (at >= askedAt && this.clock.uptime() - at > ANSWER_MS / 2) this.realtimeOwed = 0;
    return undefined;
  }

  #take(reply: Reply): void {
    if (this.lost) return;
    this.heardAt = this.clock.uptime();
    if (reply.kind === "automatic") {
      if (this.automatic === "asked") this.automatic = "heard";
      this.note(conditionOf(reply.sensors));
    } else if (reply.kind === "queued") {
      this.replies++;
      if (reply.paperOut) this.lastWithoutPaper = this.replies;
    } else if (reply.kind === "echo") {
      this.echoed = reply.id;
    } else if (this.realtimeOwed > 0) {
      this.realtimeOwed--;
      this.#realtime = { byte: reply.byte, at: this.heardAt };
    }
  }
}
