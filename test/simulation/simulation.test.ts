import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { launch } from "../support/command.ts";
import { simulate } from "./scenario.ts";

async function run(...args: string[]) {
  const running = launch(process.execPath, [fileURLToPath(new URL("simulate.ts", import.meta.url)), ...args]);
  return { code: await running.exited, output: running.output() };
}

test("every promise holds for 300 seeds, in which jobs end in every way", async () => {
  const { code, output } = await run("--seeds", "300");
  expect(output).toContain("0 of 300 seeds failed");
  for (const ending of ["printed", "sent", "uncertain", "expired", "canceled", "reprinted"]) {
    expect(output).toMatch(new RegExp(`\\b${ending}: [1-9]`));
  }
  expect(code).toBe(0);
}, 400_000);

test("a seed replays step for step", async () => {
  const [first, other, again] = [await simulate(7), await simulate(8), await simulate(7)];
  expect(again.trace).toEqual(first.trace);
  expect(other.trace).not.toEqual(first.trace);
});

test.each([
  ["journal", "is an unmarked duplicate"],
  ["barrier", "is called printed too soon"],
  ["banner", "is an unmarked duplicate"],
])(
  "with the %s broken, it finds a ticket that %s",
  async (part, breach) => {
    expect(await run("--break", part, "--seeds", "2000")).toEqual({ code: 1, output: expect.stringContaining(breach) });
  },
  400_000,
);
