// Every connection to the relay starts here. It uses node:http, since `fetch` would load a second HTTP stack.
import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { WebSocket } from "ws";
import { type Refusal, refuse } from "../../shared/refusal.ts";

const PATIENCE_MS = 15_000;
const MAX_ANSWER_BYTES = 4 * 1024 * 1024;
const MAX_DELIVERY_BYTES = 32 * 1024 * 1024;

/** A relay's URL as people type it, reduced to the base that paths are appended to. */
export function parseRelayUrl(typed: string): { ok: true; url: string } | Refusal {
  const text = typed.includes("://") ? typed.trim() : `https://${typed.trim()}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    return refuse("url", `"${typed}" is not a relay's URL. It looks like https://print.example.com.`);
  }
  return { ok: true, url: url.origin + url.pathname.replace(/\/+$/, "") };
}

export type Answer = { ok: true; status: number; body: Buffer } | { ok: false; detail: string };

/** `GET`s a path, or `POST`s `json` to it. `ok` says that the relay answered, whatever the status. */
export function requestRelay(relayUrl: string, path: string, json?: unknown): Promise<Answer> {
  return new Promise((resolve) => {
    const fail = (error: Error) => resolve({ ok: false, detail: explainDialError(error, relayUrl) });
    const send = relayUrl.startsWith("https:") ? secureRequest : plainRequest;
    const post = json === undefined ? {} : { method: "POST", headers: { "content-type": "application/json" } };
    const request = send(relayUrl + path, { ...post, timeout: PATIENCE_MS }, (response) => {
      const chunks: Buffer[] = [];
      let length = 0;
      response.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        length += chunk.length;
        if (length > MAX_ANSWER_BYTES) request.destroy(new Error("its answer is too long"));
      });
      response.on("error", fail);
      response.on("end", () => resolve({ ok: true, status: response.statusCode ?? 0, body: Buffer.concat(chunks) }));
    });
    request.on("timeout", () => request.destroy(new Error("it does not answer")));
    request.on("error", fail);
    request.end(json === undefined ? undefined : JSON.stringify(json));
  });
}

export function dialSocket(relayUrl: string, path: string, token: string): WebSocket {
  return new WebSocket(relayUrl.replace(/^http/, "ws") + path, {
    headers: { authorization: `Bearer ${token}` },
    handshakeTimeout: PATIENCE_MS,
    maxPayload: MAX_DELIVERY_BYTES,
    perMessageDeflate: false,
  });
}

/** A sentence on why the relay was not reached. */
export function explainDialError(error: NodeJS.ErrnoException, relayUrl: string): string {
  return `Cannot reach the relay at ${relayUrl}: ${error.message || error.code}.`;
}
