import { connect } from "node:tls";
import type { Identity } from "./identity.ts";
import { type Dial, opening, socketConnection } from "./tcp.ts";
import type { Transport } from "./transport.ts";

/** A printer signs its own certificate, so no authority vouches for it. The first one seen is pinned instead. */
export function tlsTransport(dial: Dial, identity: Identity): Transport {
  return {
    twoWay: true,
    shared: true,
    async open(listener) {
      const dialled = await dial();
      if (!dialled.ok) return dialled;
      const place = `${dialled.socket.remoteAddress}:${dialled.socket.remotePort}`;
      const socket = connect({ socket: dialled.socket, rejectUnauthorized: false });
      const failure = await opening(socket, "secureConnect", place);
      if (failure) return { ...failure, detail: `${place} makes no secure (TLS) connection. Check the port's number.` };
      const certificate = socket.getPeerCertificate().fingerprint256;
      if (certificate && !identity.read().certificate) identity.learn({ certificate });
      if (certificate && certificate === identity.read().certificate) {
        return { ok: true, connection: socketConnection(socket, listener) };
      }
      socket.destroy();
      const detail = `The certificate of ${place} has changed. If the printer was replaced or reset, run setup again.`;
      return { ok: false, busy: false, detail };
    },
  };
}
