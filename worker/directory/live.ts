import { type Caller, sees } from "../api/access.ts";
import { type LiveMessage, SIGNED_OUT } from "../api/schemas.ts";
import { closeSocket, sendIfOpen } from "../sockets.ts";

/** A socket's attachment. It has room for 2 KB, so it names the credential and not the locations. */
interface Viewer {
  credential: string;
}

/** The dashboards that are open. Their sockets hibernate. */
export class Live {
  readonly #state: DurableObjectState;
  readonly #identify: (credential: string) => Caller | undefined;
  /** Checked once for each waking, which also ends sockets whose session ran out or whose admin token was changed. */
  #callers = new WeakMap<WebSocket, Caller>();

  constructor(state: DurableObjectState, identify: (credential: string) => Caller | undefined) {
    this.#state = state;
    this.#identify = identify;
  }

  accept(viewer: Viewer, first: LiveMessage): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    this.#state.acceptWebSocket(server);
    server.serializeAttachment(viewer);
    server.send(JSON.stringify(first));
    return new Response(null, { status: 101, webSocket: client });
  }

  publish(location: string, message: LiveMessage): void {
    const text = JSON.stringify(message);
    for (const socket of this.#state.getWebSockets()) {
      const caller = this.#callerOf(socket);
      if (caller && sees(caller, location)) sendIfOpen(socket, text);
    }
  }

  /** Call it when a key or session has changed or ended. */
  recheck(): void {
    this.#callers = new WeakMap();
    for (const socket of this.#state.getWebSockets()) this.#callerOf(socket);
  }

  #callerOf(socket: WebSocket): Caller | undefined {
    const caller = this.#callers.get(socket) ?? this.#identify((socket.deserializeAttachment() as Viewer).credential);
    if (caller) this.#callers.set(socket, caller);
    else closeSocket(socket, SIGNED_OUT, "The key or session has ended.");
    return caller;
  }
}
