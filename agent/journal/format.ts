// A journal is lines of text: a checksum, a space and one entry as JSON. Each checksum covers the one before it,
// so a missing line shows as well as a changed one.
import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { Result, readMessage, Status } from "../../shared/protocol.ts";

export const JOURNAL_VERSION = 1;

/** What a job that broke off may have left in its printer. */
const Tear = z.object({
  /** The most bytes that an unfinished command may still be waiting for. */
  missingBytes: z.int(),
  /** The most `GS r` replies that the job's own bytes may still provoke. */
  strayReplies: z.int(),
});
export type Tear = z.infer<typeof Tear>;

/** What a printer has been seen to answer since it was added. Silence is never recorded: it may mean "busy". */
const Abilities = z.object({ addedAt: z.number(), realtime: z.boolean(), confirms: z.boolean() });
export type Abilities = z.infer<typeof Abilities>;

const Entry = z.discriminatedUnion("type", [
  z.object({ type: z.literal("journal"), version: z.int(), runs: z.array(z.string()) }),
  z.object({ type: z.literal("started"), delivery: z.string(), printer: z.string(), tear: Tear }),
  z.object({ type: z.literal("result"), result: Result }),
  z.object({ type: z.literal("acknowledged"), delivery: z.string(), outcome: Result.shape.outcome }),
  z.object({ type: z.literal("status"), status: Status }),
  z.object({ type: z.literal("statusAcknowledged"), seq: z.number() }),
  z.object({ type: z.literal("abilities"), printer: z.string(), abilities: Abilities }),
  /** With no `tear`, the printer is whole again. */
  z.object({ type: z.literal("tear"), printer: z.string(), tear: z.optional(Tear) }),
]);
export type Entry = z.infer<typeof Entry>;

const Header = z.object({ type: z.literal("journal"), version: z.int() });
const SUM_LENGTH = 8;

function checksum(previous: string, json: string): string {
  return createHash("sha256").update(previous).update(json).digest("hex").slice(0, SUM_LENGTH);
}

/** `previous` is the checksum of the line before, and `sum` is that of the last line written. */
export function encodeEntries(entries: Entry[], previous = ""): { text: string; sum: string } {
  let sum = previous;
  let text = "";
  for (const entry of entries) {
    const json = JSON.stringify(entry);
    sum = checksum(sum, json);
    text += `${sum} ${json}\n`;
  }
  return { text, sum };
}

/** Gives every entry that is still sound. Later formats must keep the first line's shape, so that this can name them. */
export function decodeEntries(text: string): { entries: Entry[]; damaged: boolean; version?: number } {
  const lines = text.split("\n");
  let damaged = lines.pop() !== "";
  let previous = "";
  let version: number | undefined;
  const entries: Entry[] = [];
  for (const line of lines) {
    const sum = line.slice(0, SUM_LENGTH);
    const json = line.slice(SUM_LENGTH + 1);
    const sound = line === `${checksum(previous, json)} ${json}`;
    if (sound && previous === "") version ??= readMessage(Header, json)?.version;
    const entry = sound ? readMessage(Entry, json) : undefined;
    if (entry) entries.push(entry);
    else damaged = true;
    previous = sum;
  }
  return { entries, damaged: damaged || version === undefined, version };
}
