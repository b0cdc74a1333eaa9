import { DEFAULT_PROFILE_ID, type Profile, resolveProfile } from "../escpos/profiles.ts";
import { type Client, Clients, type Connection } from "./clients.ts";
import type { Effect } from "./effects.ts";
import { Engine } from "./engine.ts";
import type { PrinterOptions, Quirks } from "./options.ts";
import { Output } from "./output.ts";
import { Port } from "./port.ts";
import { Reporter } from "./reporter.ts";
import { type Condition, isOffline, type PaperLevel, type PrinterError, queuedStatus } from "./status.ts";

export type { Client, Connection } from "./clients.ts";
export type { Clock, PrinterOptions, Quirks } from "./options.ts";
export type { Slip } from "./paper.ts";

/** A receipt printer as the manual describes it. It keeps no timers of its own, and draws nothing until asked. */
export class VirtualPrinter extends Output {
  readonly profile: Profile;
  /** May be changed while it runs. */
  readonly quirks: Quirks;
  speed: number;
  #engine: Engine;
  #port: Port;
  #clients: Clients;
  #reporter: Reporter;
  #listeners = new Set<(effect?: Effect) => void>();
  #powered = true;
  #running = false;
  #again = false;

  constructor({ clock, profile, bufferBytes = 4096, speed = Infinity, quirks, keep = Infinity }: PrinterOptions) {
    const model = profile ?? (resolveProfile(DEFAULT_PROFILE_ID) as Profile);
    super(model, keep);
    this.profile = model;
    this.quirks = { echoesId: model.echoesId, ...quirks };
    this.speed = speed;
    const common = { clock, quirks: this.quirks, perform: (effect: Effect) => this.#perform(effect) };
    const engine = new Engine({
      ...common,
      profile: model,
      bufferBytes,
      speed: () => this.speed,
      wake: () => this.#run(),
    });
    const received = (bytes: Uint8Array) => {
      this.recordBytes(bytes);
      this.#run();
    };
    this.#engine = engine;
    this.#clients = new Clients(clock, this.quirks, () => engine.atWork);
    this.#port = new Port({ ...common, engine, clients: this.#clients, received });
    this.#reporter = new Reporter(this.#clients, clock, this.quirks, engine.condition);
  }

  get condition(): Condition {
    return this.#engine.condition;
  }

  /** The paper-end line of a parallel port, which `ESC c 3` sets up. */
  get paperEndSignal(): boolean {
    return this.#engine.paperEndSignal;
  }

  get powered(): boolean {
    return this.#powered;
  }

  get stalled(): boolean {
    return this.#engine.stalled;
  }

  get connections(): number {
    return this.#clients.count;
  }

  /** It holds nothing that it has yet to read or print. */
  get idle(): boolean {
    return this.#engine.idle;
  }

  /** Hears each thing that it prints or does, and with no argument any other change. Gives a way to stop hearing. */
  onChange(listener: (effect?: Effect) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Nothing when it is off, or serves one client and has it. */
  connect(client: Client): Connection | undefined {
    if (!this.#powered || !this.#clients.admit(client)) return undefined;
    this.#run();
    return {
      write: (bytes) => this.#port.write(client, bytes),
      end: () => {
        if (this.#clients.leave(client)) this.#run();
      },
    };
  }

  setPaper(paper: PaperLevel): void {
    this.#sense({ paper });
  }

  setCover(open: boolean): void {
    this.#sense({ coverOpen: open });
  }

  setDrawer(open: boolean): void {
    this.#sense({ drawerOpen: open });
  }

  setError(error: PrinterError | undefined): void {
    this.#sense({ error });
  }

  jamCutter(): void {
    this.setError("cutter");
  }

  jamNextCut(): void {
    this.#engine.jamsNextCut = true;
  }

  /** The roll ends right after this many more lines. An image counts as one, and a feed as none. */
  endPaperAfter(lines: number): void {
    this.#engine.linesOfPaper = lines > 0 ? lines : Infinity;
    if (lines <= 0) this.setPaper("out");
  }

  /** Takes this many more bytes, then drops the connection that is sending. What it took still prints. */
  cutLinkAfter(bytes: number): void {
    this.#port.bytesOfLink = bytes;
  }

  dropConnections(): void {
    this.#clients.dropAll();
    this.#run();
  }

  /** As if its buffer were full: it takes no more data and prints none, but reports no fault. */
  stall(stalled: boolean): void {
    this.#engine.stalled = stalled;
    this.#run();
  }

  pressFeed(): void {
    if (this.#powered) this.#engine.pressFeed();
    this.#run();
  }

  /** Off, it loses its buffers, modes, errors and connections. Its flash and its paper stay. */
  setPower(on: boolean): void {
    this.#powered = on;
    if (!on) {
      this.#engine.powerOff();
      this.#port.powerOff();
      this.#reporter.enable(0);
      this.#clients.dropAll();
    }
    this.#run();
  }

  powerCycle(): void {
    this.setPower(false);
    this.setPower(true);
  }

  #sense(change: Partial<Condition>): void {
    Object.assign(this.#engine.sensors, change);
    this.#run();
  }

  /** Does all that it can do now. Clients and listeners may call back in, which only asks for another round. */
  #run(): void {
    this.#again = true;
    if (this.#running) return;
    this.#running = true;
    try {
      while (this.#again) {
        this.#again = false;
        this.#report();
        while (this.#powered && this.#engine.advance());
        this.#report();
        if (this.#port.release()) this.#again = true;
        if (!this.#engine.full) this.#clients.wake();
        for (const listener of this.#listeners) listener();
      }
    } finally {
      this.#running = false;
    }
  }

  #report(): void {
    const { condition } = this;
    this.#reporter.update(condition, this.#engine.full || isOffline(condition));
  }

  #perform(effect: Effect): void {
    const reply = (bytes: number[]) => this.#clients.reply(this.#engine.buffer.sender, bytes);
    this.record(effect);
    if (effect.kind === "status" && this.quirks.gsR !== false) reply([queuedStatus(this.condition, effect.of)]);
    else if (effect.kind === "echo" && this.quirks.echoesId) reply([0x37, 0x22, ...effect.id, 0]);
    else if (effect.kind === "identity") reply(effect.bytes);
    else if (effect.kind === "automaticStatus") this.#reporter.enable(effect.items);
    for (const listener of this.#listeners) listener(effect);
  }
}
