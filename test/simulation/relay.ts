// Stands in for the Durable Object around the real queue: its sockets, its alarm, and its ways of failing.
import { AgentMessage, CLOSE, HEARTBEAT, readMessage } from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import { LOCATION_MIGRATIONS } from "../../worker/location/migrations.ts";
import type { LocationEvent } from "../../worker/queue/event-log.ts";
import type { AgentLink, QueueHost } from "../../worker/queue/ledger.ts";
import { Queue } from "../../worker/queue/queue.ts";
import { migrate } from "../../worker/storage/sql.ts";
import type { SimulatedClock } from "./clock.ts";
import type { End, Wire } from "./internet.ts";
import { sqliteSql } from "./sqlite.ts";

export const INJECTED = "A fault that the simulation injected";

interface Socket {
  agent: string;
  wire: Wire;
  state: "new" | "greeted" | "closed";
  heardAt: number;
}

/** `error` fails one statement. `reset` also loses the object's memory, and `restart` its sockets too. */
export type Failure = "error" | "reset" | "restart";

export class SimulatedRelay {
  readonly sql = sqliteSql();
  readonly listeners = new Set<(event: LocationEvent) => void>();
  loadAsset: QueueHost["loadAsset"] = (path) => Promise.reject(new Error(`No font is loaded here: ${path}`));
  alarmDelay = () => 0;
  /** It strikes after this many more statements and messages. */
  failure: { kind: Failure; steps: number } | undefined;
  readonly #clock: SimulatedClock;
  #sockets: Socket[] = [];
  #queue: Queue | undefined;
  #alarm = { at: Infinity, cancel() {} };

  constructor(clock: SimulatedClock) {
    this.#clock = clock;
    migrate(this.sql, LOCATION_MIGRATIONS);
  }

  get queue(): Queue {
    this.#queue ??= this.#wake();
    return this.#queue;
  }

  evict(): void {
    this.#queue = undefined;
  }

  /** The object is not told of the sockets that it loses. */
  restart(): void {
    this.evict();
    for (const socket of this.#sockets) this.#close(socket, 1006, "The relay restarted.");
  }

  /** Gives nothing if an injected fault broke the work off. */
  async attempt<T>(work: (queue: Queue) => T): Promise<{ value: Awaited<T> } | undefined> {
    try {
      return { value: await work(this.queue) };
    } catch (error) {
      if ((error as Error).message === INJECTED) return undefined;
      throw error;
    }
  }

  accept(agent: string, wire: Wire): End {
    for (const other of this.#sockets) {
      if (other.agent === agent && other.state === "new") this.#close(other, CLOSE.silent, "No hello came.");
    }
    const socket: Socket = { agent, wire, state: "new", heardAt: 0 };
    this.#sockets.push(socket);
    return {
      onMessage: async (data) => {
        if (!(await this.attempt((queue) => this.#receive(queue, socket, String(data))))) await this.#drop(socket);
      },
      onClose: () => void this.#drop(socket),
    };
  }

  async #receive(queue: Queue, socket: Socket, text: string): Promise<void> {
    if (socket.state === "closed") return;
    if (text === HEARTBEAT.ping) {
      socket.heardAt = this.#clock.now();
      return socket.wire.send(HEARTBEAT.pong);
    }
    const message = readMessage(AgentMessage, text);
    if (!message) throw new Error(`The agent sent what the relay cannot read: ${text}`);
    if (socket.state === "greeted") return queue.receive(socket.agent, message);
    if (message.type !== "hello") return this.#close(socket, CLOSE.unsupported, "Expected a hello.");
    const earlier = this.#greeted(socket.agent);
    if (earlier) this.#close(earlier, CLOSE.replaced, "Another connection took over.");
    Object.assign(socket, { state: "greeted", heardAt: this.#clock.now() });
    return queue.receive(socket.agent, message, earlier !== undefined);
  }

  async #drop(socket: Socket): Promise<void> {
    const counted = socket.state === "greeted";
    this.#close(socket, 1011, "Connect again.");
    if (counted) await this.attempt((queue) => queue.disconnect(socket.agent));
  }

  #close(socket: Socket, code: number, reason: string): void {
    if (socket.state !== "closed") socket.wire.close(code, reason);
    socket.state = "closed";
    this.#sockets = this.#sockets.filter((other) => other !== socket);
  }

  #greeted(agent: string): Socket | undefined {
    return this.#sockets.find((socket) => socket.agent === agent && socket.state === "greeted");
  }

  #wake(): Queue {
    const step = () => {
      if (this.#queue !== queue) throw new Error(INJECTED);
      if (!this.failure || this.failure.steps-- > 0) return;
      const { kind } = this.failure;
      this.failure = undefined;
      if (kind === "reset") this.evict();
      if (kind === "restart") this.restart();
      throw new Error(INJECTED);
    };
    const link = (socket: Socket): AgentLink => ({
      send(message) {
        step();
        socket.wire.send(message);
      },
      close: (code, reason) => this.#close(socket, code, reason),
      heardAt: () => socket.heardAt,
    });
    const queue: Queue = new Queue({
      sql: {
        transaction: this.sql.transaction,
        run: (statement, ...values) => {
          step();
          return this.sql.run(statement, ...values);
        },
      },
      loadAsset: (path) => this.loadAsset(path),
      now: this.#clock.now,
      link: (agent) => {
        const socket = this.#greeted(agent);
        return socket && link(socket);
      },
      changed: (events) => {
        for (const event of events) for (const listener of this.listeners) listener(event);
        this.#ringBy(queue.dueAt());
      },
    });
    return queue;
  }

  #ringBy(at: number): void {
    if (at >= this.#alarm.at) return;
    this.#alarm.cancel();
    const ms = Math.max(1, at - this.#clock.now()) + this.alarmDelay();
    this.#alarm = { at, cancel: this.#clock.after(ms, () => this.#ring()) };
  }

  async #ring(): Promise<void> {
    this.#alarm = { at: -Infinity, cancel() {} };
    const next = await this.attempt(async (queue) => {
      queue.tick();
      await queue.idle();
      return queue.dueAt();
    });
    this.#alarm.at = Infinity;
    this.#ringBy(next?.value ?? this.#clock.now() + 15 * SECOND);
  }
}
