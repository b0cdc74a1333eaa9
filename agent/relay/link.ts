import {
  type AgentMessage,
  CLOSE,
  type Delivery,
  HEARTBEAT,
  RelayMessage,
  readMessage,
  unpackDelivery,
} from "../../shared/protocol.ts";
import { SECOND } from "../../shared/time.ts";
import type { Clock } from "../clock.ts";

const RETRY_MS = { first: 250, longest: 30 * SECOND, turnedAway: 600 * SECOND };
/** A socket that lasted this long was sound, so the next retry is quick again. */
const STEADY_MS = 10 * SECOND;
/** Long enough for a pong that is stuck behind a large delivery on a slow line. */
const ANSWER_MS = 30 * SECOND;
/** Pongs come from the platform, and go on even if the relay behind it hears nothing. */
const PONGS_WITHOUT_ACK = 3;
const NO_ANSWER = "The relay has stopped answering.";

interface RelaySocket {
  send(text: string): void;
  /** Hangs up after what was sent, in bounded time. The listener hears no more. */
  close(): Promise<void>;
}

export interface SocketListener {
  onOpen(): void;
  onMessage(data: string | Uint8Array): void;
  /** `code` is the WebSocket's close code. A refused token is `CLOSE.revoked`. */
  onClose(code: number, reason: string): void;
}

/** Opens a socket to the paired relay. It calls the listener only after it has returned. */
export type Dial = (listener: SocketListener) => RelaySocket;

export interface LinkState {
  state: "unpaired" | "connecting" | "online" | "revoked" | "replaced" | "unsupported";
  detail?: string;
}

const TURNED_AWAY: Record<number, Required<LinkState>> = {
  [CLOSE.revoked]: {
    state: "revoked",
    detail: "This agent was removed from the relay. Pair it again with a new code.",
  },
  [CLOSE.replaced]: {
    state: "replaced",
    detail: "Another agent connected with this one's pairing. Pair each computer with a code of its own.",
  },
  [CLOSE.unsupported]: { state: "unsupported", detail: "The relay does not support this agent's version. Update it." },
};

interface LinkHost {
  clock: Clock;
  random(): number;
  log(line: string): void;
  hello(): AgentMessage;
  onMessage(message: RelayMessage): void;
  onDelivery(delivery: Delivery): void;
}

/** Keeps one socket to the relay alive. */
export class RelayLink {
  status: LinkState = { state: "unpaired" };
  readonly #host: LinkHost;
  #dial: Dial | undefined;
  #socket: RelaySocket | undefined;
  #cancelTimer = () => {};
  #failures = 0;
  /** Counts while the relay owes an acknowledgement and has said nothing else. */
  #barePongs: number | undefined;
  #greeted = { at: Infinity, uptime: Infinity };
  #relayTimeAtWelcome = Infinity;

  constructor(host: LinkHost) {
    this.#host = host;
  }

  get online(): boolean {
    return this.status.state === "online";
  }

  /** Leaves the present relay, if any, and dials the new one, if any. */
  use(dial: Dial | undefined): Promise<void> {
    const closed = this.#hangUp();
    this.#dial = dial;
    this.#failures = 0;
    this.#relayTimeAtWelcome = Infinity;
    this.status = { state: dial ? "connecting" : "unpaired" };
    this.#connect();
    return closed;
  }

  /** What cannot be sent now is dropped: the next hello says it all again. */
  send(message: AgentMessage): void {
    if (!this.online) return;
    if (message.type === "result" || message.type === "status") this.#barePongs ??= 0;
    this.#socket?.send(JSON.stringify(message));
  }

  /**
   * The latest that the relay's clock could show. Its welcome is taken as written the moment our hello left, and
   * whichever of our clocks has moved more is believed, since one can jump back and the other stops during sleep.
   */
  relayTime(): number {
    const { clock } = this.#host;
    const { at, uptime } = this.#greeted;
    return this.#relayTimeAtWelcome + Math.max(0, clock.now() - at, clock.uptime() - uptime);
  }

  #connect(): void {
    if (!this.#dial) return;
    const { clock } = this.#host;
    let greeted = { at: Infinity, uptime: Infinity };
    const socket = this.#dial({
      onOpen: () => {
        if (socket !== this.#socket) return;
        greeted = { at: clock.now(), uptime: clock.uptime() };
        socket.send(JSON.stringify(this.#host.hello()));
        this.#expectAnswer();
      },
      onMessage: (data) => socket === this.#socket && this.#receive(data, greeted),
      onClose: (code, reason) => socket === this.#socket && this.#retry(reason, TURNED_AWAY[code]),
    });
    this.#socket = socket;
    this.#expectAnswer();
  }

  #receive(data: string | Uint8Array, greeted: { at: number; uptime: number }): void {
    if (data === HEARTBEAT.pong) {
      if (this.#barePongs !== undefined && ++this.#barePongs >= PONGS_WITHOUT_ACK) this.#retry(NO_ANSWER);
      else if (this.online) this.#pingLater();
      return;
    }
    this.#barePongs = undefined;
    if (typeof data !== "string") {
      const delivery = unpackDelivery(data);
      if (delivery) this.#host.onDelivery(delivery);
      return;
    }
    const message = readMessage(RelayMessage, data);
    if (message?.type === "welcome") {
      if (this.online) return;
      this.#greeted = greeted;
      this.#relayTimeAtWelcome = message.now;
      this.#setStatus({ state: "online" }, `Connected to ${message.location.name}.`);
      this.#pingLater();
    }
    if (message) this.#host.onMessage(message);
  }

  #pingLater(): void {
    this.#schedule(HEARTBEAT.everyMs, () => {
      this.#socket?.send(HEARTBEAT.ping);
      this.#expectAnswer();
    });
  }

  #expectAnswer(): void {
    this.#schedule(ANSWER_MS, () => this.#retry(NO_ANSWER));
  }

  #retry(detail: string, turnedAway?: Required<LinkState>): void {
    const { clock, random } = this.#host;
    if (this.online && clock.uptime() - this.#greeted.uptime >= STEADY_MS) this.#failures = 0;
    void this.#hangUp();
    const status: Required<LinkState> = turnedAway ?? { state: "connecting", detail };
    this.#setStatus(status, status.detail);
    const backoff = Math.min(RETRY_MS.longest, RETRY_MS.first * 1.5 ** this.#failures++);
    // Jitter keeps a thousand stores from dialling at the same moment after a deploy.
    this.#schedule((turnedAway ? RETRY_MS.turnedAway : backoff) * (0.5 + random() / 2), () => this.#connect());
  }

  #setStatus(status: LinkState, line: string): void {
    if (status.state !== this.status.state || status.detail !== this.status.detail) this.#host.log(line);
    this.status = status;
  }

  #schedule(ms: number, run: () => void): void {
    this.#cancelTimer();
    this.#cancelTimer = this.#host.clock.after(ms, run);
  }

  async #hangUp(): Promise<void> {
    const socket = this.#socket;
    this.#socket = undefined;
    this.#cancelTimer();
    await socket?.close();
  }
}
