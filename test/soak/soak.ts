// Real processes under fire: the built relay and agent are killed again and again while paper runs out.
import { setTimeout as pause } from "node:timers/promises";
import type { PrinterServerOptions } from "../../cli/printer-server.ts";
import type { JobView } from "../../worker/api/schemas.ts";
import { impressionsOf, judge } from "../simulation/judge.ts";
import { Random } from "../simulation/random.ts";
import { textOf } from "../simulation/tickets.ts";
import { descendants } from "../support/processes.ts";
import { openStore, type Relay, startRelay, until } from "../support/relay.ts";

/** Slow enough for a kill to land in mid-job. */
const speed = 600;
const PRINTERS = {
  kitchen: { speed },
  bar: { speed, quirks: { oneClient: true, repeatAsbMs: 1000 } },
  counter: { speed, quirks: { asb: false } },
  terrace: { speed, quirks: { oneClient: "wait", xonXoff: true }, bufferBytes: 131_072 },
} satisfies Record<string, PrinterServerOptions>;
const NAMES = Object.keys(PRINTERS) as (keyof typeof PRINTERS)[];
/** How far orders may run ahead of the paper. Faults are paced by orders, so each one meets busy printers. */
const BACKLOG = 24;
const PATIENCE_MS = 180_000;

type Shop = Awaited<ReturnType<typeof openStore<keyof typeof PRINTERS>>>;

export interface SoakOptions {
  jobs: number;
  /** A fault starts after each this many orders. */
  faultEvery: number;
  seed: number;
}

export async function soak(options: SoakOptions): Promise<{ breaches: string[]; counts: Record<string, number> }> {
  const relay = await startRelay();
  try {
    const store = await openStore(relay, "soak", PRINTERS);
    return await run(relay, store, options).finally(() => store.close());
  } finally {
    await relay.close();
  }
}

async function run(relay: Relay, store: Shop, { jobs, faultEvery, seed }: SoakOptions) {
  const random = new Random(seed);
  const counts: Record<string, number> = {};
  const count = (what: string) => Object.assign(counts, { [what]: (counts[what] ?? 0) + 1 });
  const faults = Object.entries(faultsOf(relay, store, random));
  const ids: string[] = [];
  const finished = async (id = "") => {
    const { body } = await answerTo(`${id} has finished`, () => store.api.get(`/jobs/${id}?wait=5`), "finishedAt");
    return body as JobView;
  };

  let striking = Promise.resolve();
  try {
    for (let number = 1; number <= jobs; number++) {
      if (number > BACKLOG) await finished(ids[number - BACKLOG - 1]);
      const body = { printer: NAMES[number % NAMES.length], receipt: textOf({ number, lines: random.between(3, 12) }) };
      const post = () => store.api.post("/jobs", body, { "idempotency-key": `ticket-${number}` });
      ids.push((await answerTo(`ticket ${number} is accepted`, post, "id")).body.id);
      if (number % faultEvery > 0) continue;
      await striking;
      const [name, strike] = faults[(number / faultEvery) % faults.length] as (typeof faults)[number];
      count(name);
      striking = pause(random.between(0, 200)).then(strike);
      // Its failure is thrown where it is awaited.
      striking.catch(() => {});
    }
  } finally {
    await striking;
  }

  const views = new Map<number, JobView>();
  for (const [at, id] of ids.entries()) views.set(at + 1, await finished(id));
  await until("the printers are idle", () => NAMES.every((name) => store.printers[name].printer.idle));
  const paper = new Map(NAMES.map((name) => [name as string, store.printers[name].printer.slips]));
  const breaches = judge({ jobs: views, paper, lossy: new Set() });
  const whole = new Set(impressionsOf(paper).flatMap((slip) => (slip.whole ? [slip.number] : [])));
  for (const [number, { state, possibleDuplicate }] of views) {
    count(state);
    if (possibleDuplicate) count("reprinted under a banner");
    if (!whole.has(number) && state !== "uncertain") breaches.push(`ticket ${number} is ${state} and not on paper`);
  }
  return { breaches, counts: { ...counts, "whole on paper": whole.size } };
}

function faultsOf(relay: Relay, store: Shop, random: Random): Record<string, () => Promise<void>> {
  return {
    async "relay kills"() {
      // The process that holds the data goes first, so that nothing can close it in good order.
      for (const pid of descendants(relay.process().child.pid).slice(0, 1)) process.kill(pid, "SIGKILL");
      await relay.stop("SIGKILL");
      await relay.start();
    },
    async "agent kills"() {
      await store.agent().stop("SIGKILL");
      store.startAgent();
    },
    async "paper-outs"() {
      const { printer } = store.printers[random.pick(NAMES)];
      printer.endPaperAfter(random.between(0, 5));
      // A printer that has nothing left to print never reaches the end of its roll.
      await until("the paper is out", () => printer.condition.paper === "out", 5_000).catch(() =>
        printer.endPaperAfter(0),
      );
      void pause(random.between(200, 2_500)).then(() => printer.setPaper("ok"));
    },
  };
}

/** Asks again, as a shop would, until the relay answers with `field` set. */
function answerTo(what: string, ask: () => ReturnType<Shop["api"]["get"]>, field: string) {
  const look = async () => {
    const reply = await ask().catch(() => undefined);
    if (reply && reply.status >= 400 && reply.status < 500) throw new Error(JSON.stringify(reply.body));
    return reply?.body?.[field] ? reply : undefined;
  };
  return until(what, look, PATIENCE_MS);
}
