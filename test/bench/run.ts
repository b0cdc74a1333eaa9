// `npm run bench` runs every benchmark; `npm run bench -- latency history` only those. Use an idle machine.
import { availableParallelism, cpus } from "node:os";
import { benchDashboard } from "./dashboard.ts";
import { benchEncoding } from "./encoding.ts";
import { benchMemory } from "./memory.ts";
import { benchAgentMemory, benchLatency, benchThroughput } from "./relay.ts";
import type { Row } from "./row.ts";
import { benchHistory, benchLocations } from "./scale.ts";

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  encoding: benchEncoding,
  latency: benchLatency,
  throughput: benchThroughput,
  history: benchHistory,
  locations: benchLocations,
  dashboard: benchDashboard,
  agent: benchAgentMemory,
  memory: benchMemory,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = chosen.find((name) => !(name in BENCHMARKS));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". They are: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(1);
}

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| Work | Tillwire | Beside | Ratio | Target |\n|---|---|---|---|---|");
for (const name of chosen) {
  for (const { work, ours, beside, ratio, target, met } of (await BENCHMARKS[name]?.()) ?? []) {
    console.log(`| ${work} | ${ours} | ${beside} | ${ratio.toFixed(2)}× | ${target}${met ? "" : ": MISSED"} |`);
    if (!met) process.exitCode = 1;
  }
}
