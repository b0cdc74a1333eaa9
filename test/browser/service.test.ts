import { expect } from "vitest";
import { dialog, field, follow, pictureIn, press, sees, signedIn, test, uncertainJob, visit } from "./browser.ts";
import { alpha, cardNames, kitchen, relay, zulu } from "./two-stores.ts";

const slipsWith = (text: string) =>
  kitchen()
    .slips.map(({ lines }) => lines.join("\n"))
    .filter((slip) => slip.includes(text));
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

test("older events are a press away, and a chosen theme outlasts a reload", async () => {
  for (let job = 0; job < 20; job++) await alpha.api.post("/jobs?wait=30", { receipt: ["x"] });
  const page = await signedIn(relay.url, "/locations/alpha/events");
  await press(page, "Show older");
  await sees(page, "Agent connected");
  await press(page, "Account and alerts");
  await press(page, "Dark");
  await page.reload();
  await sees(page, "Show older");
  expect(await page.evaluate("getComputedStyle(document.body).colorScheme")).toBe("dark");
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

test("among 1,000 locations the troubled one is first, search finds any, and scrolling brings more", async () => {
  const [model] = (await relay.api.get("/v1/locations")).body.data;
  const locations = Array.from({ length: 1000 }, (_, number) => ({
    ...model,
    id: `store-${number}`,
    name: `Café ${number}`,
    uncertain: Number(number === 999),
  }));
  const page = await signedIn(relay.url);
  await page.routeWebSocket(/\/v1\/live$/, (socket) => {
    socket.onMessage(() => socket.send("pong"));
    socket.send(JSON.stringify({ type: "snapshot", locations, now: new Date() }));
  });
  await page.reload();
  await sees(page, "1,000 locations");
  const drawn = await cardNames(page);
  expect(drawn.slice(0, 4)).toEqual(["Café 999", "Café 0", "Café 1", "Café 2"]);
  expect(drawn.length).toBeLessThan(200);
  await page.keyboard.press("End");
  await expect.poll(async () => (await cardNames(page)).length).toBeGreaterThan(drawn.length);
  await field(page, "Search locations").fill("cafe 998");
  await expect.poll(() => cardNames(page)).toEqual(["Café 998"]);
});
