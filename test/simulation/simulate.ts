import { parseArgs } from "node:util";
import { SABOTAGES, sabotage } from "./sabotage.ts";

const USAGE = `Usage: npm run simulate -- [--seeds N] [--from N] [--replay SEED] [--break ${Object.keys(SABOTAGES).join("|")}]

Runs 10,000 seeds, or replays one with all that happened in it. With --break it stops at the first seed that fails.`;

const text = { type: "string" } as const;
const { values } = parseArgs({
  options: { seeds: text, from: text, replay: text, break: text, help: { type: "boolean" } },
});
const from = Number(values.replay ?? values.from ?? 1);
const seeds = values.replay ? 1 : Number(values.seeds ?? 10_000);
const understood = Number.isInteger(from) && seeds >= 1 && (!values.break || Object.hasOwn(SABOTAGES, values.break));
if (values.help || !understood) {
  console.log(USAGE);
  process.exit(understood ? 0 : 2);
}
if (values.break) sabotage(values.break as keyof typeof SABOTAGES);
const { simulate } = await import("./scenario.ts");

const totals: Record<string, number> = {};
let [ran, failed] = [0, 0];
while (ran < seeds && !(values.break && failed)) {
  const seed = from + ran++;
  const { breaches, trace, counts } = await simulate(seed);
  if (values.replay) console.log(trace.join("\n"));
  for (const [what, count] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + count;
  if (breaches.length > 0) {
    failed++;
    console.log(`Seed ${seed}: ${breaches.join("; ")}`);
  }
  if (ran % 1000 === 0 && ran < seeds) console.log(`${ran} seeds so far`);
}
const seconds = Math.round((process.cpuUsage().user + process.cpuUsage().system) / 1e6);
console.log(
  Object.entries(totals)
    .sort()
    .map(([what, count]) => `${what}: ${count}`)
    .join(", "),
);
console.log(`${failed} of ${ran} seeds failed, in ${seconds} s of CPU.${failed ? " See one with --replay SEED." : ""}`);
process.exitCode = failed ? 1 : 0;
