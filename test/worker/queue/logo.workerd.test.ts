import { expect, test } from "vitest";
import { tokens } from "../../../shared/escpos/parser.ts";
import type { Delivery } from "../../../shared/protocol.ts";
import { HOUR } from "../../../shared/time.ts";
import { encodePng } from "../../../shared/virtual-printer/picture/png.ts";
import { openStore, type Store } from "../../support/workerd.ts";

const BLACK = [0, 0, 0, 255];

const logoOf = (height: number) => encodePng({ width: 64, height, dpi: 203, palette: [BLACK], row: () => {} });

const imageCommands = ({ bytes }: Delivery) =>
  [...tokens(bytes)]
    .map((token) => (token.kind === "command" ? token.command.mnemonic : ""))
    .filter((name) => ["FS q", "FS p", "GS v 0"].includes(name));

/** Prints a receipt with the logo, and gives the image commands of all that reached the printer up to it. */
async function printLogo({ api, agent }: Store): Promise<string[]> {
  await api.post("/jobs", { receipt: [{ type: "logo" }] });
  const seen = imageCommands(await agent.print());
  return seen.includes("FS q") ? [...seen, ...imageCommands(await agent.print())] : seen;
}

async function storing(settings: object = {}): Promise<Store> {
  const store = await openStore();
  expect((await store.api.patch("/printers/counter", { storeLogo: true, ...settings })).status).toBe(200);
  return store;
}

test("a logo goes with each receipt, and the printer's flash is left alone unless asked for", async () => {
  const store = await openStore();
  expect((await store.api.put("/logo", await logoOf(8))).body).toEqual({ format: "png", width: 64, height: 8 });
  expect(await printLogo(store)).toEqual(["GS v 0"]);
});

test("a stored logo is written once, though the object is evicted and the same file is uploaded again", async () => {
  const store = await storing();
  await store.api.put("/logo", await logoOf(8));
  expect(await printLogo(store)).toEqual(["FS q", "FS p"]);
  await store.evict();
  await store.api.put("/logo", await logoOf(8));
  expect(await printLogo(store)).toEqual(["FS p"]);
});

test("the flash is written ten times a day at most, and meanwhile receipts carry the new logo", async () => {
  const store = await storing();
  for (let version = 1; version <= 12; version++) {
    await store.api.put("/logo", await logoOf(version));
    expect(await printLogo(store)).toEqual(version <= 10 ? ["FS q", "FS p"] : ["GS v 0"]);
  }
  await store.agent.close();
  await store.evict();
  await store.pass(23 * HOUR);
  await store.agent.connect();
  expect(await printLogo(store)).toEqual(["GS v 0"]);
  await store.agent.close();
  await store.pass(2 * HOUR);
  await store.agent.connect();
  expect(await printLogo(store)).toEqual(["FS q", "FS p"]);
});

test("a write that may not have finished is neither trusted nor repeated", async () => {
  const store = await storing();
  await store.api.put("/logo", await logoOf(8));
  await store.agent.finish(await store.agent.next(), "uncertain");
  expect(await printLogo(store)).toEqual(["GS v 0"]);
});

test("a printer with no room for a logo still prints it", async () => {
  const store = await storing({ overrides: { storedImageBytes: 0 } });
  await store.api.put("/logo", await logoOf(8));
  expect(await printLogo(store)).toEqual(["GS v 0"]);
});
