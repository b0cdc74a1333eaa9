import { CONTROL } from "../escpos/commands.ts";
import { DEFAULT_PROFILE_ID, type Profile, resolveProfile } from "../escpos/profiles.ts";
import { type Client, Clients, type Connection } from "./clients.ts";
import type { Effect } from "./effects.ts";
import { Interpreter } from "./interpreter.ts";
import { defaultLineSpacing, millimetres } from "./modes.ts";
import type { Clock, PrinterOptions, Quirks } from "./options.ts";
import { Output } from "./output.ts";
import { type Realtime, RealtimeScanner } from "./realtime.ts";
import { ReceiveBuffer } from "./receive-buffer.ts";
import { Reporter } from "./reporter.ts";
import {
  type Condition,
  isOffline,
  type PaperLevel,
  type PrinterError,
  queuedStatus,
  realtimeStatus,
} from "./status.ts";

export type { Client, Connection } from "./clients.ts";
export type { Clock, PrinterOptions, Quirks } from "./options.ts";
export type { Slip } from "./paper.ts";

/** How far real-time commands may overfill the receive buffer. */
const REALTIME_SLACK = 4096;
/** Effects read ahead of the paper by a printer that answers when out. */
const MAX_READ_AHEAD = 1000;
/** Each pass of a macro takes some time, so that a printer running many can still be talked to. */
const MACRO_PASS_MS = 1;

/** A receipt printer as the manual describes it. It keeps no timers of its own, and draws nothing until asked. */
export class VirtualPrinter extends Output {
  readonly profile: Profile;
  /** May be changed while it runs. */
  readonly quirks: Quirks;
  speed: number;
  #clock: Clock;
  #interpreter: Interpreter;
  #buffer: ReceiveBuffer;
  #clients: Clients;
  #reporter: Reporter;
  #scanner = new RealtimeScanner();
  #listeners = new Set<(effect?: Effect) => void>();
  /** What has been read but not yet done, and real-time commands held back. */
  #due: Effect[] = [];
  #held: [Realtime, Client][] = [];
  /** The first effect that is due, while it takes its time. */
  #work: { done: boolean; cancel(): void } | undefined;
  #sensors: Omit<Condition, "paperStop"> = { paper: "ok", coverOpen: false, error: undefined, drawerOpen: false };
  #planned = { linesOfPaper: Infinity, bytesOfLink: Infinity, jam: false };
  #powered = true;
  #stalled = false;
  #running = false;
  #again = false;

  constructor({ clock, profile, bufferBytes = 4096, speed = Infinity, quirks, keep = Infinity }: PrinterOptions) {
    const model = profile ?? (resolveProfile(DEFAULT_PROFILE_ID) as Profile);
    super(model, keep);
    this.profile = model;
    this.quirks = { echoesId: model.echoesId, ...quirks };
    this.speed = speed;
    this.#clock = clock;
    this.#interpreter = new Interpreter(model, (effect) => this.#due.push(effect));
    this.#buffer = new ReceiveBuffer(this.#interpreter, bufferBytes);
    this.#clients = new Clients(clock, this.quirks, () => this.#work?.done === false);
    this.#reporter = new Reporter(this.#clients, clock, this.quirks, this.condition);
  }

