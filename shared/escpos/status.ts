// What a printer sends back. All its replies share one stream, and are told apart by the fixed bits of their first byte.

/** What the printer's sensors say, whether it was asked or spoke by itself. */
export interface Sensors {
  offline: boolean;
  feeding: boolean;
  coverOpen: boolean;
  cutterJam: boolean;
  unrecoverable: boolean;
  /** An error that passes by itself, such as a hot head. */
  passingError: boolean;
  paperLow: boolean;
  paperOut: boolean;
}

export type Reply =
  /** Automatic status (ASB). */
  | { kind: "automatic"; sensors: Sensors }
  /** Answers a `DLE EOT`, without saying which. */
  | { kind: "realtime"; byte: number }
  /** Answers a `GS r`. Most printers hold it back while the paper is out; one maker sets `paperOut` instead. */
  | { kind: "queued"; paperOut: boolean }
  /** Answers a `GS ( H`. */
  | { kind: "echo"; id: string };

const XON = 0x11;
const XOFF = 0x13;
const BLOCK_STARTS = [0x35, 0x37, 0x3b, 0x3d, 0x5f];
const ECHO_START = '7"';
const MAX_BLOCK_BYTES = 256;

/** Cuts a stream into replies, however it arrives in pieces. Bytes that fit no reply are dropped. */
export class ReplyDecoder {
  #frame: number[] = [];
  #block: number[] = [];

  push(bytes: Uint8Array): Reply[] {
    const replies: Reply[] = [];
    for (const byte of bytes) {
      const reply = byte === XON || byte === XOFF ? undefined : this.#take(byte);
      if (reply) replies.push(reply);
    }
    return replies;
  }

  #take(byte: number): Reply | undefined {
    // A block holds text, so a real-time reply in one shows that it was begun by noise, as at power-on.
    if ((byte & 0xf3) === 0x12) this.#block.length = 0;
    if (this.#block.length > 0) return this.#takeInBlock(byte);
    const lowKind = (byte & 0x90) === 0;
    if (this.#frame.length > 0 && lowKind) {
      if (this.#frame.push(byte) < 4) return undefined;
      return { kind: "automatic", sensors: automaticSensors(this.#frame.splice(0)) };
    }
    // A frame's later bytes have bits 4 and 7 clear, so one that gets here was cut short.
    this.#frame.length = 0;
    if (lowKind) return { kind: "queued", paperOut: (byte & 0x0c) !== 0 };
    if ((byte & 0x93) === 0x12) return { kind: "realtime", byte };
    if ((byte & 0x93) === 0x10) this.#frame.push(byte);
    else if (BLOCK_STARTS.includes(byte)) this.#block.push(byte);
    return undefined;
  }

  #takeInBlock(byte: number): Reply | undefined {
    if (byte !== 0 && this.#block.push(byte) < MAX_BLOCK_BYTES) return undefined;
    const text = String.fromCharCode(...this.#block.splice(0));
    return byte === 0 && text.startsWith(ECHO_START) ? { kind: "echo", id: text.slice(ECHO_START.length) } : undefined;
  }
}

const has = (byte: number, bits: number): boolean => (byte & bits) !== 0;

function automaticSensors([printer = 0, errors = 0, paper = 0]: number[]): Sensors {
  return {
    offline: has(printer, 0x08),
    coverOpen: has(printer, 0x20),
    feeding: has(printer, 0x40),
    ...errorSensors(errors),
    paperLow: has(paper, 0x03),
    paperOut: has(paper, 0x0c),
  };
}

function errorSensors(errors: number): Pick<Sensors, "cutterJam" | "unrecoverable" | "passingError"> {
  return { cutterJam: has(errors, 0x08), unrecoverable: has(errors, 0x20), passingError: has(errors, 0x40) };
}

/** The `n` of each `DLE EOT` question. */
export const QUESTIONS = { printer: 1, causes: 2, errors: 3, paper: 4 } as const;
export type Question = keyof typeof QUESTIONS;

/** Whether the answer to `causes` makes `errors` worth asking. */
export function showsError(causes: number): boolean {
  return has(causes, 0x40);
}

export function realtimeSensors({ printer, causes, errors, paper }: Record<Question, number>): Sensors {
  return {
    offline: has(printer, 0x08),
    coverOpen: has(causes, 0x04),
    feeding: has(causes, 0x08),
    ...errorSensors(errors),
    paperLow: has(paper, 0x0c),
    paperOut: has(paper, 0x60) || has(causes, 0x20),
  };
}
