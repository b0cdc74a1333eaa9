import { CONTROL, findRealtime } from "../escpos/commands.ts";

const FIRST_ROOM = 4096;
/** Making a buffer costs as much as writing several lines, so the last small one is used again. */
let spare: Uint8Array | undefined;

/** A growing list of bytes. */
export class Output {
  length = 0;
  #bytes: Uint8Array;

  constructor() {
    this.#bytes = spare ?? new Uint8Array(FIRST_ROOM);
    spare = undefined;
  }

  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#reserve(1);
    this.#bytes[this.length++] = value;
  }

  add(values: ArrayLike<number>): void {
    if (values.length > 16) {
      this.#reserve(values.length);
      this.#bytes.set(values, this.length);
      this.length += values.length;
    } else {
      for (let i = 0; i < values.length; i++) this.byte(values[i] ?? 0);
    }
  }

  spaces(count: number): void {
    this.#reserve(count);
    for (let i = 0; i < count; i++) this.#bytes[this.length++] = CONTROL.SP;
  }

  /** Adds characters from `start` on while they are ASCII or have a byte in `table`. Gives the index of the next. */
  text(text: string, start: number, table: Uint8Array): number {
    this.#reserve(text.length - start);
    const bytes = this.#bytes;
    let index = start;
    let length = this.length;
    for (; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      const byte = unit < 0x80 ? unit : unit < table.length ? table[unit] : 0;
      if (!byte) break;
      bytes[length++] = byte;
    }
    this.length = length;
    return index;
  }

  /** Adds image data. Where it would spell a real-time command, one dot moves one place, which no eye or scanner sees. */
  pixels(values: Uint8Array): void {
    const start = this.length;
    this.add(values);
    const added = this.#bytes.subarray(start, this.length);
    for (let at = findRealtime(added); at >= 0; at = findRealtime(added, at)) added[at] = CONTROL.DLE >> 1;
  }

  /** Nothing may be added afterwards. */
  finish(): Uint8Array {
    if (this.#bytes.length === FIRST_ROOM) spare = this.#bytes;
    return this.#bytes.slice(0, this.length);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
