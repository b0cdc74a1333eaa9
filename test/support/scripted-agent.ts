// An agent's side of the protocol, on a workerd WebSocket. It prints nothing: each test says what becomes of a job.
import {
  connectPath,
  type Delivery,
  type Hello,
  type Pairing,
  PROTOCOL_VERSION,
  type RelayMessage,
  type ReportedState,
  type Result,
  type Status,
  unpackDelivery,
} from "../../shared/protocol.ts";
import { until } from "./until.ts";

type Open = (path: string, headers: Record<string, string>) => Promise<Response>;

export class ScriptedAgent {
  readonly id: string;
  readonly pairing: Pairing;
  /** Not yet taken by `next`. */
  readonly deliveries: Delivery[] = [];
  readonly messages: RelayMessage[] = [];
  closed: { code: number; reason: string } | undefined;
  /** Set it to stop the heartbeats while the socket stays open. */
  silentSince: number | undefined;
  socket!: WebSocket;
  readonly #open: Open;
  readonly #statuses = new Map<string, Status>();
  readonly #addedAt = Date.now();
  #seq = 0;

  constructor(pairing: Pairing, printers: Record<string, ReportedState>, open: Open) {
    this.id = pairing.agent;
    this.pairing = pairing;
    this.#open = open;
    for (const [printer, state] of Object.entries(printers)) this.#note(printer, state);
  }

  #note(printer: string, state: ReportedState): Status {
    const status = { printer, state, confirms: state !== "no_status", seq: ++this.#seq, at: Date.now() };
    this.#statuses.set(printer, status);
    return status;
  }

  /** Opens a socket and says nothing. */
  async dial(): Promise<void> {
    const { location, token } = this.pairing;
    const answer = await this.#open(connectPath(location.id), {
      upgrade: "websocket",
      authorization: `Bearer ${token}`,
    });
    const socket = answer.webSocket;
    if (!socket) throw new Error(`The relay answered ${answer.status}: ${await answer.text()}`);
    socket.binaryType = "arraybuffer";
    socket.accept();
    socket.addEventListener("message", ({ data }) => {
      if (typeof data !== "string") this.deliveries.push(unpackDelivery(new Uint8Array(data)) as Delivery);
      else if (data !== "pong") this.messages.push(JSON.parse(data));
    });
    socket.addEventListener("close", ({ code, reason }) => {
      if (socket === this.socket) this.closed = { code, reason };
    });
    this.socket = socket;
    this.closed = undefined;
    this.silentSince = undefined;
  }

  hello(changes: Partial<Hello> = {}): Hello {
    return {
      type: "hello",
      protocol: PROTOCOL_VERSION,
      version: "0.0.0",
      platform: "scripted",
      now: Date.now(),
      run: "first-run",
      earlierRuns: [],
      printers: [...this.#statuses].map(([id, status]) => ({
        id,
        address: `tcp://${id}.test`,
        addedAt: this.#addedAt,
        status,
      })),
      active: [],
      results: [],
      missed: [],
      ...changes,
    };
  }

  async connect(changes?: Partial<Hello>): Promise<void> {
    await this.dial();
    await this.ask(this.hello(changes), "overview");
  }

  /** Sends a message, and waits for the next one of a type. */
  ask(message: object, answer: RelayMessage["type"]): Promise<RelayMessage> {
    const heard = this.messages.length;
    this.socket.send(JSON.stringify(message));
    return until(() => this.messages.slice(heard).find(({ type }) => type === answer));
  }

  /** Resolves once all that the relay has sent so far has arrived. */
  async catchUp(): Promise<void> {
    await this.ask({ type: "overview" }, "overview");
  }

  next(): Promise<Delivery> {
    return until(() => this.deliveries.shift());
  }

  async finish(delivery: Delivery, outcome: Result["outcome"] = "printed"): Promise<void> {
    await this.ask({ type: "result", result: { delivery: delivery.id, outcome, at: Date.now() } }, "ack");
  }

  /** Takes the next delivery and reports it printed. */
  async print(): Promise<Delivery> {
    const delivery = await this.next();
    await this.finish(delivery);
    return delivery;
  }

  async report(printer: string, state: ReportedState): Promise<void> {
    await this.ask({ type: "status", status: this.#note(printer, state) }, "ack");
  }

  async close(): Promise<void> {
    this.socket.close(1000);
    await until(() => this.closed);
  }
}

/** Enough to find ASCII words in a delivery. */
export const textOf = ({ bytes }: Delivery): string => new TextDecoder("latin1").decode(bytes);
