// A Friday night: faults, and what people do about them.
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { CHROMIUM } from "../../scripts/chromium.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";
import {
  button,
  dialog,
  field,
  follow,
  makeKey,
  pictureIn,
  press,
  type Store,
  sees,
  signedIn,
  test,
  uncertainJob,
  visit,
} from "./browser.ts";

let relay: Relay;
let alpha: Store<"counter">;
let zulu: Store<"kitchen">;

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

const kitchen = () => zulu.printers.kitchen.printer;
const slipsWith = (text: string) =>
  kitchen()
    .slips.map(({ lines }) => lines.join("\n"))
    .filter((slip) => slip.includes(text));
const cardNames = (page: Page) => page.getByRole("heading", { level: 3 }).allTextContents();
const green = (page: Page) => page.locator("[data-tone=good]:not(.legend *)");
const stateOf = async (job: string) => (await zulu.api.get(`/jobs/${job}`)).body.state;

test("a store without paper goes to the top and into the title, and recovers with its tickets printed once", async () => {
  const page = await signedIn(relay.url);
  await sees(page, "Nothing needs help");
  expect([await cardNames(page), await page.title()]).toEqual([["alpha", "zulu"], "Tillwire"]);

  kitchen().setPaper("out");
  await sees(page, "1 location needs help");
  expect([await cardNames(page), await page.title()]).toEqual([["zulu", "alpha"], "(1) Tillwire"]);
  for (const dish of ["Held soup", "Held salad"]) await zulu.api.post("/jobs", { receipt: [dish] });
  await sees(page.getByRole("listitem"), /Out of paper\d+ s2 tickets waiting/);

  await press(page, "All good 1");
  expect(await cardNames(page)).toEqual(["alpha"]);
  await press(page, "All 2");
  await field(page, "Search locations").fill("PAPER kitchen");
  await expect.poll(() => cardNames(page)).toEqual(["zulu"]);
  await follow(page, "zulu");
  await sees(page, "Put in a new roll");
  await sees(page, "2 tickets");

  kitchen().setPaper("ok");
  await sees(page.getByRole("region", { name: "kitchen" }), /Ready.*WaitingNothing/);
  await expect.poll(() => slipsWith("Held")).toEqual(["Held soup", "Held salad"]);
  expect(await page.title()).toBe("Tillwire");
  await press(page, "7 days");
  await page.getByText("1 stop in this period").click();
  await sees(page, /kitchen: Out of paper for \d+ s/);
  await sees(page, /2 jobs, peak \d/);
  await follow(page, "Events");
  await sees(page, "Out of paper");
});

test("an order is found by its number, shown with its picture and history, and reprinted once", async () => {
  const page = await signedIn(relay.url, "/locations/zulu/jobs");
  for (const id of ["4711", "4712"]) await zulu.api.post("/orders?wait=30", { id, items: [{ name: `Dish ${id}` }] });
  await sees(page, "Order 4712");
  await field(page, "Search by order number").fill("#4711");
  await expect.poll(() => page.getByRole("table").getByRole("link").allTextContents()).toEqual(["Order 4711"]);
  await follow(page, "Order 4711");
  await pictureIn(page, "Order 4711 as it prints");
  await sees(dialog(page).getByRole("list"), /Printing/);

  await page.route("**/reprint", async (route) => {
    await press(page, "Reprint");
    await route.continue();
  });
  await press(page, "Reprint");
  await sees(page, "The reprint came out of kitchen.");
  expect(slipsWith("Dish 4711").map((slip) => slip.includes("REPRINT"))).toEqual([false, true]);
  expect((await zulu.api.get("/jobs?reference=4711")).body.data).toHaveLength(2);
  await follow(page, "A later job");
  await sees(page, "The original job");
});

