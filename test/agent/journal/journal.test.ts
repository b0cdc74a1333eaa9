import { cpSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { type Disk, fileDisk } from "../../../agent/journal/disk.ts";
import { encodeEntries } from "../../../agent/journal/format.ts";
import { Journal } from "../../../agent/journal/journal.ts";
import { readSettings } from "../../../agent/settings.ts";
import { SimulatedClock } from "../../simulation/clock.ts";
import { SimulatedDisk } from "../../simulation/disk.ts";
import { testFolder } from "../../support/system-tools.ts";

const TEAR = { missingBytes: 10, strayReplies: 0 };
const open = (disk: Disk, run: string) => new Journal(disk, new SimulatedClock(), run, ["kitchen", "bar"]);

/** Takes job `n` through its first `steps`: started, printed, acknowledged. */
function work(journal: Journal, n: number, steps = 3) {
  const delivery = `job_${n}_0123456789ab.1`;
  journal.start(delivery, "kitchen", TEAR);
  if (steps > 1) journal.record({ type: "result", result: { delivery, outcome: "printed", at: 1 } });
  if (steps > 2) journal.record({ type: "acknowledged", delivery, outcome: "printed" });
  return delivery;
}

test("the files of format 1 still open", () => {
  const data = testFolder();
  cpSync("test/fixtures/formats/agent-1", data, { recursive: true });
  expect(readSettings(data)).toMatchObject({
    relay: { url: "https://print.example.com", location: { id: "corner" }, token: "not-a-real-token" },
    printers: [{ id: "kitchen", certificate: "AB:CD", mac: "02:00:00:00:00:01" }, { address: "spooler://Bar" }],
  });
  const journal = open(fileDisk(data), "run-2");
  expect(journal.earlierRuns).toEqual(["run-1"]);
  const outcomes = ["job_1_a.1", "job_2_b.1", "job_3_c.1"].map((delivery) => journal.resultOf(delivery)?.outcome);
  expect(outcomes).toEqual(["printed", "sent", "uncertain"]);
  expect([...journal.memory.missed.values()]).toMatchObject([{ state: "paper_out" }]);
  expect([...journal.memory.tears]).toEqual([["kitchen", { missingBytes: 2048, strayReplies: 1 }]]);
  expect(journal.memory.abilities.get("kitchen")?.confirms).toBe(true);
});

test("a newer format is refused by name, and left as it is", () => {
  const disk = new SimulatedDisk();
  const { text } = encodeEntries([{ type: "journal", version: 2, epochs: {} } as never]);
  disk.text = text;
  expect(() => open(disk, "run")).toThrow("newer Tillwire (format 2)");
  expect(disk.text).toBe(text);
});

test("a deleted journal is told from a first start, and only its owner can read one", () => {
  const data = testFolder();
  expect(open(fileDisk(data), "run-1").damaged).toBe(false);
  expect(statSync(join(data, "journal")).mode & 0o777).toBe(0o600);
  rmSync(join(data, "journal"));
  expect(open(fileDisk(data), "run-2")).toMatchObject({ damaged: true, earlierRuns: [] });
  expect(open(fileDisk(data), "run-3")).toMatchObject({ damaged: false, earlierRuns: ["run-2"] });
});

test("it stays small for ever, and remembers the recent deliveries", () => {
  const disk = new SimulatedDisk();
  const journal = open(disk, "run");
  let longest = 0;
  for (let n = 0; n < 10_000; n++) {
    work(journal, n);
    journal.record({ type: "status", status: { printer: "bar", state: "ready", confirms: true, seq: n, at: 1 } });
    longest = Math.max(longest, disk.text?.length ?? 0);
  }
  expect(longest).toBeLessThan(400_000);
  for (let run = 0; run < 150; run++) open(disk, `run-${run}`);
  const last = open(disk, "last");
  expect(last.resultOf("job_9500_0123456789ab.1")?.outcome).toBe("printed");
  expect(last.earlierRuns).toHaveLength(100);
});

const history = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 8 });

test("wherever a power cut falls, a job that was begun is never taken for one that was not", async () => {
  const property = fc.property(history, fc.double({ min: 0, max: 1, noNaN: true }), (jobs, kept) => {
    const disk = new SimulatedDisk();
    const journal = open(disk, "run-1");
    const begun = jobs.map((steps, n) => work(journal, n, steps));
    disk.losePower(kept);
    const after = open(disk, "run-2");
    for (const delivery of begun) expect(after.resultOf(delivery)?.outcome).toMatch(/printed|uncertain/);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any damage empties the earlier runs, and never makes up a result", async () => {
  const splice = fc.tuple(fc.nat(), fc.nat(300), fc.string({ unit: "binary-ascii", maxLength: 5 }));
  const property = fc.property(history, splice, (jobs, [place, removed, inserted]) => {
    const disk = new SimulatedDisk();
    const journal = open(disk, "run-1");
    const begun = jobs.map((steps, n) => work(journal, n, steps));
    const whole = disk.text ?? "";
    const at = place % whole.length;
    disk.text = whole.slice(0, at) + inserted + whole.slice(at + removed);
    // Whole lines missing from the end cannot be told from lines never written.
    fc.pre(!(whole.startsWith(disk.text) && disk.text.endsWith("\n")));
    const after = open(disk, "run-2");
    expect(after.earlierRuns).toEqual([]);
    for (const delivery of begun.filter((_, n) => jobs[n] === 1))
      expect(after.resultOf(delivery)?.outcome).not.toBe("printed");
    expect(open(disk, "run-3").earlierRuns).toEqual(["run-2"]);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("a line that is missing from the middle is damage too", () => {
  const disk = new SimulatedDisk();
  const journal = open(disk, "run-1");
  for (const n of [1, 2]) work(journal, n, 1);
  disk.text = disk.text?.replace(/.*job_1_.*\n/, "");
  expect(open(disk, "run-2").earlierRuns).toEqual([]);
});
