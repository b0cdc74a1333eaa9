// What an endpoint is sent, in its format.
import { iso } from "../api/answer.ts";
import { eventView } from "../location/views.ts";
import type { LocationEvent } from "../queue/event-log.ts";
import { isPossibleDuplicate } from "../queue/job.ts";
import type { Ledger } from "../queue/ledger.ts";
import { randomText } from "../secrets.ts";
import type { Endpoint } from "./endpoint.ts";
import type { EventPayload, Format, TestPayload } from "./schemas.ts";
import type { Message } from "./send.ts";
import { sentenceFor } from "./sentence.ts";

/** Discord takes 2,000 characters, and escaping may double them. */
const MAX_SENTENCE = 1000;
const DISCORD_SUPPRESS_EMBEDS = 4;

/** Names and references are users' text: none may mention anyone, hide a link or change the look. */
function chatBody(format: Exclude<Format, "standard">, sentence: string): object {
  const line = [...sentence.replace(/\s+/g, " ")].slice(0, MAX_SENTENCE).join("");
  if (format === "slack") {
    const text = line.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    return { text, mrkdwn: false, unfurl_links: false, unfurl_media: false };
  }
  const content = line.replace(/[\\*_~`|<>[\]@#]|^-|(?<=^\d+)\./g, "\\$&");
  return { content, allowed_mentions: { parse: [] }, flags: DISCORD_SUPPRESS_EMBEDS };
}

function payloadOf(ledger: Ledger, event: LocationEvent): EventPayload {
  const { type: _type, at, ...data } = eventView(event);
  const job = event.job && ledger.jobs.find(event.job);
  const ofJob = job && {
    reference: job.reference,
    order: job.order ?? null,
    possibleDuplicate: isPossibleDuplicate(job),
  };
  return { type: event.type, timestamp: at, data: { ...data, location: ledger.details.id, ...ofJob } };
}

export function eventMessage(ledger: Ledger, { format }: Endpoint, event: LocationEvent): Message {
  const { id, createdAt } = ledger.details;
  return {
    // A location that is deleted and made again counts its events from 1 again.
    id: `msg_${id}_${createdAt.toString(36)}_${event.id}`,
    body: format === "standard" ? payloadOf(ledger, event) : chatBody(format, sentenceFor(ledger, event)),
  };
}

export function testMessage({ id, format }: Endpoint): Message {
  const payload: TestPayload = { type: "webhook.test", timestamp: iso(Date.now()), data: { webhook: id } };
  return {
    id: `msg_${randomText(20)}`,
    body: format === "standard" ? payload : chatBody(format, "Tillwire: this is a test, and it has arrived"),
  };
}
