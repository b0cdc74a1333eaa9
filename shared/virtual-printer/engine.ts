import { millimetres, type Profile } from "../escpos/profiles.ts";
import type { Effect } from "./effects.ts";
import { Interpreter } from "./interpreter.ts";
import { defaultLineSpacing } from "./modes.ts";
import type { Clock, Quirks } from "./options.ts";
import { ReceiveBuffer } from "./receive-buffer.ts";
import { type Condition, isOffline, queuedStatus } from "./status.ts";

/** Effects read ahead of the paper by a printer that answers when out. */
const MAX_READ_AHEAD = 1000;
/** Each pass of a macro takes some time, so that a printer running many can still be talked to. */
const MACRO_PASS_MS = 1;

interface EngineOptions {
  profile: Profile;
  bufferBytes: number;
  clock: Clock;
  quirks: Quirks;
  /** Millimetres a second. */
  speed(): number;
  perform(effect: Effect): void;
  /** What took time is over, so `advance` can go on. */
  wake(): void;
}

/** Works through the receive buffer at the speed of the paper, and stops while the sensors say that it must. */
export class Engine {
  readonly buffer: ReceiveBuffer;
  readonly sensors: Omit<Condition, "paperStop"> = {
    paper: "ok",
    coverOpen: false,
    error: undefined,
    drawerOpen: false,
  };
  /** Faults that are yet to come. */
  linesOfPaper: number = Infinity;
  jamsNextCut = false;
  stalled = false;
  #options: EngineOptions;
  #interpreter: Interpreter;
  /** What has been read but not yet done. */
  #due: Effect[] = [];
  /** The first effect that is due, while it takes its time. */
  #work: { done: boolean; cancel(): void } | undefined;

  constructor(options: EngineOptions) {
    this.#options = options;
    this.#interpreter = new Interpreter(options.profile, (effect) => this.#due.push(effect));
    this.buffer = new ReceiveBuffer(this.#interpreter, options.bufferBytes);
  }

  get condition(): Condition {
    const { paper, coverOpen, error, drawerOpen } = this.sensors;
    const stopsWhenLow = (this.#interpreter.machine.modes.sensors.stop & 0x03) > 0;
    return { paper, coverOpen, error, drawerOpen, paperStop: paper === "out" || (paper === "low" && stopsWhenLow) };
  }

  get paperEndSignal(): boolean {
    return (queuedStatus(this.condition, "paper") & this.#interpreter.machine.modes.sensors.signal) > 0;
  }

  get idle(): boolean {
    const { parser, machine } = this.#interpreter;
    return this.#due.length === 0 && parser.pendingLength === 0 && !machine.macro.running;
  }

  get atWork(): boolean {
    return this.#work?.done === false;
  }

  get full(): boolean {
    return this.stalled || this.buffer.room <= 0;
  }

  get writingFlash(): boolean {
    return this.#due.at(-1)?.kind === "flash";
  }

  pressFeed(): void {
    const [next] = this.#due;
    if (isOffline(this.condition)) return;
    if (next?.kind === "wait" && next.forButton) next.forButton = false;
    else if (this.#interpreter.machine.modes.feedButton && !this.writingFlash) {
      this.#due.push({ kind: "strip", strip: { height: defaultLineSpacing(this.#options.profile), marks: [] } });
    }
  }

  /** `DLE ENQ`: 1 goes on from where the cutter jammed, and 2 first drops all that waits, but keeps the modes. */
  recover(n: number): void {
    if (this.sensors.error !== "cutter") return;
    this.sensors.error = undefined;
    if (n === 1) return;
    this.#clear();
    this.#interpreter.machine.buffer.discard();
    this.#interpreter.machine.macro.stop();
  }

  powerOff(): void {
    this.#interpreter.machine.reset();
    this.#clear();
    this.sensors.error = undefined;
    this.stalled = false;
  }

  /** One step of reading or printing. False when it must wait. */
  advance(): boolean {
    if (this.stalled) return false;
    if (isOffline(this.condition)) return this.#answerWhileOut();
    const [effect] = this.#due;
    if (!effect) return this.buffer.step();
    if (!this.#hasTakenItsTime(effect) || (effect.kind === "wait" && effect.forButton)) return false;
    if (effect.kind === "cut" && this.jamsNextCut) {
      this.jamsNextCut = false;
      this.sensors.error = "cutter";
      return false;
    }
    this.#work = undefined;
    this.#due.shift();
    if (effect.kind === "flash") this.#clear();
    else if (effect.kind === "strip" && effect.strip.marks.length > 0 && --this.linesOfPaper === 0) {
      this.linesOfPaper = Infinity;
      this.sensors.paper = "out";
    }
    this.#options.perform(effect);
    return true;
  }

  #clear(): void {
    this.#work?.cancel();
    this.#work = undefined;
    this.#due = [];
    this.buffer.clear();
  }

  #answerWhileOut(): boolean {
    if (!this.#options.quirks.answersWhenOut || this.sensors.paper !== "out") return false;
    if (this.#due.length >= MAX_READ_AHEAD || this.writingFlash || !this.buffer.step()) return false;
    const last = this.#due.at(-1);
    if (last?.kind === "status" && last.of === "paper") {
      this.#due.pop();
      this.#options.perform(last);
    }
    return true;
  }

  #hasTakenItsTime(effect: Effect): boolean {
    if (this.#work) return this.#work.done;
    const { profile, clock, speed, wake } = this.#options;
    let ms = 0;
    if (effect.kind === "strip") ms = (millimetres(effect.strip.height, profile) / speed()) * 1000;
    else if (effect.kind === "wait") ms = Math.max(effect.ms, MACRO_PASS_MS);
    else if (effect.kind === "flash") ms = 200 + effect.bytes / 64;
    if (ms === 0) return true;
    const cancel = clock.after(ms, () => {
      if (this.#work) this.#work.done = true;
      wake();
    });
    this.#work = { done: false, cancel };
    return false;
  }
}
