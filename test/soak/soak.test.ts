import { expect, test } from "vitest";
import { soak } from "./soak.ts";

test("no ticket is lost or doubled unmarked while the relay and the agent are killed and paper runs out", async () => {
  const { breaches, counts } = await soak({ jobs: 120, faultEvery: 20, seed: 1 });
  expect(breaches).toEqual([]);
  expect(counts).toMatchObject({ "relay kills": 2, "agent kills": 2, "paper-outs": 2 });
  expect(counts.printed).toBeGreaterThan(110);
}, 400_000);
