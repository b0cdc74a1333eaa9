import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { loadTypesetter } from "../../../shared/typeset/typesetter.ts";
import { SAMPLES } from "./samples.ts";

const loadAsset = async (path) => (await env.ASSETS.fetch(`https://assets.invalid/${path}`)).bytes();

test("workerd draws every script, and knows Thai words", async () => {
  const typesetter = await loadTypesetter(Object.values(SAMPLES), loadAsset);
  for (const text of Object.values(SAMPLES)) {
    const { bitmap, missing } = typesetter.draw([{ text }], typesetter.direction(text));
    expect(missing).toEqual([]);
    expect(bitmap.data.some(Boolean)).toBe(true);
  }
  expect(typesetter.lineBreaks("ขอบคุณที่ใช้บริการ")).toEqual([6, 9, 12, 18]);
});
