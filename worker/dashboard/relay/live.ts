// Every location's health, over the relay's WebSocket.
import { batch, effect, signal, untracked } from "@preact/signals";
import type { LiveMessage, LocationView } from "../../api/schemas.ts";
import { setRelayTime } from "../words/time.ts";
import { read, refresh, session } from "./request.ts";
import { signInNotice } from "./session.ts";

export const locations = signal<ReadonlyMap<string, LocationView> | undefined>(undefined);
export const connection = signal<"connecting" | "live" | "lost">("connecting");
/** When the relay was last heard before the connection was lost, by this device's clock. */
export const lostSince = signal(0);

/** The platform answers a ping without waking the relay. One that has no answer by the next ends the socket. */
const PING_MS = 4000;
/** A hidden tab's timers fire once a minute. A longer silence means that the device slept. */
const SLEPT_MS = 90_000;
const MAX_RETRY_MS = 10_000;
/** Changes that come this close together are drawn together. */
const BATCH_MS = 100;

function apply(messages: LiveMessage[]): void {
  let next = new Map(locations.peek());
  for (const message of messages) {
    if (message.type === "snapshot") next = new Map(message.locations.map((location) => [location.id, location]));
    else if (message.type === "location") next.set(message.location.id, message.location);
    else if (message.type === "deleted") next.delete(message.id);
  }
  locations.value = next;
}

/** Shows a location that this page has just made, without waiting for the socket to tell of it. */
export function addLocation(location: LocationView): void {
  if (!locations.peek()?.has(location.id)) apply([{ type: "location", location }]);
}

/** Stays connected until the function that it gives is called. */
function stayConnected(): () => void {
  let socket: WebSocket | undefined;
  let heardAt = Date.now();
  let unanswered = 0;
  let failures = 0;
  let retry: number | undefined;
  let pending: LiveMessage[] = [];
  let pause: number | undefined;

  function flush(): void {
    pause = pending.length > 0 ? setTimeout(flush, BATCH_MS) : undefined;
    if (pending.length > 0) apply(pending);
    pending = [];
  }

  function receive({ data }: MessageEvent<string>): void {
    heardAt = Date.now();
    unanswered = 0;
    if (data === "pong") return;
    const message: LiveMessage = JSON.parse(data);
    pending.push(message);
    if (message.type === "snapshot") {
      failures = 0;
      clearTimeout(pause);
      batch(() => {
        setRelayTime(message.now);
        flush();
        if (connection.peek() === "lost") refresh();
        connection.value = "live";
      });
    } else if (pause === undefined) flush();
  }

  function connect(): void {
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/v1/live`);
    // Opening, with the snapshot of every location, gets longer than a ping does.
    unanswered = -3;
    socket.onmessage = receive;
    socket.onclose = lose;
  }

  function hangUp(): void {
    clearTimeout(retry);
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = undefined;
  }

  function lose(event?: Event): void {
    hangUp();
    // The relay closes with this code when the key or session has ended.
    if (event instanceof CloseEvent && event.code === 4001) {
      session.value = null;
      return;
    }
    lostSince.value = heardAt;
    connection.value = "lost";
    retry = setTimeout(connect, Math.min(MAX_RETRY_MS, 500 * 2 ** failures++) * (0.5 + Math.random() / 2));
    // A browser does not say why a socket was refused. If the session has ended, this request shows it.
    read("/v1/session").catch(() => {});
  }

  function checkForSleep(): void {
    if (connection.peek() === "live" && Date.now() - heardAt > SLEPT_MS) lose();
  }

  const heartbeat = setInterval(() => {
    checkForSleep();
    if (!socket) return;
    if (unanswered++ > 0) lose();
    else if (socket.readyState === WebSocket.OPEN) socket.send("ping");
  }, PING_MS);

  const listening = new AbortController();
  addEventListener("offline", lose, listening);
  document.addEventListener("visibilitychange", checkForSleep, listening);
  connect();

  return () => {
    listening.abort();
    clearInterval(heartbeat);
    clearTimeout(pause);
    hangUp();
    locations.value = undefined;
    connection.value = "connecting";
    if (session.peek() === null) signInNotice.value = "You were signed out: the key was revoked, or the session ended.";
  };
}

export function followRelay(): void {
  effect(() => (session.value ? untracked(stayConnected) : undefined));
}
