import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { resolveProfile } from "../../../shared/escpos/profiles.ts";
import { inspectRaw, withoutDrawer } from "../../../shared/escpos/raw.ts";
import { printOut } from "../../support/print-out.ts";
import { bytes, MODEL } from "../virtual-printer/streams.ts";

const inspect = (source: string, model = MODEL) => inspectRaw(bytes(source), resolveProfile(model));
const reason = (source: string, model = MODEL) => inspect(source, model).errors?.[0].message;
const many = (count: number, source: string) => `${source} `.repeat(count);

test("an ordinary job passes with no warning, and its paper is measured", () => {
  expect(inspect("1B 40 'Hello' 0D 0A 1D 56 42 00")).toEqual({
    ok: true,
    warnings: [],
    paperMm: 20,
    ownReplies: { queued: 0, realtime: 0 },
    pulses: [],
  });
  expect([inspect("1B 70 00 19 FA").paperMm, inspect("1D 56 01").paperMm]).toEqual([0, 1]);
});

test.each([
  ["'ab' 0A 1B", "ESC, which starts at byte 3"],
  ["0A 1D 56 42", "GS V, which starts at byte 1"],
  ["1B 40 1D 76 30 00 02 00 02 00 FF FF FF", "GS v 0, which starts at byte 2"],
  ["1D 6B 04 'ABC'", "GS k, which starts at byte 0"],
  ["0A 1D 28 6B 10 00 31 50 30 'ab'", "GS ( k, which starts at byte 1"],
  ["1D 76 30 00 FF FF FF FF 00*1000", "GS v 0, which starts at byte 0"],
  ["1D 38 4C FF FF FF FF 00*1000", "GS 8 L, which starts at byte 0"],
])("a truncated job is refused with the place: %s", (source, place) => {
  expect(inspect(source).errors).toEqual([{ path: "raw", message: expect.stringContaining(`ends inside ${place}.`) }]);
});

describe("status requests", () => {
  test("are counted, so that their replies do not confirm the job", () => {
    expect(inspect("1D 72 01 10 04 01 1D 72 32 10 04 04 1D 61 FF").ownReplies).toEqual({ queued: 2, realtime: 2 });
    expect(inspect("1B 76 1B 75 00 1D 49 01 1D 49 43", "epson-tm-t20").ownReplies.queued).toBe(3);
  });

  test("count once for each pass of a macro", () => {
    expect(inspect("1D 3A 1D 72 01 10 04 01 1D 3A 1D 5E 03 00 00").ownReplies).toEqual({ queued: 4, realtime: 1 });
  });

  test("in pixels or to a disabled printer count only when they are real-time", () => {
    const image = inspect("1D 76 30 00 06 00 01 00 1D 72 01 10 04 01");
    expect(image.ownReplies).toEqual({ queued: 0, realtime: 1 });
    expect(image.warnings).toEqual([expect.stringContaining("The data of GS v 0 holds DLE EOT")]);
    expect(inspect("1B 3D 00 1D 72 01 10 04 01 1B 3D 01").ownReplies).toEqual({ queued: 0, realtime: 1 });
  });
});

describe("drawer pulses", () => {
  const safely = (source: string) => printOut(withoutDrawer(bytes(source), resolveProfile(MODEL)));

  test("are found, also where the printer is disabled", () => {
    expect(inspect("'a' 1B 70 00 19 FA 0A 1B 3D 00 'x' 10 14 01 00 01 1B 3D 01").pulses).toEqual([
      [1, 6],
      [11, 16],
    ]);
  });

  test("are taken out of a reprint, and the rest prints", () => {
    const job = "'a' 1B 70 00 19 FA 'b' 10 14 01 00 01 0A 1D 3A 1B 70 01 05 05 'm' 0A 1D 3A 1D 5E 01 00 00";
    expect(safely(job)).toMatchObject({ pulses: [], slips: [{ lines: ["ab", "m", "m"] }] });
  });

  test("cannot hide in pixels, or form when another is taken out", () => {
    expect(safely("1D 76 30 00 05 00 01 00 10 14 01 00 01")).toMatchObject({
      pulses: [],
      slips: [{ items: [{ kind: "image", width: 40 }] }],
    });
    expect(safely("10 1B 70 00 19 FA 14 01 00 01").pulses).toEqual([]);
  });

  test("cannot come from a macro that an earlier job left", () => {
    const earlier = bytes("1D 3A 1B 70 00 19 FA 1D 3A");
    const reprint = withoutDrawer(bytes("1D 5E 01 00 00"), resolveProfile(MODEL));
    expect(printOut(Buffer.concat([earlier, reprint])).pulses).toHaveLength(1);
  });
});

