// One signed request, in the Standard Webhooks format.
import { version } from "../../package.json";
import { decodeBase64 } from "../../shared/input/fields.ts";
import { SECOND } from "../../shared/time.ts";
import type { Env } from "../env.ts";
import type { Endpoint } from "./endpoint.ts";
import { refusalOfTarget } from "./target.ts";

const TIMEOUT_SECONDS = 15;
const SECRET_PREFIX = "whsec_";

export interface Message {
  /** The same on every try. */
  id: string;
  body: unknown;
}

export interface Failure {
  /** `null` when there was no answer. */
  status: number | null;
  error: string;
  /** Milliseconds that the endpoint asked to be left alone for. */
  retryAfter?: number;
}

export type Outcome = { status: number; error: null } | Failure;

const toBase64 = (bytes: Uint8Array): string => btoa(String.fromCharCode(...bytes));

export function newSecret(): string {
  return SECRET_PREFIX + toBase64(crypto.getRandomValues(new Uint8Array(32)));
}

async function sign(secret: string, content: string): Promise<string> {
  const bytes = decodeBase64(secret.slice(SECRET_PREFIX.length));
  const key = await crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return `v1,${toBase64(new Uint8Array(await crypto.subtle.sign("HMAC", key, new TextEncoder().encode(content))))}`;
}

export async function send(env: Env, { url, secret }: Endpoint, message: Message): Promise<Outcome> {
  // Checked on every try, since the operator may have taken back what was allowed.
  const refusal = refusalOfTarget(url, env);
  if (refusal) return { status: null, error: refusal };
  const body = JSON.stringify(message.body);
  const timestamp = String(Math.floor(Date.now() / SECOND));
  const headers = {
    "content-type": "application/json",
    "user-agent": `Tillwire/${version}`,
    "webhook-id": message.id,
    "webhook-timestamp": timestamp,
    "webhook-signature": await sign(secret, `${message.id}.${timestamp}.${body}`),
  };
  // The timer of AbortSignal.timeout cannot be cleared, and would keep the object from hibernating.
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), TIMEOUT_SECONDS * SECOND);
  try {
    const response = await fetch(url, { method: "POST", headers, body, redirect: "manual", signal: patience.signal });
    response.body?.cancel().catch(() => {});
    return outcomeOf(response);
  } catch {
    // The runtime's own message is only a reference to its log.
    const error = patience.signal.aborted
      ? `It did not answer within ${TIMEOUT_SECONDS} seconds.`
      : "It could not be reached. Check its name, port and certificate, and that its address is public.";
    return { status: null, error };
  } finally {
    clearTimeout(timer);
  }
}

function outcomeOf({ ok, status, headers }: Response): Outcome {
  if (ok) return { status, error: null };
  const redirect = status >= 300 && status < 400 ? " Redirects are not followed: use the final address." : "";
  const wait = headers.get("retry-after") ?? "";
  const retryAfter = Number(wait) * SECOND || Date.parse(wait) - Date.now() || 0;
  return { status, error: `It answered ${status}.${redirect}`, retryAfter };
}