test("an uncertain job is settled either way", async () => {
  const seen = await uncertainJob(zulu, "kitchen", "Seen");
  await uncertainJob(zulu, "kitchen", "Missing");
  const page = await signedIn(relay.url);
  await sees(page, "2 tickets may not have printed");
  await follow(page, "zulu");
  const row = (name: string) => page.getByRole("listitem").filter({ hasText: name });
  await press(row("Seen"), "It printed");
  await expect.poll(() => stateOf(seen)).toBe("printed");
  await press(row("Missing"), "Print again");
  await sees(page, "The reprint came out");
  await page.getByText("Did these come out?").waitFor({ state: "detached" });
  expect(slipsWith("Missing line 29")).toEqual([expect.stringContaining("REPRINT")]);
  expect(slipsWith("Seen line 29")).toEqual([]);
});

test("behind a jammed cutter, one job is canceled, the rest are cleared, and the cutter is recovered", async () => {
  const page = await signedIn(relay.url, "/locations/zulu");
  kitchen().jamCutter();
  await sees(page, "Cutter jammed");
  const jobs: string[] = [];
  for (const reference of ["A", "B", "C"])
    jobs.push((await zulu.api.post("/jobs", { receipt: ["Unwanted"], reference })).body.id);
  await visit(page, `/locations/zulu/printers/${jobs[0]}`);
  await press(dialog(page), "Cancel job");
  await sees(dialog(page), "A is canceled.");
  await press(page, "Close");
  await press(page, "Clear queue");
  await press(dialog(page), "Clear queue");
  await sees(page, "2 tickets canceled.");
  await press(page, "Recover cutter");
  await sees(page.getByRole("region", { name: "kitchen" }), "Ready");
  expect(await Promise.all(jobs.map(stateOf))).toEqual(["canceled", "canceled", "canceled"]);
  expect(slipsWith("Unwanted")).toEqual([]);
});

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
  await sees(page, "Order 4711");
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

test("a keyboard alone finds a store, opens a dialog, leaves it, and prints", async () => {
  const page = await signedIn(relay.url);
  const focused = () => page.evaluate<string>("document.activeElement.ariaLabel ?? document.activeElement.textContent");
  async function tabTo(name: string): Promise<void> {
    await sees(page, name.replace("Settings of ", ""));
    for (let presses = 0; presses < 30 && (await focused()) !== name; presses++) await page.keyboard.press("Tab");
    expect(await focused()).toBe(name);
  }
  await page.keyboard.type("/zul");
  await expect.poll(() => cardNames(page)).toEqual(["zulu"]);
  await tabTo("zulu");
  await page.keyboard.press("Enter");
  await sees(page, "Test page");
  await tabTo("Settings of kitchen");
  await page.keyboard.press("Enter");
  await dialog(page).waitFor();
  expect(await page.evaluate("document.activeElement.name")).toBe("name");
  await page.keyboard.press("Escape");
  await expect.poll(focused).toBe("Settings of kitchen");
  await tabTo("Test page");
  await page.keyboard.press("Space");
  await sees(page, "The test page came out");
  expect(await focused()).toBe("Test page");
});

test("new trouble makes a sound and a notification, but only for someone who asked", async () => {
  const page = await signedIn(relay.url);
  await page.evaluate(`
    window.alerts = [];
    window.Notification = class { constructor(title, { body }) { alerts.push(title + ", " + body) } };
    Notification.requestPermission = async () => "granted";
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (at) { alerts.push("tone"); start.call(this, at) };
    0`);
  kitchen().setPaper("low");
  await sees(page, "Paper low");
  expect(await page.evaluate("alerts")).toEqual([]);
  await press(page, "Account and alerts");
  for (const name of ["Sound on trouble", "Notifications"]) await press(page.getByRole("group", { name }), "On");
  await expect.poll(() => page.evaluate("alerts")).toEqual(["tone", "tone"]);
  await page.evaluate("alerts.length = 0");
  kitchen().setPaper("out");
  await sees(page, "Out of paper");
  kitchen().setPaper("ok");
  await sees(page, "Nothing needs help");
  expect(await page.evaluate("alerts")).toEqual(["zulu, kitchen: Out of paper", "tone", "tone"]);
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
