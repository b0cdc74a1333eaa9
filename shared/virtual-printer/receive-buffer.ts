import { Parser } from "../escpos/parser.ts";
import type { Client } from "./clients.ts";
import type { Interpreter } from "./interpreter.ts";

/** The bytes that wait for the interpreter: how much room they leave, and who sent them. */
export class ReceiveBuffer {
  #interpreter: Interpreter;
  #capacity: number;
  /** The start of a command that is still arriving has left the buffer, so an image may be larger than it. */
  #absorbed = 0;
  #pushed = 0;
  #senders: { from: number; client: Client }[] = [];

  constructor(interpreter: Interpreter, capacity: number) {
    this.#interpreter = interpreter;
    this.#capacity = capacity;
  }

  /** Below zero when real-time commands were let in past the end. */
  get room(): number {
    return this.#capacity - (this.#interpreter.parser.pendingLength - this.#absorbed);
  }

  /** Who sent the command that was read last. */
  get sender(): Client | undefined {
    return this.#senders[0]?.client;
  }

  push(bytes: Uint8Array, client: Client): void {
    if (this.#senders.at(-1)?.client !== client) this.#senders.push({ from: this.#pushed, client });
    this.#pushed += bytes.length;
    this.#interpreter.parser.push(bytes);
  }

  /** Carries out one command. False when none is whole yet. */
  step(): boolean {
    const stepped = this.#interpreter.step();
    const waiting = this.#interpreter.parser.pendingLength;
    this.#absorbed = stepped ? 0 : waiting;
    while ((this.#senders[1]?.from ?? Infinity) < this.#pushed - waiting) this.#senders.shift();
    return stepped;
  }

  clear(): void {
    this.#interpreter.parser = new Parser();
    this.#absorbed = this.#pushed = 0;
    this.#senders = [];
  }
}
