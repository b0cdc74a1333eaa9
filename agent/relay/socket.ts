import type { WebSocket } from "ws";
import { CLOSE, connectPath } from "../../shared/protocol.ts";
import type { RelaySettings } from "../settings.ts";
import { dialSocket, explainDialError } from "./dial.ts";
import type { Dial } from "./link.ts";

const ABNORMAL_CLOSURE = 1006;
const CLOSE_MS = 1_000;

export function webSocketDial({ url, location, token }: RelaySettings): Dial {
  return (listener) => {
    let socket: WebSocket;
    try {
      socket = dialSocket(url, connectPath(location.id), token);
    } catch (error) {
      queueMicrotask(() => listener.onClose(ABNORMAL_CLOSURE, (error as Error).message));
      return { send() {}, async close() {} };
    }
    socket.on("open", listener.onOpen);
    socket.on("message", (data: Buffer, isBinary) => listener.onMessage(isBinary ? data : data.toString()));
    socket.on("unexpected-response", (_, { statusCode }) => {
      listener.onClose(statusCode === 401 ? CLOSE.revoked : ABNORMAL_CLOSURE, `${url} answers HTTP ${statusCode}.`);
    });
    socket.on("error", (error) => listener.onClose(ABNORMAL_CLOSURE, explainDialError(error, url)));
    socket.on("close", (code, reason) => listener.onClose(code, String(reason) || "The link to the relay was lost."));
    return {
      send: (text) => socket.send(text),
      close: () =>
        new Promise((resolve) => {
          if (socket.readyState === socket.CLOSED) return resolve();
          // On a half-open socket the closing handshake would never finish.
          const timer = setTimeout(() => socket.terminate(), CLOSE_MS);
          socket.once("close", () => resolve(clearTimeout(timer)));
          socket.close(1000);
        }),
    };
  };
}
