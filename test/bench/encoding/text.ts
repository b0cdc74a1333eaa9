import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { encodeReceipt } from "tillwire";
import { printOut } from "../../support/print-out.ts";
import type { Row } from "../row.ts";
import { type Bill, billOf, blocksOf, type Script, seeded } from "./bills.ts";
import { PEERS } from "./peers.ts";
import { dotsOf } from "./pictures.ts";
import { median, milliseconds, race } from "./race.ts";

const COLD_STARTS = 5;

async function ours(bill: Bill): Promise<Uint8Array> {
  const { bytes, warnings } = await encodeReceipt(blocksOf(bill));
  assert.equal(warnings.length, 0);
  return bytes;
}

/** The virtual printer must print the bill's very characters, in order, and cut. */
function assertPrinted(bytes: Uint8Array, { shop, order, items, total, thanks }: Bill, runner: string): void {
  const [slip] = printOut(bytes).slips;
  const bare = (texts: string[]) => texts.join("").replace(/[\s─-]/g, "");
  assert.equal(bare(slip.lines), bare([shop, order, ...items.flat(), ...total, thanks]), runner);
  assert.ok(slip.cut, runner);
}

export async function latinRow(): Promise<{ row: Row; ms: number }> {
  const random = seeded(1);
  const batch = () => Array.from({ length: 250 }, () => billOf("latin", random));
  const { tillwire, ...peers } = await race(
    { tillwire: ours, ...PEERS },
    { warmUp: 30, rounds: 30, batch, check: assertPrinted },
  );
  const ranked = Object.entries(peers).sort(([, a], [, b]) => a - b);
  const ratio = ranked[0][1] / tillwire;
  const row = {
    work: "Encode a 20-line receipt with accents and €",
    ours: milliseconds(tillwire),
    beside: ranked.map(([name, ms]) => `${name} ${milliseconds(ms)}`).join(", "),
    ratio,
    target: "3× faster than the fastest",
    met: ratio >= 3,
  };
  return { row, ms: tillwire };
}

/** Every line but the two rules is drawn. */
async function assertDrawn(bytes: Uint8Array): Promise<void> {
  assert.equal(printOut(bytes).slips[0].items.length, 18);
  assert.ok((await dotsOf(bytes)).data.filter(Boolean).length > 4000);
}

/** The first receipt of a new process, which starts HarfBuzz, reads the fonts and draws every glyph. */
function coldMs(bill: Bill): number {
  const program = `
    import { encodeReceipt } from "tillwire";
    const start = process.cpuUsage();
    await encodeReceipt(${JSON.stringify(blocksOf(bill))});
    const { user, system } = process.cpuUsage(start);
    process.stdout.write(String((user + system) / 1000));`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: import.meta.dirname }));
}

export async function drawnRow(script: Script, name: string, latinMs: number): Promise<Row> {
  const random = seeded(2);
  const batch = () => Array.from({ length: 10 }, () => billOf(script, random));
  const { warm } = await race({ warm: ours }, { warmUp: 10, rounds: 20, batch, check: assertDrawn });
  const cold = median(Array.from({ length: COLD_STARTS }, () => coldMs(billOf(script, random))));
  return {
    work: `Encode a 20-line ${name} receipt`,
    ours: `${milliseconds(warm)} warm, ${milliseconds(cold)} cold`,
    beside: `our Latin one ${milliseconds(latinMs)}`,
    ratio: warm / latinMs,
    target: "under 10 ms warm",
    met: warm < 10,
  };
}
