import { brokenJpeg, cutShort, isRestart } from "./segments.ts";

/** A Huffman table as it is in the file: how many codes have each length from 1 to 16, then their symbols. */
export type HuffmanTable = Uint8Array;

/** Reads the coded data of a scan. */
export class Bits {
  readonly #data: Uint8Array;
  #at = 0;
  #byte = 0;
  #left = 0;

  constructor(data: Uint8Array) {
    this.#data = data;
  }

  bit(): number {
    if (this.#left === 0) {
      if (this.#at >= this.#data.length) throw cutShort();
      this.#byte = this.#data[this.#at++] ?? 0;
      if (this.#byte === 0xff && this.#data[this.#at++]) throw brokenJpeg("a part of its pixels is missing");
      this.#left = 8;
    }
    return (this.#byte >> --this.#left) & 1;
  }

  unsigned(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) value = (value << 1) | this.bit();
    return value;
  }

  /** Values that start with a 0 bit are the negative ones. */
  signed(count: number): number {
    const value = this.unsigned(count);
    return count > 0 && value < 1 << (count - 1) ? value + 1 - (1 << count) : value;
  }

  symbol(table: HuffmanTable): number {
    for (let length = 0, code = 0, first = 16; length < 16; length++) {
      code = (code << 1) | this.bit();
      const count = table[length] ?? 0;
      if (code < count) return table[first + code] ?? 0;
      code -= count;
      first += count;
    }
    throw brokenJpeg("its pixels cannot be unpacked");
  }

  /** Goes on after the next restart marker. */
  restart(): void {
    this.#left = 0;
    do {
      this.#at = this.#data.indexOf(0xff, this.#at) + 1;
      if (this.#at === 0) throw cutShort();
    } while (!isRestart(this.#data[this.#at] ?? 0));
    this.#at++;
  }
}
