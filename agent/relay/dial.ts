// Every connection to the relay starts here. It uses node:http, since `fetch` would load a second HTTP stack.

import { type ClientRequest, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { HttpsProxyAgent } from "https-proxy-agent";
import { WebSocket } from "ws";
import { CommandError } from "../../shared/command-error.ts";
import { type Refusal, refuse } from "../../shared/refusal.ts";
import { isPrivateIPv4 } from "../network/subnet.ts";
import { authorities, proxyFor } from "./route.ts";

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
  if (url.protocol === "http:" && !isLocal(url.hostname)) {
    const why = "Plain http:// would show customers' orders to anyone on the way";
    return refuse("url", `${why}, so it is only for a relay on the local network. Use https://${url.host}.`);
  }
  return { ok: true, url: url.origin + url.pathname.replace(/\/+$/, "") };
}

function isLocal(host: string): boolean {
  const name = /^[a-z][\w-]*$|\.(localhost|local|lan|internal|home\.arpa)$/;
  return isPrivateIPv4(host) || name.test(host) || /^\[(::1\]|f[cd][\da-f]{2}:|fe80:)/.test(host);
}

/** The proxy and the authorities for one connection. */
function routeTo(relayUrl: string) {
  // Settings can be edited by hand.
  const parsed = parseRelayUrl(relayUrl);
  if (!parsed.ok) throw new CommandError(parsed.errors[0]?.message);
  const secureContext = authorities();
  const proxy = proxyFor(relayUrl);
  if (!proxy) return { secureContext };
  // A request's own timeout starts only once the proxy has made the tunnel.
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), PATIENCE_MS).unref();
  const agent = new HttpsProxyAgent(proxy, { signal: patience.signal, secureContext });
  agent.on("proxyConnect", ({ statusCode }, request: ClientRequest) => {
    clearTimeout(timer);
    // Left alone, the proxy's refusal would pass for the relay's answer, and a 401 for a revocation.
    if (statusCode !== 200) request.destroy(Object.assign(new Error(`HTTP ${statusCode}`), { code: "EPROXY" }));
  });
  // The tunnel drops a host that is an IP address, and its certificate would be checked against "localhost".
  const host = new URL(relayUrl).hostname.replace(/^\[|\]$/g, "");
  const checkIdentity = (_: string, certificate: PeerCertificate) => checkServerIdentity(host, certificate);
  return { agent, secureContext, checkServerIdentity: checkIdentity };
}

export type Answer = { ok: true; status: number; body: Buffer } | { ok: false; detail: string };

/** `GET`s a path, or `POST`s `json` to it. `ok` says that the relay answered, whatever the status. */
export function requestRelay(relayUrl: string, path: string, json?: unknown): Promise<Answer> {
  return new Promise((resolve) => {
    const fail = (error: Error) => resolve({ ok: false, detail: explainDialError(error, relayUrl) });
    const send = relayUrl.startsWith("https:") ? secureRequest : plainRequest;
    const post = json === undefined ? {} : { method: "POST", headers: { "content-type": "application/json" } };
    const request = send(relayUrl + path, { ...post, ...routeTo(relayUrl), timeout: PATIENCE_MS }, (response) => {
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
    ...routeTo(relayUrl),
    headers: { authorization: `Bearer ${token}` },
    handshakeTimeout: PATIENCE_MS,
    maxPayload: MAX_DELIVERY_BYTES,
    perMessageDeflate: false,
  });
}

/** Why the relay was not reached, and what to do about it. */
export function explainDialError(error: NodeJS.ErrnoException, relayUrl: string): string {
  if (error instanceof CommandError) return error.message;
  return `Cannot reach the relay at ${relayUrl}: ${cause(error, proxyFor(relayUrl)?.host)}`;
}

function cause({ code = "", message, syscall }: NodeJS.ErrnoException, proxy: string | undefined): string {
  if (code === "EPROXY") {
    if (/40[17]/.test(message)) return `the proxy ${proxy} wants a user name and password. Check them in HTTPS_PROXY.`;
    return `the proxy ${proxy} does not connect to it (${message}). Ask whoever runs the proxy to allow it.`;
  }
  if (
    proxy &&
    (code === "ABORT_ERR" || code === "ECONNREFUSED" || syscall === "connect" || syscall === "getaddrinfo")
  ) {
    return `the proxy ${proxy} does not answer. Check the network cable or Wi-Fi, and HTTPS_PROXY.`;
  }
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID") {
    return "its certificate is out of date. Check this computer's date and time.";
  }
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return "its certificate is not trusted. If this network inspects traffic, set NODE_EXTRA_CA_CERTS to the file of its authority and run setup again.";
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return "its certificate is for another name. Check the URL, and whether this Wi-Fi wants you to sign in.";
  }
  if (code === "EPROTO" || code === "ERR_SSL_WRONG_VERSION_NUMBER") return "it does not speak https. Check the URL.";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") {
    return "its name is not found. Check that this computer is on the internet, and the URL's spelling.";
  }
  if (code === "ECONNREFUSED") return "it refuses the connection. Check that the relay is running.";
  return `${code === "ECONNRESET" ? "the connection was cut" : message || code}. Check that this computer is on the internet.`;
}