test.each([
  ["'a' 0A 1B 3D 02", "leaves the printer disabled"],
  ["1B 63 35 01", "feed button disabled"],
  ["1B 63 34 01", "stop when its paper is low"],
  ["1B 4C 'a' 0A", "ends in page mode"],
  ["'a'", "no line feed"],
  ["'a' 1D 56 01 0A", "ignore GS V: not at the start of a line"],
  ["1D 56 41 03 1D 77 01", "code-soft-80 does not have GS V 65, GS w 1"],
  ["1D 28 6B 04 00 31 50 30 'a' 1D 28 6B 03 00 31 51 30", "does not have GS ( k"],
  ["1C 71 01 01 00 01 00 FF*8 'a' 0A", "FS q resets the printer"],
  ["10 14 08 01 03 14 01 06 02 08", "may drop what has not printed"],
  ["1D 5E 01 00 00", "a macro that the job does not define"],
])("%s is accepted with a warning: %s", (source, warning) => {
  expect(inspect(source).warnings).toContainEqual(expect.stringContaining(warning));
});

test("a job that writes the flash asks for quiet afterwards", () => {
  expect(inspect("1C 71 01 01 00 01 00 FF*8")).toMatchObject({ quietMs: 3002, warnings: [] });
});

test("10 m of paper passes and one line more does not, even on a model that may ignore the feed", () => {
  // 393 inches, and then lines of 1/6 inch.
  const feed = `1D 50 01 01 ${many(131, "1B 4A 03")}`;
  expect(inspect(`${feed} 0A*4`, "generic-80").paperMm).toBe(9999);
  expect(reason(`${feed} 0A*5`, "generic-80")).toContain("limit of 10 m");
});

test.each([
  ["a macro of feeds", "1D 3A 1B 64 20 1D 3A 1D 5E FF 00 00", "10 m"],
  ["a page printed again and again", `1B 4C 'a' ${many(100, "1B 0C")}`, "10 m"],
  ["a stored image printed again and again", many(401, "1C 70 01 00"), "10 m"],
  ["a macro that prints nothing", `1D 3A 00*2048 1D 3A ${many(3, "1D 5E FF 00 00")}`, "repeats its macros"],
  ["an earlier job's macro", "1D 5E FF 00 00", "does not define"],
  ["a macro that waits", "1D 3A 00 1D 3A 1D 5E 05 FF 00", "limit of 120 s"],
  ["a macro that waits for a person", "1D 3A 00 1D 3A 1D 5E 01 00 01", "feed button"],
  ["a macro that is never closed", "1D 3A 'a' 0A", "inside a macro definition"],
  ["endless beeps", many(7, "1B 43 14 14 01"), "limit of 120 s"],
  ["endless cuts", many(1001, "1D 56 01"), "limit of 1000"],
  ["endless pulses", many(101, "1B 70 00 00 00"), "limit of 100"],
  ["endless real-time pulses", many(101, "10 14 01 00 01"), "limit of 100"],
  ["two writes to the flash", many(2, "1C 71 01 01 00 01 00 FF*8"), "only once"],
  ["turning the printer off", "10 14 02 01 08", "turn the printer off"],
])("%s is refused", (_, source, why) => {
  expect(reason(source)).toContain(why);
});

test("the heaviest jobs are refused or bounded, and previewed, within a heap of 64 MB", async () => {
  const script = fileURLToPath(new URL("heavy-jobs.ts", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, ["--max-old-space-size=64", script], {
    timeout: 110_000,
  });
  const results = stdout.match(/.+/g).map((line) => JSON.parse(line));
  const repeats = expect.stringContaining("repeats");
  expect(results.map(({ name, ok, skipped }) => [name, ok, skipped])).toEqual([
    ["feeds of no height", true, undefined],
    ["resets", false, repeats],
    ["the longest feeds", false, "all after 10 m of paper"],
    ["an image that declares 4 GB", false, "GS v 0 at byte 0: the stream ends inside it"],
    ["the longest macro, run most", false, repeats],
    ["one spot printed over", true, expect.stringContaining("too often to draw")],
    ["an image stacked on a page", true, expect.stringContaining("too often to draw")],
    ["a page erased", false, repeats],
    ["barcodes", false, repeats],
    ["a QR code that never fits", false, repeats],
  ]);
});
