// Runs the examples of docs/receipts.md. `UPDATE_PICTURES=1` redraws their pictures.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { PROFILES } from "../../shared/escpos/profiles.ts";
import { testPage } from "../../shared/receipt/test-page.ts";
import { previewBytes } from "../../shared/virtual-printer/preview.ts";
import { print } from "../shared/receipt/paper.ts";
import { loadAsset } from "../support/assets.ts";
import { SYSTEM_NODE, scratchFolder, TILLWIRE } from "../support/command.ts";

const page = readFileSync("docs/receipts.md", "utf8");
const examples = Array.from(page.matchAll(/```json\n(.*?)```\n\n([^\n]*)/gs), ([, json, below]) => ({
  receipt: JSON.parse(json).receipt,
  // A picture's description is the profile that it was drawn for.
  pictures: Array.from(below.matchAll(/!\[(.*?)\]\((.*?)\)/g), ([, id, file]) => ({ id, file })),
}));

test.each([
  ...examples.flatMap(({ receipt, pictures }) => pictures.map((picture) => ({ receipt, ...picture }))),
  {
    receipt: testPage(PROFILES[0], { location: "Main Street", printer: "kitchen" }),
    id: PROFILES[0].id,
    file: "receipts/test-page.png",
  },
])("$file shows what its example prints", async ({ receipt, id, file }) => {
  const { bytes, profile, warnings } = await print(receipt, { id });
  const { png, skipped } = await previewBytes(bytes, { profile, loadAsset });
  expect([warnings, skipped]).toEqual([[], []]);
  if (process.env.UPDATE_PICTURES) writeFileSync(`docs/${file}`, png);
  const [drawn, shown] = await Promise.all([png, `docs/${file}`].map((source) => sharp(source).raw().toBuffer()));
  expect(drawn.equals(shown)).toBe(true);
});

test("every example has a picture, and prints on every profile", async () => {
  expect(examples.length).toBeGreaterThan(5);
  for (const { receipt, pictures } of examples) {
    expect(pictures).not.toEqual([]);
    for (const { id } of PROFILES) expect((await print(receipt, { id })).slips.at(-1).cut).toBe(true);
  }
});

test("every field of a profile is explained", () => {
  expect(Object.keys(PROFILES[0]).filter((field) => field !== "id" && !page.includes(`\`${field}\``))).toEqual([]);
});

test("the commands run as written", () => {
  const folder = scratchFolder();
  cpSync("docs/examples", join(folder.path, "docs/examples"), { recursive: true });
  for (const line of page.match(/^tillwire .*/gm)) {
    const [, ...args] = line.split(" ");
    execFileSync(SYSTEM_NODE, [TILLWIRE, ...args], { cwd: folder.path });
    expect(readFileSync(join(folder.path, args.at(-1))).length).toBeGreaterThan(1000);
  }
  folder.remove();
});

test("the library example runs against the built package", () => {
  const [, code] = page.match(/```js\n(.*?)```/s);
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", code], { encoding: "utf8" })).toMatch(
    /^\d+ bytes, 0 warnings/,
  );
});
