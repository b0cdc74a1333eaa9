import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FAMILIES } from "../../shared/typeset/families.ts";

test("every font ships with its licence, and HarfBuzz with its own", () => {
  for (const family of Object.keys(FAMILIES)) {
    expect(readFileSync(`dist/assets/fonts/${family}/LICENSE.txt`, "utf8")).toMatch(/Open Font License/i);
  }
  expect(existsSync("dist/assets/fonts/harfbuzz-LICENSE.txt")).toBe(true);
});

test("every package in the Worker's bundle has its notice", () => {
  const { sources } = JSON.parse(readFileSync("dist/worker/index.js.map", "utf8"));
  const bundled = new Set(sources.flatMap((file) => file.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? []));
  const notices = readFileSync("dist/assets/LICENSES.txt", "utf8");
  expect(bundled).toContain("@point-of-sale/codepage-encoder");
  expect([...bundled].filter((name) => !notices.includes(`=\n${name} `))).toEqual([]);
});
