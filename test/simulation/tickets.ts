// Tickets that say on every line which job they are, and the reading of them back from paper.
import type { Block } from "../../shared/receipt/schema.ts";
import type { Slip } from "../../shared/virtual-printer/printer.ts";
import type { JobDocument } from "../../worker/queue/job.ts";

export interface Ticket {
  number: number;
  lines: number;
  drawer?: boolean;
  /** For a raw job: what it holds besides text. */
  raw?: { imageRows: number; statusRequests: boolean };
}

/** One try at one copy of a ticket, as found on paper. */
export interface Impression {
  number: number;
  /** Its first line is there. */
  begun: boolean;
  /** Every line is there, in order, and then the cut. */
  whole: boolean;
  /** What stands above it on its slip. */
  heading: string;
}

export const textOf = ({ number, lines }: Ticket): string[] =>
  Array.from({ length: lines }, (_, at) => `Ticket ${number}, line ${at + 1} of ${lines}`);

/** The length of a pulse tells whose it was. */
export const pulseMs = (number: number): number => 100 + 2 * number;

export function documentOf(ticket: Ticket): JobDocument {
  const { number, drawer, raw } = ticket;
  const [first, ...rest] = textOf(ticket);
  if (!raw) {
    const blocks = textOf(ticket).map((text): Block => ({ type: "text", text }));
    return { kind: "receipt", receipt: drawer ? [...blocks, { type: "drawer", ms: pulseMs(number) }] : blocks };
  }
  const { imageRows, statusRequests } = raw;
  const requests = statusRequests ? "\x1dr\x01\x10\x04\x01\x1da\0\x1dr\x02" : "";
  const size = String.fromCharCode(72, 0, imageRows % 256, imageRows >> 8);
  const image = imageRows ? `\x1dv0\0${size}${"\xaa".repeat(72 * imageRows)}` : "";
  const pulse = drawer ? `\x1bp\0${String.fromCharCode(pulseMs(number) / 2)}\xfa` : "";
  const text = `\x1b@${requests}${first}\n${image}${requests}${rest.join("\n")}\n\x1bd\x06\x1dV\x01${pulse}`;
  return { kind: "raw", raw: new Uint8Array(Buffer.from(text, "latin1")) };
}

export function readPaper(slips: readonly Slip[]): Impression[] {
  return slips.flatMap(({ lines, cut }) => {
    const found: Impression[] = [];
    let heading = "";
    let expected = "";
    for (const [index, line] of lines.entries()) {
      const [, number, at, of] = (/Ticket (\d+), line (\d+) of (\d+)$/.exec(line) ?? []).map(Number);
      if (!number || !at) {
        heading += `${line}\n`;
        expected = "";
        continue;
      }
      if (line !== expected) found.push({ number, begun: at === 1, whole: false, heading });
      const current = found.at(-1) as Impression;
      current.whole = current.begun && at === of && cut && index === lines.length - 1;
      expected = `Ticket ${number}, line ${at + 1} of ${of}`;
      heading = "";
    }
    return found;
  });
}
