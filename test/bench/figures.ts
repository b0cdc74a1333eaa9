import type { Row } from "./row.ts";

export function percentile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.floor((samples.length - 1) * share)] ?? Number.NaN;
}

/** Two sets of times in milliseconds. Without `most`, the ratio is only reported. */
export function timeRow(work: string, ours: number[], beside: [string, number[]], most?: number, share = 0.5): Row {
  const [mine, theirs] = [percentile(ours, share), percentile(beside[1], share)];
  return {
    work,
    ours: `${mine.toFixed(2)} ms`,
    beside: `${theirs.toFixed(2)} ms (${beside[0]})`,
    ratio: mine / theirs,
    target: most ? `at most ${most}×` : "",
    met: mine / theirs <= (most ?? Infinity),
  };
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
