// A real Chromium on the built dashboard. Any page error, CSP violation or request to another host fails the test.
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, test as always, expect, onTestFinished } from "vitest";
import { CHROMIUM, launchChromium, NO_CHROMIUM } from "../../scripts/chromium.ts";
import { ADMIN_TOKEN, type Client } from "../support/api.ts";
import type { openStore } from "../support/relay.ts";

if (!CHROMIUM) process.stderr.write(`\nSKIPPING the dashboard's browser tests. ${NO_CHROMIUM}\n`);

export const test = always.skipIf(!CHROMIUM);

export type Store<Name extends string> = Awaited<ReturnType<typeof openStore<Name>>>;

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export async function openPage(address: string, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= launchChromium();
  const context = await (await browser).newContext({ locale: "en-GB", reducedMotion: "reduce", ...options });
  context.setDefaultTimeout(45_000);
  const page = await context.newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(address).origin) faults.push(`It asked for ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);
  return page;
}

export async function signedIn(url: string, place = "/", token = ADMIN_TOKEN, options?: BrowserContextOptions) {
  const page = await openPage(`${url}/#token=${token}`, options);
  await sees(page, /^Live$/);
  await visit(page, place);
  return page;
}

export async function visit(page: Page, place: string): Promise<void> {
  await page.evaluate(`location.hash = ${JSON.stringify(place)}`);
}

export const sees = (within: Page | Locator, text: string | RegExp) =>
  within.getByText(text).filter({ visible: true }).first().waitFor();

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });

export const press = (within: Page | Locator, name: string | RegExp) => button(within, name).click();

export const follow = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("link", { name, exact: true }).click();

export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });

export const dialog = (page: Page) => page.getByRole("dialog").last();

/** Its address, once the browser has decoded it. */
export async function pictureIn(within: Page | Locator, name: string | RegExp): Promise<string> {
  const image = within.getByRole("img", { name }).first();
  await expect.poll(() => image.evaluate((img: HTMLImageElement) => img.complete && img.naturalWidth > 0)).toBe(true);
  return image.evaluate((img: HTMLImageElement) => img.currentSrc);
}

export async function makeKey(api: Client, role: string, locations?: string[]): Promise<{ id: string; key: string }> {
  return (await api.post("/v1/keys", { name: `A ${role} key`, role, locations })).body;
}

/** A job whose link breaks after its first bytes, and which then waits for a person. */
export async function uncertainJob<Name extends string>(store: Store<Name>, printer: Name, reference: string) {
  store.printers[printer].printer.cutLinkAfter(150);
  const receipt = Array.from({ length: 30 }, (_, line) => `${reference} line ${line}`);
  const { body } = await store.api.post("/jobs?wait=30", { printer, receipt, reference, onUncertain: "hold" });
  expect(body.state).toBe("uncertain");
  await expect.poll(async () => (await store.api.get(`/printers/${printer}`)).body.state).toBe("ready");
  return body.id as string;
}
