import { env } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import { openStore } from "../../support/workerd.ts";

test("a plain receipt loads no font, and an Arabic one only its own", async () => {
  const { api, agent } = await openStore();
  const fetched = vi.spyOn(env.ASSETS, "fetch");
  const foldersFor = async (receipt: unknown[]) => {
    await api.post("/jobs", { receipt });
    await agent.print();
    return [...new Set(fetched.mock.calls.map(([url]) => new URL(url).pathname.split("/")[2]))].sort();
  };
  const codes = [
    { type: "barcode", data: "A-1" },
    { type: "qr", data: "宫" },
  ];
  expect(await foldersFor(["Crème “brûlée” €13 – Żurek, борщ", { type: "rule" }, ...codes])).toEqual([]);
  expect(await foldersFor(["شاورما 12"])).toEqual(expect.arrayContaining(["arabic", "mono"]));
  expect(await foldersFor(["دجاج"])).not.toContain("sc");
});
