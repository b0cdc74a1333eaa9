// The overview in Chromium, with 1,000 locations on a real relay and a scripted agent connected to each.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import type { Page } from "playwright-core";
import { CHROMIUM, launchChromium, NO_CHROMIUM } from "../../scripts/chromium.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { startRelay } from "../support/relay.ts";
import { timeRow } from "./figures.ts";
import type { Row } from "./row.ts";
import { addLocation } from "./scale.ts";

const [LOCATIONS, TROUBLED, ROUNDS] = [1000, 20, 40];
const PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))";

/** From each store's report of an empty roll until the new count in the headline is painted. */
async function timeChanges(page: Page, stores: Awaited<ReturnType<typeof addLocation>>[]): Promise<number[]> {
  const times = [];
  for (const store of stores) {
    await page.evaluate(`void (window.paintedAt = new Promise((changed, fail) => {
      setTimeout(fail, 20000, new Error("The headline did not change"));
      new MutationObserver(changed).observe(document.querySelector("h1"), { subtree: true, characterData: true });
    }).then(() => ${PAINTED}).then(() => Date.now()))`);
    const start = Date.now();
    store.report("paper_out");
    times.push((await page.evaluate<number>("window.paintedAt")) - start);
    await pause(200);
  }
  return times;
}

function search(page: Page, text: string): Promise<number> {
  return page.evaluate(`(async () => {
    const [box, start] = [document.querySelector("[type=search]"), performance.now()];
    box.value = ${JSON.stringify(text)};
    box.dispatchEvent(new Event("input"));
    await ${PAINTED};
    return performance.now() - start;
  })()`);
}

export async function benchDashboard(): Promise<Row[]> {
  if (!CHROMIUM) {
    console.error(`Skipping the dashboard. ${NO_CHROMIUM}`);
    return [];
  }
  const [relay, browser] = [await startRelay(), await launchChromium()];
  try {
    const stores = [];
    for (let number = 0; number < LOCATIONS; number++) {
      const store = await addLocation(relay, `store-${number}`);
      await store.connect();
      if (number < TROUBLED) store.report("cover_open");
      stores.push(store);
    }
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.goto(`${relay.url}/#token=${ADMIN_TOKEN}`);
    await page.getByText("1,000 printers at 1,000 locations").waitFor();

    const keys: number[] = [];
    for (let round = 0; round < ROUNDS; round++) keys.push(await search(page, `store-${round}`.slice(round % 8)));
    await search(page, "");
    const changes = await timeChanges(page, stores.splice(-ROUNDS));
    for (let step = 0; step < 200 && (await page.locator(".card").count()) < LOCATIONS; step++) {
      await page.evaluate(`scrollTo(0, 1e7), ${PAINTED}`);
    }
    assert.equal(await page.locator(".card").count(), LOCATIONS);
    const scrolled = await timeChanges(page, stores.splice(-ROUNDS));
    const limit: [string, number[]] = ["the limit", [1000]];
    return [
      timeRow("An agent's report to the screen with 1,000 locations, p95", changes, limit, 1, 0.95),
      timeRow("The same after scrolling through all of them, p95", scrolled, limit, 1, 0.95),
      timeRow("A key in the search box to the screen with 1,000 locations", keys, ["feels instant", [100]], 1),
    ];
  } finally {
    await browser.close();
    await relay.close();
  }
}
