// A relay with two stores, `alpha` and `zulu`, for the tests of the file that imports this.
import type { Page } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { CHROMIUM } from "../../scripts/chromium.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";
import type { Store } from "./browser.ts";

export let relay: Relay;
export let alpha: Store<"counter">;
export let zulu: Store<"kitchen">;

beforeAll(async () => {
  if (!CHROMIUM) return;
  relay = await startRelay();
  [alpha, zulu] = await Promise.all([
    openStore(relay, "alpha", { counter: {} }),
    openStore(relay, "zulu", { kitchen: {} }),
  ]);
});
afterAll(async () => {
  await Promise.all([alpha?.close(), zulu?.close()]);
  await relay?.close();
});

export const kitchen = () => zulu.printers.kitchen.printer;
export const cardNames = (page: Page) => page.getByRole("heading", { level: 3 }).allTextContents();
