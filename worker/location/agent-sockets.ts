// Agents' WebSockets. They outlive the object's memory, so what is known of each is in its attachment.
import { AgentMessage, CLOSE, MAX_AGENT_MESSAGE_LENGTH, PROTOCOL_VERSION, readMessage } from "../../shared/protocol.ts";
import type { AgentLink } from "../queue/ledger.ts";
import type { Queue } from "../queue/queue.ts";
import { closeSocket, sendIfOpen } from "../sockets.ts";

interface Attachment {
  agent: string;
  /** When it said hello. Only one socket of an agent has this: the one that counts. */
  greetedAt?: number;
}

/**
 * Messages that do not answer a delivery, in a burst and then each second. Each may cost a row written, and
 * the quota of those is shared by every location.
 */
const BURST = 1000;
const PER_SECOND = 1;

const attachmentOf = (socket: WebSocket): Attachment => socket.deserializeAttachment();

export class AgentSockets {
  readonly #state: DurableObjectState;
  readonly #allowance = new Map<string, { left: number; at: number }>();

  constructor(state: DurableObjectState) {
    this.#state = state;
  }

  accept(agent: string): Response {
    for (const socket of this.#state.getWebSockets(agent)) {
      if (!attachmentOf(socket).greetedAt) closeSocket(socket, CLOSE.silent, "No hello came on this socket.");
    }
    const { 0: client, 1: server } = new WebSocketPair();
    this.#state.acceptWebSocket(server, [agent]);
    server.serializeAttachment({ agent } satisfies Attachment);
    return new Response(null, { status: 101, webSocket: client });
  }

  link(agent: string): AgentLink | undefined {
    for (const socket of this.#state.getWebSockets(agent)) {
      const { greetedAt } = attachmentOf(socket);
      if (!greetedAt) continue;
      return {
        send: (message) => {
          if (typeof message !== "string") this.#spend(agent, -10);
          sendIfOpen(socket, message);
        },
        close: (code, reason) => retire(socket, code, reason),
        heardAt: () => Math.max(greetedAt, this.#state.getWebSocketAutoResponseTimestamp(socket)?.getTime() ?? 0),
      };
    }
    return undefined;
  }

  async receive(queue: Queue, socket: WebSocket, data: string | ArrayBuffer): Promise<void> {
    const { agent, greetedAt } = attachmentOf(socket);
    if (!queue.agents.get(agent)) return retire(socket, CLOSE.revoked, "This agent was removed in the dashboard.");
    if (typeof data !== "string" || data.length > MAX_AGENT_MESSAGE_LENGTH) {
      return this.drop(queue, socket, CLOSE.misbehaving, "A message was binary or too long.");
    }
    if (!this.#spend(agent, 1)) return this.drop(queue, socket, CLOSE.misbehaving, "The agent sent too many messages.");
    const message = readMessage(AgentMessage, data);
    if (greetedAt) {
      if (message) await queue.receive(agent, message);
    } else if (socket.readyState !== WebSocket.OPEN) {
      // A replaced socket's last words are out of date.
    } else if (message?.type !== "hello" || message.protocol > PROTOCOL_VERSION) {
      retire(
        socket,
        CLOSE.unsupported,
        `Expected a hello in protocol ${PROTOCOL_VERSION}. If the agent is newer, update the relay.`,
      );
    } else {
      const earlier = this.link(agent);
      earlier?.close(CLOSE.replaced, "Another connection with this agent's credentials took over.");
      socket.serializeAttachment({ agent, greetedAt: Date.now() } satisfies Attachment);
      await queue.receive(agent, message, earlier !== undefined);
    }
  }

  drop(queue: Queue | undefined, socket: WebSocket, code: number, reason: string): void {
    const { agent, greetedAt } = attachmentOf(socket);
    retire(socket, code, reason);
    if (greetedAt) queue?.disconnect(agent);
  }

  #spend(agent: string, messages: number): boolean {
    const now = Date.now();
    const { left, at } = this.#allowance.get(agent) ?? { left: BURST, at: now };
    const remaining = Math.min(BURST, left + ((now - at) / 1000) * PER_SECOND - messages);
    this.#allowance.set(agent, { left: Math.max(0, remaining), at: now });
    return remaining >= 0;
  }
}

/** The platform goes on listing a closing socket, so it must stop counting first. */
function retire(socket: WebSocket, code: number, reason: string): void {
  socket.serializeAttachment({ agent: attachmentOf(socket).agent } satisfies Attachment);
  closeSocket(socket, code, reason);
}
