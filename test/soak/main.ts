import { parseArgs } from "node:util";
import { soak } from "./soak.ts";

const { values } = parseArgs({
  options: { jobs: { type: "string", default: "2000" }, seed: { type: "string", default: "1" } },
});
const [jobs, seed] = [Number(values.jobs), Number(values.seed)];
if (!Number.isInteger(seed) || !(jobs >= 1 && jobs <= 20_000)) {
  console.error("Usage: npm run soak -- [--jobs N, at most 20000] [--seed N]");
  process.exit(2);
}
const { breaches, counts } = await soak({ jobs, seed, faultEvery: 25 });
for (const [what, count] of Object.entries(counts)) console.log(`${what}: ${count}`);
for (const breach of breaches) console.log(breach);
console.log(`${breaches.length} broken promises in ${jobs} jobs, after ${Math.round(process.uptime())} s.`);
process.exitCode = breaches.length > 0 ? 1 : 0;
