// Every screen, in light and dark and at phone and desktop width.
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { CHROMIUM } from "../../scripts/chromium.ts";
import { sampleOrder } from "../../worker/orders/sample-order.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";
import {
  dialog,
  field,
  follow,
  makeKey,
  openPage,
  pictureIn,
  press,
  sees,
  signedIn,
  test,
  uncertainJob,
  visit,
} from "./browser.ts";
import { inspect } from "./inspect.ts";

let relay: Relay;
beforeAll(async () => {
  if (CHROMIUM) relay = await startRelay({ TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "true" });
});
afterAll(() => relay?.close());

async function inspectDialog(page: Page, opener: string | RegExp, screen: string): Promise<void> {
  await press(page, opener);
  await dialog(page).waitFor();
  await inspect(page, screen);
  await page.keyboard.press("Escape");
}

test("the way in has no axe finding, and fits a phone", async () => {
  const page = await openPage(relay.url);
  await field(page, "Admin token or key").fill("wrong");
  await press(page, "Sign in");
  await sees(page, "This key is wrong");
  await inspect(page, "sign-in");
  await field(page, "Admin token or key").fill(ADMIN_TOKEN);
  await press(page, "Sign in");
  await sees(page, "Welcome");
  await inspect(page, "welcome");
  await field(page, "Name").fill("Airport Kiosk");
  await press(page, "Create location");
  await sees(page, "Waiting for the computer");
  await inspect(page, "install");
});

test("every other screen has no axe finding, and fits a phone", { timeout: 400_000 }, async (context) => {
  const store = await openStore(relay, "riverside", { counter: {}, kitchen: {}, bar: {} });
  context.onTestFinished(() => store.close());
  await store.api.patch("", { name: "Riverside Café", timezone: "Europe/Berlin" });
  await store.api.post("/orders?wait=30", sampleOrder(Date.now()));
  await uncertainJob(store, "counter", "Table 7");
  store.printers.kitchen.printer.setPaper("out");
  store.printers.bar.printer.setPaper("low");
  await expect.poll(async () => (await store.api.get("/printers/kitchen")).body.state).toBe("paper_out");
  await store.api.post("/jobs", { printer: "kitchen", receipt: ["Soup"], reference: "Table 9" });
  await store.api.put("/routes", [{ template: "kitchen", printer: "kitchen", items: { categories: ["pizza"] } }]);
  const shop = (await store.api.post("/shops", { platform: "shopify" })).body;
  await relay.api.post(new URL(shop.url).pathname, {});
  await makeKey(relay.api, "view", ["riverside"]);
  await relay.api.post("/v1/webhooks", { url: `${relay.url}/health`, events: ["job.failed"] });

  const page = await signedIn(relay.url);
  await sees(page, "1 ticket waiting");
  await inspect(page, "overview");
  await press(page, "Account and alerts");
  await inspect(page, "account");
  await page.keyboard.press("Escape");

  await follow(page, "Riverside Café");
  await sees(page, "Jobs per hour");
  await inspect(page, "printers");
  await inspectDialog(page, "Settings of kitchen", "printer-settings");
  await inspectDialog(page, "Clear queue", "confirm");
  await follow(page, "Jobs");
  await sees(page, "Order 1042");
  await inspect(page, "jobs");
  await follow(page, "Order 1042");
  await pictureIn(page, /as it prints/);
  await inspect(page, "job");

  const screens = [
    ["locations/riverside/events", "Agent connected"],
    ["locations/riverside/receipts", "Header and footer"],
    ["locations/riverside/routes", "Categories: pizza", "Add a route"],
    ["locations/riverside/shops", "What it sent lately", "How to connect", "Settings of Shopify"],
    ["locations/riverside/settings", "Delete this location"],
    ["playground", "Receipt JSON"],
    ["keys", "A view key", "Create a key"],
    ["webhooks", "Failed jobs", "Add a webhook"],
    ["nowhere", "There is no such page"],
  ] as const;
  for (const [place, text, ...dialogs] of screens) {
    const screen = place.split("/").at(-1) as string;
    await visit(page, `/${place}`);
    await sees(page, text);
    await inspect(page, screen);
    for (const [index, opener] of dialogs.entries()) await inspectDialog(page, opener, `${screen}-dialog-${index}`);
  }

  await visit(page, "/");
  await relay.stop();
  await sees(page, "Connection lost");
  await inspect(page, "lost");
});
