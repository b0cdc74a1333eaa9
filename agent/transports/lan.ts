import { connect, isIPv4 } from "node:net";
import { formatAddress } from "../address.ts";
import { listeningOn } from "../network/knock.ts";
import { neighbours } from "../network/neighbours.ts";
import { hostsIn, rangeAround } from "../network/subnet.ts";
import type { Identity } from "./identity.ts";
import { type Dial, opening } from "./tcp.ts";

/** A printer that serves a till for a moment causes no sweep of the network, and one that is off all night few. */
const SWEEP_GAP_MS = { first: 5_000, longest: 300_000 };
/** Knocking on the closed discard port makes every host tell its MAC address, and takes no printer's one connection. */
const DISCARD_PORT = 9;

/**
 * Dials a printer by its MAC address, which is learned at the first connection. A printer behind a router shows
 * none, and one that is given by name follows DNS: both are dialled as they are.
 */
export function lanDial(place: { kind: "tcp" | "tls"; host: string; port: number }, identity: Identity): Dial {
  const { port } = place;
  let { host } = place;
  let sweep: { since: number; gapMs: number } | undefined;

  async function dial(to: string, strict: boolean): ReturnType<Dial> {
    const socket = connect({ host: to, port });
    const failure = await opening(socket, "connect", `${to}:${port}`);
    if (failure) return failure;
    // A connection has just been made, so the table's entry is fresh.
    const seen = isIPv4(to) && rangeAround(to) ? (await neighbours()).get(to) : undefined;
    const { mac } = identity.read();
    if (seen && !mac) identity.learn({ mac: seen });
    if (mac && seen !== mac && (seen || strict)) {
      socket.destroy();
      const detail = `A different device now has the address ${to}. If it replaces this printer, run setup again.`;
      return { ok: false, busy: false, detail };
    }
    if (socket.destroyed) return { ok: false, busy: true, detail: `${to}:${port} hung up at once.` };
    sweep = undefined;
    return { ok: true, socket };
  }

  async function newHome(mac: string): Promise<string | undefined> {
    // A Wi-Fi bridge shows one MAC address for all that is behind it, which then tells no printer from another.
    if (identity.others().some((other) => other.mac === mac)) return undefined;
    const table = await neighbours();
    const hosts = [...table.keys()].filter((other) => other !== host && table.get(other) === mac);
    const [only, second] = hosts.length > 1 ? await listeningOn(port, hosts) : hosts;
    return second ? undefined : only;
  }

  /** In the background: a later try finds the result in the system's table. */
  function sweepSoon(): void {
    const now = performance.now();
    sweep ??= { since: now, gapMs: SWEEP_GAP_MS.first };
    if (now - sweep.since < sweep.gapMs) return;
    sweep = { since: now, gapMs: Math.min(sweep.gapMs * 2, SWEEP_GAP_MS.longest) };
    void listeningOn(DISCARD_PORT, hostsIn(rangeAround(host) ?? "") ?? []);
  }

  return async () => {
    const first = await dial(host, false);
    const { mac } = identity.read();
    if (first.ok || !mac) return first;
    const moved = await newHome(mac);
    const second = moved ? await dial(moved, true) : first;
    if (!moved || !second.ok) {
      sweepSoon();
      return first;
    }
    host = moved;
    identity.learn({ address: formatAddress({ ...place, host }) });
    return second;
  };
}