  get condition(): Condition {
    const { paper, coverOpen, error, drawerOpen } = this.#sensors;
    const stopsWhenLow = (this.#interpreter.machine.modes.sensors.stop & 0x03) > 0;
    return { paper, coverOpen, error, drawerOpen, paperStop: paper === "out" || (paper === "low" && stopsWhenLow) };
  }

  /** The paper-end line of a parallel port, which `ESC c 3` sets up. */
  get paperEndSignal(): boolean {
    return (queuedStatus(this.condition, "paper") & this.#interpreter.machine.modes.sensors.signal) > 0;
  }

  get powered(): boolean {
    return this.#powered;
  }

  get stalled(): boolean {
    return this.#stalled;
  }

  get connections(): number {
    return this.#clients.count;
  }

  /** It holds nothing that it has yet to read or print. */
  get idle(): boolean {
    const { parser, machine } = this.#interpreter;
    return this.#due.length === 0 && parser.pendingLength === 0 && !machine.macro.running;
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
      write: (bytes) => this.#write(client, bytes),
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
    this.#planned.jam = true;
  }

  /** The roll ends right after this many more lines. An image counts as one, and a feed as none. */
  endPaperAfter(lines: number): void {
    this.#planned.linesOfPaper = lines > 0 ? lines : Infinity;
    if (lines <= 0) this.setPaper("out");
  }

  /** Takes this many more bytes, then drops the connection that is sending. What it took still prints. */
  cutLinkAfter(bytes: number): void {
    this.#planned.bytesOfLink = bytes;
  }

  dropConnections(): void {
    this.#clients.dropAll();
    this.#run();
  }

  /** As if its buffer were full: it takes no more data and prints none, but reports no fault. */
  stall(stalled: boolean): void {
    this.#stalled = stalled;
    this.#run();
  }

  pressFeed(): void {
    const [next] = this.#due;
    if (!this.#powered || isOffline(this.condition)) return;
    if (next?.kind === "wait" && next.forButton) next.forButton = false;
    else if (this.#interpreter.machine.modes.feedButton) {
      this.#due.push({ kind: "strip", strip: { height: defaultLineSpacing(this.profile), marks: [] } });
    }
    this.#run();
  }

  /** Off, it loses its buffers, modes, errors and connections. Its flash and its paper stay. */
  setPower(on: boolean): void {
    this.#powered = on;
    if (!on) {
      this.#interpreter.machine.reset();
      this.#reporter.enable(0);
      this.#clearBuffers();
      this.#scanner = new RealtimeScanner();
      this.#held = [];
      this.#sensors.error = undefined;
      this.#stalled = false;
      this.#clients.dropAll();
    }
    this.#run();
  }

  powerCycle(): void {
    this.setPower(false);
    this.setPower(true);
  }

  #sense(change: Partial<Condition>): void {
    Object.assign(this.#sensors, change);
    this.#run();
  }

  #clearBuffers(): void {
    this.#work?.cancel();
    this.#work = undefined;
    this.#due = [];
    this.#buffer.clear();
  }

  get #full(): boolean {
    return this.#stalled || this.#buffer.room <= 0;
  }

  #write(client: Client, bytes: Uint8Array): number {
    let taken = 0;
    while (taken < bytes.length && this.#clients.served.includes(client)) {
      const length = Math.min(this.#roomFor(bytes.subarray(taken)), this.#planned.bytesOfLink);
      // A copy, because the parser keeps what it is given.
      const chunk = new Uint8Array(bytes.subarray(taken, taken + length));
      taken += chunk.length;
      this.#planned.bytesOfLink -= chunk.length;
      if (this.#planned.bytesOfLink <= 0) {
        this.#planned.bytesOfLink = Infinity;
        this.#clients.drop(client);
      }
      if (chunk.length === 0) break;
      this.#receive(chunk, client);
    }
    this.#clients.heard(client, taken < bytes.length);
    return taken;
  }

  /** A full buffer still lets in a real-time command, if no other data is ahead of it. */
  #roomFor(bytes: Uint8Array): number {
    if (!this.#full) return this.#buffer.room;
    if (this.quirks.holdsRealtime || this.#buffer.room < -REALTIME_SLACK || bytes[0] !== CONTROL.DLE) return 0;
    return bytes[1] === CONTROL.DC4 ? 5 : bytes[1] === CONTROL.EOT || bytes[1] === CONTROL.ENQ ? 3 : 0;
  }

  #receive(chunk: Uint8Array, client: Client): void {
    this.recordBytes(chunk);
    // While it writes its flash, it hears nothing.
    if (this.#due.at(-1)?.kind === "flash") return;
    let from = 0;
    this.#scanner.scan(chunk, (command, end) => {
      this.#buffer.push(chunk.subarray(from, end), client);
      from = end;
      if (this.quirks.holdsRealtime) this.#held.push([command, client]);
      else this.#realtime(command, client);
    });
    this.#buffer.push(chunk.subarray(from), client);
    this.#run();
  }

