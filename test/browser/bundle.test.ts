import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

test("the whole dashboard, with its typeface, is under 100 KB gzipped", () => {
  const files = filesIn("dist/assets/dashboard");
  expect(files).toContain("dist/assets/dashboard/main.js");
  expect(files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0)).toBeLessThan(100_000);
});

test("nothing of the demo is in what gets deployed", () => {
  const mentionsDemo = (file: string) => /\/demo\/|Pull the plug|demo-paper/.test(readFileSync(file, "latin1"));
  expect(filesIn("dist/demo").every(mentionsDemo)).toBe(true);
  const deployed = [...filesIn("dist/assets"), ...filesIn("dist/worker")].filter((file) => !file.endsWith(".ttf"));
  expect(deployed.filter(mentionsDemo)).toEqual([]);
});
