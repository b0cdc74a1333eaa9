import { expect, test } from "vitest";
import { runCommand } from "../support/command.ts";

test.each(["encode", "agent add"])("`tillwire help %s` gives that command's help", async (command) => {
  const { code, output } = await runCommand(["help", ...command.split(" ")]);
  expect([code, output]).toEqual([0, expect.stringContaining(`Usage: tillwire ${command} `)]);
});

test("`tillwire help` lists the commands", async () => {
  expect(await runCommand(["help"])).toEqual({ code: 0, output: expect.stringContaining("tillwire COMMAND") });
});

test("a misspelled flag is named, with where to look", async () => {
  const { code, output } = await runCommand(["printer", "--prot", "1"]);
  expect([code, output]).toEqual([1, expect.stringMatching(/--prot.*run: tillwire printer --help/s)]);
});
