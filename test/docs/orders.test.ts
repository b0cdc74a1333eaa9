// Runs the commands of docs/orders.md and docs/shops.md. `UPDATE_PICTURES=1` redraws the templates' pictures.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import sharp from "sharp";
import { afterAll, beforeAll, expect, test } from "vitest";
import { previewBytes } from "../../shared/virtual-printer/preview.ts";
import { Item, Order } from "../../worker/orders/order.ts";
import { Route } from "../../worker/orders/routing.ts";
import { sampleOrder } from "../../worker/orders/sample-order.ts";
import { DEFAULT_SETTINGS } from "../../worker/orders/template-settings.ts";
import { HouseStyle } from "../../worker/orders/templates/house-style.ts";
import { renderTicket } from "../../worker/orders/templates/render.ts";
import { DEFAULT_SHOP_SETTINGS, DELIVERY_CODES } from "../../worker/shops/shop.ts";
import { print, scan } from "../shared/receipt/paper.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { loadAsset } from "../support/assets.ts";
import { scratchFolder } from "../support/command.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

const [orders, shops] = ["orders", "shops"].map((name) => readFileSync(`docs/${name}.md`, "utf8"));
const folder = scratchFolder();
let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"counter" | "kitchen" | "bar">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "main-street", { counter: {}, kitchen: {}, bar: { profile: "code-soft-58" } });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
  folder.remove();
});

/** Runs a page's commands in order, and gives their answers. */
async function follow(page: string) {
  const answers = [];
  for (const [, command] of page.matchAll(/```sh\n(.*?)```/gs)) {
    const env = { PATH: process.env.PATH, RELAY: relay.url, TOKEN: ADMIN_TOKEN, SHOP: answers[0]?.id };
    const { stdout } = await promisify(execFile)("sh", ["-c", command], { env, cwd: folder.path });
    answers.push(stdout && JSON.parse(stdout));
  }
  return answers;
}

const paperAt = (printer: keyof typeof store.printers) =>
  store.printers[printer].printer.slips.map(({ lines }) => lines.join("\n"));

test("the commands on orders run as written, and their settings then send each item to its room", async () => {
  const answers = await follow(orders);
  expect(answers).toMatchObject([
    { jobs: [{ state: "printed" }], warnings: [] },
    { data: [{ id: answers[0].jobs[0].id }] },
    { labels: { pickup: "Collection" } },
    "",
    { routes: { length: 3 }, warnings: [] },
    { state: "canceled", slips: [{ printer: "counter" }] },
  ]);
  expect((await sharp(`${folder.path}/kitchen.png`).metadata()).format).toBe("png");

  const items = [{ name: "Burger" }, { name: "Lemonade", sku: "DR-07" }];
  await store.api.post("/orders?wait=30", { id: "1002", items, fulfillment: "delivery" });
  const receipt = expect.stringMatching(/VAT 123 456 789.*#1002.*Burger.*Lemonade/s);
  expect(paperAt("counter")).toEqual([
    expect.stringMatching(/2 x Crème brûlée +€13\.00/),
    expect.stringContaining("CANCELLED"),
    receipt,
    receipt,
  ]);
  expect([paperAt("kitchen"), paperAt("bar")].map((slips) => slips.join().match(/Burger|Lemonade/g))).toEqual([
    ["Burger"],
    ["Lemonade"],
  ]);
});

test("the commands on shops run as written", async () => {
  expect(await follow(shops)).toMatchObject([
    { secret: expect.any(String), url: expect.stringContaining(relay.url) },
    { hasSecret: true },
    { data: [] },
  ]);
});

test("every field, setting and delivery code is explained", () => {
  const missing = (page: string, names: readonly string[]) => names.filter((name) => !page.includes(`\`${name}\``));
  expect(missing(orders, [Order.shape, Item.shape, Route.shape, DEFAULT_SETTINGS].flatMap(Object.keys))).toEqual([]);
  expect(missing(shops, [...Object.keys(DEFAULT_SHOP_SETTINGS), ...DELIVERY_CODES])).toEqual([]);
});

const pictures = Array.from(orders.matchAll(/\((orders\/(\w+)-(\d+)\.png)\)/g), (match) => match.slice(1));
const SYMBOLS = { receipt: ["https://example.com/feedback?order=1042"], kitchen: [], packing: ["1042"] };

test.each(pictures)("%s shows what the template prints, and its code scans", async (file, template, paper) => {
  const now = "2026-12-21T17:00:00Z";
  const order = sampleOrder(Date.parse(now));
  const style = new HouseStyle(
    { name: "Main Street", locale: paper === "80" ? "en-GB" : "de-DE", timezone: "Europe/Berlin", hasLogo: false },
    {
      ...DEFAULT_SETTINGS,
      header: "12 Example Street\nVAT 123 456 789",
      qrLink: "https://example.com/feedback?order={number}",
    },
  );
  const blocks = renderTicket(order, { template, items: order.items }, style, now);
  const { bytes, profile, picture } = await print(blocks, { id: `code-soft-${paper}` });
  const { png } = await previewBytes(bytes, { profile, loadAsset });
  if (process.env.UPDATE_PICTURES) writeFileSync(`docs/${file}`, png);
  const [drawn, shown] = await Promise.all([png, `docs/${file}`].map((source) => sharp(source).raw().toBuffer()));
  expect(drawn.equals(shown)).toBe(true);
  expect(await scan(await picture())).toEqual(SYMBOLS[template]);
});
