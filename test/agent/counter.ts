// A shop counter in simulated time: the real agent, a virtual printer, and a relay that says only what a test tells it.
import type { Agent } from "../../agent/agent.ts";
import type { Dial, SocketListener } from "../../agent/relay/link.ts";
import { AgentMessage, type Delivery, HEARTBEAT, packDelivery, type RelayMessage } from "../../shared/protocol.ts";
import { MINUTE, SECOND } from "../../shared/time.ts";
import { type PrinterOptions, VirtualPrinter } from "../../shared/virtual-printer/printer.ts";
import { Cable, type CableOptions } from "../simulation/cable.ts";
import { SimulatedClock } from "../simulation/clock.ts";
import { Computer, settingsFor } from "../simulation/computer.ts";
import type { SimulatedDisk } from "../simulation/disk.ts";

export const latin1 = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
export const CUT = "\x1bd\x06\x1dV\x01";
export const KITCHEN = settingsFor("kitchen");

/** A receipt as the relay would send it: a break after `ESC @` and after each line. */
export function ticket(...lines: string[]): Pick<Delivery, "bytes" | "breaks"> {
  const parts = ["\x1b@", ...lines.map((line) => `${line}\n`)];
  let offset = 0;
  return { bytes: latin1(parts.join("") + CUT), breaks: parts.map((part) => (offset += part.length)) };
}

export const raw = (text: string): Pick<Delivery, "bytes" | "breaks"> => ({ bytes: latin1(text), breaks: [] });
export const image = (rows: number) =>
  `\x1dv0\0\x48\0${String.fromCharCode(rows % 256, rows >> 8)}${"\xaa".repeat(72 * rows)}`;

export class Counter {
  readonly clock = new SimulatedClock();
  readonly computer: Computer;
  readonly disk: SimulatedDisk;
  readonly printer: VirtualPrinter;
  readonly cable: Cable;
  readonly heard: AgentMessage[] = [];
  readonly log: string[];
  readonly dialledAt: number[] = [];
  /** How the relay behaves. `refusal` is a close code. */
  relay: { reachable: boolean; mute: boolean; acknowledges: boolean; refusal?: number } = {
    reachable: true,
    mute: false,
    acknowledges: true,
  };
  agent!: Agent;
  socket: SocketListener | undefined;
  #deliveries = 0;

  constructor(options: Omit<PrinterOptions, "clock"> & CableOptions = {}) {
    this.printer = new VirtualPrinter({ ...options, clock: this.clock });
    this.cable = new Cable(this.printer, this.clock, options);
    this.computer = new Computer(this.clock, new Map([["kitchen", this.cable]]), this.#dial, () => 1);
    this.disk = this.computer.disk;
    this.log = this.computer.log;
  }

  static async open(options?: ConstructorParameters<typeof Counter>[0]): Promise<Counter> {
    return new Counter(options).start();
  }

  /** Starts the agent, after killing the one before, if any. */
  async start(): Promise<this> {
    const { clock } = this;
    this.socket = undefined;
    this.agent = this.computer.start();
    await clock.pass(10 * SECOND, () => this.agent.link.online);
    return this;
  }

  get hello() {
    return this.heard.findLast((message) => message.type === "hello");
  }

  /** Every status that the relay has heard, once each. */
  get statuses() {
    const all = this.heard.flatMap((message) => {
      if (message.type === "hello") return [...message.missed, ...message.printers.map(({ status }) => status)];
      return message.type === "status" ? [message.status] : [];
    });
    return [...new Map(all.map((status) => [status.seq, status])).values()];
  }

  get states() {
    return this.statuses.map(({ state }) => state);
  }

  get state() {
    return this.states.at(-1);
  }

  get slips() {
    return this.printer.slips.map(({ lines }) => lines);
  }

  get received(): string {
    return Buffer.from(this.printer.received).toString("latin1");
  }

  tell(message: RelayMessage): void {
    this.socket?.onMessage(JSON.stringify(message));
  }

  deliver(job: Partial<Delivery> & Pick<Delivery, "bytes" | "breaks">): string {
    const id = job.id ?? `job-${++this.#deliveries}.1`;
    const plain = {
      printer: "kitchen",
      copies: 1,
      paperMm: 100,
      ownReplies: { queued: 0, realtime: 0 },
      echoesId: false,
    };
    this.socket?.onMessage(packDelivery({ ...plain, ...job, id }));
    return id;
  }

  resultOf(id: string) {
    const results = this.heard.flatMap((message) => {
      return message.type === "hello" ? message.results : message.type === "result" ? [message.result] : [];
    });
    return results.findLast(({ delivery }) => delivery === id);
  }

  /** Lets time pass until the delivery has a result, or for `ms`. */
  async outcomeOf(id: string, ms = 30 * MINUTE) {
    await this.clock.pass(ms, () => this.resultOf(id) !== undefined);
    return this.resultOf(id)?.outcome;
  }

  print(job: Parameters<Counter["deliver"]>[0], ms?: number) {
    return this.outcomeOf(this.deliver(job), ms);
  }

  #dial: Dial = (listener) => {
    this.dialledAt.push(this.clock.uptime());
    const { reachable, refusal } = this.relay;
    this.socket = listener;
    this.clock.after(1, () =>
      reachable && !refusal ? listener.onOpen() : listener.onClose(refusal ?? 1006, "No route."),
    );
    return { send: (text) => this.#hear(text, listener), close: async () => {} };
  };

  #hear(text: string, listener: SocketListener): void {
    if (this.relay.mute) return;
    const answer = (message: RelayMessage | string) => {
      this.clock.after(1, () => listener.onMessage(typeof message === "string" ? message : JSON.stringify(message)));
    };
    const message = text === HEARTBEAT.ping ? undefined : AgentMessage.parse(JSON.parse(text));
    if (message) this.heard.push(message);
    else answer(HEARTBEAT.pong);
    if (message?.type === "hello")
      answer({ type: "welcome", protocol: 1, now: this.clock.now(), location: { name: "Corner Café" } });
    if (!this.relay.acknowledges) return;
    if (message?.type === "status") answer({ type: "ack", statusSeq: message.status.seq });
    if (message?.type === "result") answer({ type: "ack", delivery: message.result.delivery });
  }
}
