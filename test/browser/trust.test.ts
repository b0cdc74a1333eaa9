// The page shows people only what is theirs to see, and only what is still true.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { ADMIN_TOKEN } from "../support/api.ts";
import { button, follow, makeKey, press, sees, signedIn, test, visit } from "./browser.ts";
import { alpha, cardNames, kitchen, relay } from "./two-stores.ts";

const green = (page: Page) => page.locator("[data-tone=good]:not(.legend *)");

test("a key for one location sees that one alone, live too, and its browser is signed out when it is revoked", async () => {
  const { id, key } = await makeKey(relay.api, "view", ["alpha"]);
  const page = await signedIn(relay.url, "/", key);
  let heard = "";
  page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => (heard += payload)));
  await page.reload();
  await sees(page, "1 printer at 1 location");

  kitchen().setCover(true);
  await expect.poll(async () => (await relay.api.get("/v1/locations")).body.data[1].health).toBe("down");
  alpha.printers.counter.printer.setPaper("low");
  await sees(page, "Paper low");
  expect([await cardNames(page), await page.title()]).toEqual([["alpha"], "(1) Tillwire"]);
  expect(heard).toContain("paper_low");
  expect(heard).not.toContain("zulu");
  kitchen().setCover(false);
  alpha.printers.counter.printer.setPaper("ok");

  await visit(page, "/locations/zulu");
  await sees(page, "There is no such page");
  await visit(page, "/locations/alpha");
  await sees(page, "Jobs per hour");
  expect(await button(page, /Test page|Settings|Disconnect|Connect/).count()).toBe(0);
  expect(await page.getByRole("link", { name: /Keys|Webhooks|Settings/ }).count()).toBe(0);

  await relay.api.delete(`/v1/keys/${id}`);
  await sees(page, "You were signed out");
  expect(await page.content()).not.toContain("alpha");
});

test("a print key is offered only what it may do", async () => {
  const page = await signedIn(relay.url, "/", (await makeKey(relay.api, "print")).key);
  const refused: string[] = [];
  page.on("response", (response) => response.ok() || refused.push(response.url()));
  await follow(page, "zulu");
  await press(page, "Test page");
  await sees(page, "The test page came out");
  expect(await page.getByRole("navigation", { name: "Location" }).getByRole("link").allTextContents()).toEqual([
    "Printers",
    "Jobs",
  ]);
  await follow(page, "Jobs");
  await sees(page.getByRole("table"), "Printed");
  expect(refused).toEqual([]);
});

test("a sign-in link leaves its token nowhere that a script can read, and signing out ends the cookie", async () => {
  const page = await signedIn(relay.url);
  const readable = await page.evaluate("JSON.stringify([location.href, localStorage, sessionStorage])");
  expect(readable).not.toContain(ADMIN_TOKEN);
  expect(await page.evaluate("document.cookie")).toBe("");
  const cookies = await page.context().cookies();
  expect(cookies).toMatchObject([{ httpOnly: true, sameSite: "Strict" }]);
  await press(page, "Account and alerts");
  await press(page, "Sign out");
  await sees(page, "Sign in to Tillwire");
  expect(await page.getByText("revoked").count()).toBe(0);
  await page.context().addCookies(cookies);
  await page.reload();
  await sees(page, "Sign in to Tillwire");
  await visit(page, "token=wrong");
  await sees(page, "That sign-in link does not work");
  expect(page.url()).not.toContain("wrong");
});

test("markup in names stays text", async () => {
  const markup = (what: string) => `<img src=x onerror="alert(1)"><u>${what}</u>`;
  await alpha.api.patch("", { name: markup("store") });
  await alpha.api.patch("/printers/counter", { name: markup("printer") });
  const job = (await alpha.api.post("/jobs?wait=30", { receipt: ["x"], reference: markup("job") })).body;
  await alpha.api.post("/shops", { platform: "shopify", name: markup("shop") });
  await alpha.api.put("/routes", [{ template: "kitchen", items: { names: [markup("dish")] } }]);
  await relay.api.post("/v1/keys", { name: markup("key"), role: "view" });
  const page = await signedIn(relay.url);
  const places = {
    "/": "store",
    "/locations/alpha": "printer",
    "/locations/alpha/jobs": "job",
    [`/locations/alpha/jobs/${job.id}`]: "job",
    "/locations/alpha/events": "printer",
    "/locations/alpha/routes": "dish",
    "/locations/alpha/shops": "shop",
    "/keys": "key",
  };
  for (const [place, what] of Object.entries(places)) {
    await visit(page, place);
    await sees(page, markup(what));
    expect(await page.locator("u, img[src=x]").count()).toBe(0);
  }
});

test("a connection that goes silent without closing is noticed", async () => {
  const page = await signedIn(relay.url);
  let silent = false;
  await page.routeWebSocket(/\/v1\/live$/, (socket) => {
    socket.connectToServer().onMessage((message) => silent || socket.send(message));
  });
  await page.clock.install();
  await page.reload();
  await sees(page, "Nothing needs help");
  silent = true;
  await page.clock.runFor(8000);
  expect(await page.title()).toContain("Not connected");
  expect(await green(page).count()).toBe(0);
});

test("behind a proxy that drops WebSockets, the page names the cause", async () => {
  const page = await signedIn(relay.url);
  await page.routeWebSocket(/\/v1\/live$/, (socket) => socket.close());
  await page.reload();
  await sees(page, "A proxy in between must pass it on");
});

test("with the relay gone nothing is green, and the page catches up by itself", async () => {
  const pages = [await signedIn(relay.url), await signedIn(relay.url, "/locations/zulu")];
  await sees(pages[1] as Page, "Jobs per hour");
  for (const page of pages) expect(await green(page).count()).toBeGreaterThan(0);
  await relay.stop();
  for (const page of pages) {
    await sees(page.getByRole("alert"), "Connection lost");
    await sees(page, "Was: Ready");
    expect([await green(page).count(), await page.title()]).toEqual([0, "(?) Not connected · Tillwire"]);
  }
  kitchen().setCover(true);
  await relay.start();
  for (const page of pages) {
    await sees(page, /^Cover open$/);
    await expect.poll(() => page.getByRole("alert").count()).toBe(0);
  }
});