  #realtime(command: Realtime, client: Client): void {
    const { error } = this.#sensors;
    if (command.kind === "status") this.#clients.reply(client, [realtimeStatus(this.condition, command.n)]);
    else if (command.kind === "pulse" && !error) this.#perform(command);
    else if (command.kind === "recover" && error === "cutter") {
      this.#sensors.error = undefined;
      if (command.n === 1) return;
      this.#clearBuffers();
      this.#interpreter.machine.buffer.clearLine();
      this.#interpreter.machine.macro.stop();
    }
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
        while (this.#advance());
        this.#report();
        const busy = this.#full || this.#work?.done === false;
        for (const [command, client] of busy ? [] : this.#held.splice(0)) {
          this.#realtime(command, client);
          this.#again = true;
        }
        if (!this.#full) this.#clients.wake();
        for (const listener of this.#listeners) listener();
      }
    } finally {
      this.#running = false;
    }
  }

  #report(): void {
    const { condition } = this;
    this.#reporter.update(condition, this.#full || isOffline(condition));
  }

  /** One step of reading or printing. False when it must wait. */
  #advance(): boolean {
    if (!this.#powered || this.#stalled) return false;
    if (isOffline(this.condition)) return this.#answerWhileOut();
    const [effect] = this.#due;
    if (!effect) return this.#buffer.step();
    if (!this.#hasTakenItsTime(effect) || (effect.kind === "wait" && effect.forButton)) return false;
    if (effect.kind === "cut" && this.#planned.jam) {
      this.#planned.jam = false;
      this.#sensors.error = "cutter";
      return false;
    }
    this.#work = undefined;
    this.#due.shift();
    this.#perform(effect);
    return true;
  }

  #answerWhileOut(): boolean {
    if (!this.quirks.answersWhenOut || this.#sensors.paper !== "out") return false;
    if (this.#due.length >= MAX_READ_AHEAD || this.#due.at(-1)?.kind === "flash" || !this.#buffer.step()) return false;
    const last = this.#due.at(-1);
    if (last?.kind === "status" && last.of === "paper") {
      this.#due.pop();
      this.#perform(last);
    }
    return true;
  }

  #hasTakenItsTime(effect: Effect): boolean {
    if (this.#work) return this.#work.done;
    let ms = 0;
    if (effect.kind === "strip") ms = (millimetres(effect.strip.height, this.profile) / this.speed) * 1000;
    else if (effect.kind === "wait") ms = Math.max(effect.ms, MACRO_PASS_MS);
    else if (effect.kind === "flash") ms = 200 + effect.bytes / 64;
    if (ms === 0) return true;
    const cancel = this.#clock.after(ms, () => {
      if (this.#work) this.#work.done = true;
      this.#run();
    });
    this.#work = { done: false, cancel };
    return false;
  }

  #perform(effect: Effect): void {
    const reply = (bytes: number[]) => this.#clients.reply(this.#buffer.sender, bytes);
    this.record(effect);
    if (effect.kind === "status" && this.quirks.gsR !== false) reply([queuedStatus(this.condition, effect.of)]);
    else if (effect.kind === "echo" && this.quirks.echoesId) reply([0x37, 0x22, ...effect.id, 0]);
    else if (effect.kind === "identity") reply(effect.bytes);
    else if (effect.kind === "automaticStatus") this.#reporter.enable(effect.items);
    else if (effect.kind === "flash") this.#clearBuffers();
    else if (effect.kind === "strip" && effect.strip.marks.length > 0 && --this.#planned.linesOfPaper === 0) {
      this.#planned.linesOfPaper = Infinity;
      this.#sensors.paper = "out";
    }
    for (const listener of this.#listeners) listener(effect);
  }
}
