// A make-believe store: a location, the real agent, and virtual printers on loopback.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { addPrinter } from "../../agent/commands/add.ts";
import { pair } from "../../agent/commands/pair.ts";
import { startAgent } from "../../agent/commands/run.ts";
import { CommandError } from "../../shared/command-error.ts";
import type { LocationView, PairingCodeView } from "../../worker/api/schemas.ts";
import type { Route } from "../../worker/orders/routing.ts";
import { type PrinterServer, startPrinter } from "../printer-server.ts";
import type { Client } from "./client.ts";

export interface StorePlan {
  id: string;
  name: string;
  printers: { name: string; profile: string }[];
  routes?: Route[];
  /** What its customers order: name and price. */
  menu: [string, string][];
}

export interface DemoStore {
  plan: StorePlan;
  /** By id, in the plan's order. */
  printers: Map<string, PrinterServer>;
}

export interface Surroundings {
  url: string;
  api: Client;
  folder: string;
  /** Takes a step of the shutdown. Steps run last first. */
  onStop(step: () => unknown): void;
}

/** Millimetres a second: a real printer's pace, so that there is time to take the paper out in mid-job. */
const SPEED = 150;

/** Resolves once the relay knows every printer to be ready. */
export async function openStore(plan: StorePlan, { url, api, folder, onStop }: Surroundings): Promise<DemoStore> {
  const { id, name } = plan;
  const data = join(folder, id);
  await api("POST", "/v1/locations", { id, name, timezone: Intl.DateTimeFormat().resolvedOptions().timeZone });
  const { code } = await api<PairingCodeView>("POST", `/v1/locations/${id}/pairing-codes`);
  await pair(data, url, code);

  const printers = new Map<string, PrinterServer>();
  for (const { name, profile } of plan.printers) {
    const server = await startPrinter({ profile, speed: SPEED, keep: 50 });
    onStop(() => server.close());
    printers.set(addPrinter(data, { name, profile, address: `tcp://127.0.0.1:${server.port}` }).id, server);
  }
  if (plan.routes) await api("PUT", `/v1/locations/${id}/routes`, plan.routes);
  const agent = await startAgent(data, () => {});
  onStop(() => {
    // An agent waits for its job in hand, which a printer without paper would never finish.
    for (const { printer } of printers.values()) printer.setPower(false);
    return agent.stop();
  });

  for (let tries = 0; tries < 1200; tries++) {
    const location = await api<LocationView>("GET", `/v1/locations/${id}`);
    if (location.health === "ok" && location.printers.length === printers.size) return { plan, printers };
    await pause(50);
  }
  throw new CommandError(`The demo's agent for ${name} did not connect.`);
}
