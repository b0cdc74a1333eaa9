import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { bytes } from "../shared/virtual-printer/streams.ts";
import { SYSTEM_NODE, TILLWIRE } from "../support/command.ts";
import { testFolder } from "../support/system-tools.ts";

function preview(command: string, files: Record<string, string | Uint8Array> = {}) {
  const cwd = testFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const args = [TILLWIRE, "preview", ...command.split(" ")];
  const { status, stdout, stderr } = spawnSync(SYSTEM_NODE, args, { cwd, input: files["-"] });
  const out = join(cwd, "out.png");
  return { status, said: String(stderr), png: existsSync(out) ? readFileSync(out) : stdout };
}

test("a job body is drawn at its profile's width, from a file or from standard input", async () => {
  const job = JSON.stringify({ receipt: ["Café", { type: "qr", data: "https://example.com" }] });
  const drawn = preview("job.json --profile code-soft-58 -o out.png", { "job.json": job });
  expect([drawn.status, drawn.said, (await sharp(drawn.png).metadata()).width]).toEqual([0, "", 464]);
  expect(preview("- --profile code-soft-58 -o -", { "-": job }).png).toEqual(drawn.png);
});

test("a stream is drawn like the same bytes in a raw job, and each fault is named once", () => {
  const stream = bytes("'{a}' 0A 1D 77 09 1B 65 01 1D 56 41 03");
  const direct = preview("job.bin -o out.png", { "job.bin": stream });
  const raw = preview("job.json -o out.png", {
    "job.json": JSON.stringify({ raw: Buffer.from(stream).toString("base64") }),
  });
  expect(direct.said.split("\n")).toEqual([
    "warning: The profile code-soft-80 does not have ESC e, GS V 65.",
    "skipped: ESC e: reverse feed",
    "skipped: GS w: a value out of range",
    "",
  ]);
  expect([direct.status, raw.said.match(/GS w/g), raw.png]).toEqual([0, ["GS w"], direct.png]);
});

test.each([
  ["job.json", {}, /Name one file to read, and with -o/],
  ["job.json -o out.png", {}, /Cannot read job.json: there is no such file/],
  ["job.bin -o out.png", { "job.bin": "" }, /job.bin is empty/],
  ["job.json -o out.png", { "job.json": '{"receipt": [' }, /JSON/],
  [
    "job.json -o out.png",
    { "job.json": '{"receipt":[{"type":"barcode","format":"ean8","data":"1"}]}' },
    /receipt\[0\]/,
  ],
  ["job.json -o out.png", { "job.json": '{"raw":"ChtE"}' }, /inside ESC D, which starts at byte 1/],
  ["menu.pdf -o out.png", { "menu.pdf": "%PDF-1.7" }, /is a picture or a PDF, not ESC\/POS/],
  ["job.bin -o ./job.bin", { "job.bin": "a\n" }, /would replace job.bin/],
  ["job.bin -o none/out.png", { "job.bin": "a\n" }, /Cannot write none\/out.png: its folder does not exist/],
  ["job.bin --profile nope -o out.png", { "job.bin": "a\n" }, /no profile "nope".*code-soft-80/],
])("preview %s with %j fails, says why and writes nothing", (command, files, message) => {
  const { status, said, png } = preview(command, files);
  expect([status, said, png.length]).toEqual([1, expect.stringMatching(message), 0]);
});
