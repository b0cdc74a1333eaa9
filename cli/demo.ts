import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import { quoteForSh } from "../shared/shell-quote.ts";
import { sampleOrder } from "../worker/orders/sample-order.ts";
import { relayClient } from "./demo/client.ts";
import { startFront } from "./demo/front.ts";
import { MAIN_STREET, nextOrder, OTHER_STORES } from "./demo/plans.ts";
import { type DemoStore, openStore, type Surroundings } from "./demo/store.ts";
import { keyHelp, pressKey, showPaper } from "./printer-console.ts";
import type { PrinterServer } from "./printer-server.ts";
import { checkPort, startRelay } from "./relay/start.ts";
import { askedToStop, readKeys, readPort } from "./terminal.ts";

const USAGE = `Usage: tillwire demo [--port N]

Runs the relay and a few stores with virtual printers on this computer alone, and prints a sample order.
Nothing is kept once it stops. The admin token is TILLWIRE_ADMIN_TOKEN, or else a random one.

--port  8787 by default; 0 lets the system pick one`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: { port: { type: "string", default: "8787" }, help: { type: "boolean", short: "h" } },
  });
  if (values.help) return console.log(USAGE);
  const port = readPort(values.port);
  const stop = askedToStop();
  const steps: (() => unknown)[] = [];
  const running = run(port, stop, (step) => steps.unshift(step));
  // Ctrl-C reaches workerd too, so whatever fails after it is no news.
  const failure = await Promise.race([stop, running.catch((error: unknown) => error)]);
  await running.catch(() => {});
  for (const step of steps) await step();
  if (failure) throw failure;
}

async function run(port: number, stop: Promise<undefined>, onStop: Surroundings["onStop"]): Promise<undefined> {
  await checkPort("127.0.0.1", port);
  const folder = mkdtempSync(join(tmpdir(), "tillwire-demo-"));
  onStop(() => rmSync(folder, { recursive: true, force: true }));
  const token = process.env.TILLWIRE_ADMIN_TOKEN?.trim() || `demo-${randomBytes(12).toString("hex")}`;
  const variables = { ...process.env, TILLWIRE_ADMIN_TOKEN: token, TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "true" };
  const relay = await startRelay({ host: "127.0.0.1", port: 0, data: join(folder, "relay"), variables });
  onStop(() => relay.stop());
  const api = relayClient(relay.url, token);

  const opening = [MAIN_STREET, ...OTHER_STORES].map((plan) =>
    openStore(plan, { url: relay.url, api, folder, onStop }),
  );
  // Each store must have told `onStop` of all that it started before another's failure ends the demo.
  await Promise.allSettled(opening);
  const stores = await Promise.all(opening);
  const { url, close } = await startFront(port, relay.url, stores, api);
  onStop(close);

  const [counter] = [...(stores[0] as DemoStore).printers.values()] as [PrinterServer];
  onStop(showPaper(counter.printer, console.log));
  await api("POST", `/v1/locations/${MAIN_STREET.id}/orders?wait=30`, sampleOrder(Date.now()));
  console.log(instructions(url, token));
  for (const { id, menu } of OTHER_STORES) await api("POST", `/v1/locations/${id}/orders`, nextOrder(menu));

  onStop(() => process.stdin.destroy());
  const quit = readKeys(async (key) => {
    const line = await pressKey(counter, key).catch((error: Error) => error.message);
    if (line) console.log(`* ${line}`);
  });
  const failure = await Promise.race([stop, quit, relay.ended]);
  if (failure) throw new CommandError(`The relay stopped: ${failure}`);
}

function instructions(url: string, token: string): string {
  const location = `${url}/v1/locations/${MAIN_STREET.id}`;
  const key = `-H ${quoteForSh(`Authorization: Bearer ${token}`)}`;
  const items = [{ name: "Flat white", quantity: 2, unitPrice: "3.80" }];
  const order = JSON.stringify({ id: "1043", currency: "EUR", items });
  return `
That order went from the API through the relay and the agent to a virtual printer.

Dashboard, signed in, with every store's paper and buttons for its faults:
  ${url}/#token=${encodeURIComponent(token)}

Print an order from another terminal. The same id never prints twice, so change it for the next:
  curl '${location}/orders?wait=10' ${key} -d '${order}'

Keys for the printer at ${MAIN_STREET.name}. Take the paper out and order again: the ticket waits for it.
${keyHelp()}
`;
}
