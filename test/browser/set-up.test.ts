// One owner's first hour, in order, on a relay that starts empty.
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import sharp from "sharp";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { type PrinterServer, startPrinter } from "../../cli/printer-server.ts";
import { CHROMIUM } from "../../scripts/chromium.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { type Running, runCommand, scratchFolder, startCommand } from "../support/command.ts";
import { type Relay, startRelay } from "../support/relay.ts";
import { button, dialog, field, follow, openPage, pictureIn, press, sees, signedIn, test } from "./browser.ts";

const PLACE = "/locations/cafe-muller";
let relay: Relay;
let counter: PrinterServer;
let kitchen: PrinterServer;
let agent: Running | undefined;
let data: ReturnType<typeof scratchFolder>;
const api = () => relay.api.at(`/v1${PLACE}`);
const lastSlip = ({ printer }: PrinterServer) => printer.slips.at(-1)?.lines.join("\n") ?? "";

beforeAll(async () => {
  if (!CHROMIUM) return;
  relay = await startRelay({ TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "true" });
  [counter, kitchen, data] = [await startPrinter(), await startPrinter(), scratchFolder()];
});
afterAll(async () => {
  await agent?.stop("SIGKILL");
  await Promise.all([relay?.close(), counter?.close(), kitchen?.close()]);
  data?.remove();
});

test("an empty dashboard leads to a location, its install line, a live connection and a test page", async () => {
  const page = await openPage(relay.url, {
    timezoneId: "Europe/Berlin",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await field(page, "Admin token or key").fill(` ${ADMIN_TOKEN} `);
  await press(page, "Sign in");
  await field(page, "Name").fill("Café Müller");
  const zones = await field(page, "Time zone").getByRole("option").allTextContents();
  expect(zones.filter((zone) => /Kolkata|Calcutta|Kyiv|Kiev/.test(zone))).toEqual(["Asia/Kolkata", "Europe/Kyiv"]);
  await field(page, "Language and region").fill("not a locale");
  await press(page, "Create location");
  await sees(page.getByRole("alert"), "Expected a locale such as de-DE");
  expect(await field(page, "Name").inputValue()).toBe("Café Müller");
  await field(page, "Language and region").fill("en-GB");
  await press(page, "Create location");

  await sees(page, "This line works only on the relay's own computer");
  await press(page, "Windows");
  await sees(page, "install.ps1");
  await press(page, "Linux");
  await press(page, "Copy the install line");
  await button(page, "Copied the install line").waitFor();
  const line = await page.evaluate<string>("navigator.clipboard.readText()");
  const [, url = "", code = ""] = /install\.sh \| sh -s -- (\S+) (\S+)$/.exec(line) ?? [];
  expect((await api().get("")).body).toMatchObject({ name: "Café Müller", timezone: "Europe/Berlin" });

  const onTheComputer = async (...args: string[]) =>
    expect((await runCommand(["agent", ...args, "--data", data.path])).code).toBe(0);
  await onTheComputer("pair", url, code);
  agent = startCommand(["agent", "run", "--data", data.path]);
  await sees(page.getByRole("status"), "Connected.");
  await onTheComputer("add", "Counter", `tcp://127.0.0.1:${counter.port}`);
  await onTheComputer("add", "Kitchen", `tcp://127.0.0.1:${kitchen.port}`);
  await sees(page, "Your first printer is connected");
  await sees(page, /Version \d+\.\d+.* 2 printers · Last contact \d+ s ago/);
  await press(page.getByRole("region", { name: "Counter" }), "Test page");
  await sees(page, "The test page came out of Counter.");
  expect(lastSlip(counter)).toContain("Café Müller");
});

test("a printer gets a profile and a fallback", async () => {
  const page = await signedIn(relay.url, PLACE);
  await sees(page, "CODE SOFT 80 mm");
  await press(page, "Settings of Kitchen");
  await field(page, "Profile").selectOption("code-soft-58");
  await field(page, "Fallback").selectOption("Counter");
  await field(page, "Hand over after (seconds)").fill("120");
  await press(page, "Save");
  await sees(page, "Counter, after 2 min");
  const saved = { profile: "code-soft-58", fallback: "counter", fallbackAfter: 120, default: false };
  expect((await api().get("/printers/kitchen")).body).toMatchObject(saved);
});

test("a photo too large for the relay becomes a logo, and the header is previewed before it is saved", async () => {
  const page = await signedIn(relay.url, `${PLACE}/receipts`);
  const plain = await pictureIn(page, /sample order/);
  const chooser = page.locator("input[type=file]");
  await chooser.setInputFiles({ name: "menu.png", mimeType: "image/png", buffer: Buffer.from("no picture") });
  await sees(page, "menu.png is not a picture");
  const photo = sharp({ create: { width: 4800, height: 2400, channels: 3, background: "#333" } });
  await chooser.setInputFiles({ name: "logo.jpg", mimeType: "image/jpeg", buffer: await photo.jpeg().toBuffer() });
  await pictureIn(page, "The logo");
  expect(await sharp((await api().get("/logo")).bytes).metadata()).toMatchObject({ width: 384, height: 192 });
  await expect.poll(() => pictureIn(page, /sample order/)).not.toBe(plain);

  const withLogo = await pictureIn(page, /sample order/);
  await field(page, "Header").fill("1 Example Square");
  await field(page, "Footer").fill("Come again");
  await expect.poll(() => pictureIn(page, /sample order/)).not.toBe(withLogo);
  expect((await api().get("/templates")).body.header).toBeNull();
  await press(page, "Save");
  await sees(page, "The next order prints like this.");
  await api().post("/orders?wait=30", { id: "1", items: [{ name: "Tea" }] });
  expect(lastSlip(counter)).toMatch(/1 Example Square.*Come again/s);
});

test("a route sends food to the kitchen, and keeps what the form cannot spell", async () => {
  const page = await signedIn(relay.url, `${PLACE}/routes`);
  await api().put("/routes", [{ template: "kitchen", items: { names: ["Fish, fried"] } }]);
  await page.reload();
  await press(page, "Change: Kitchen ticket on the default printer");
  await field(page, "On").selectOption("Kitchen");
  await field(page, "Categories").fill("soup, pizza");
  await press(page, "Save route");
  await sees(page, "Kitchen ticket on Kitchen");
  await press(page, "Add a route");
  await press(page, "Save route");
  await sees(page, "Receipt on the default printer");
  const [route] = (await api().get("/routes")).body.routes;
  expect(route.items).toEqual({ categories: ["soup", "pizza"], names: ["Fish, fried"] });
  await api().post("/orders?wait=30", { id: "2", items: [{ name: "Funghi", category: "pizza" }] });
  expect(lastSlip(kitchen)).toContain("Funghi");
});

test("a shop prints with the address and secret that the page gave", async () => {
  const page = await signedIn(relay.url, `${PLACE}/shops`);
  await press(page, "Connect a shop");
  await field(page, "Platform").selectOption("WooCommerce");
  await press(page, "Continue");
  await sees(page, "shown only once");
  const [url = "", secret = ""] = await dialog(page).locator("code").allTextContents();
  await press(page, "Done");
  const order = {
    id: 77,
    number: "77",
    status: "processing",
    currency: "EUR",
    line_items: [{ name: "Scone", quantity: 1 }],
  };
  const body = JSON.stringify({ ...order, date_created_gmt: new Date().toISOString().slice(0, 19) });
  const signature = createHmac("sha256", secret).update(body).digest("base64");
  const headers = { "x-wc-webhook-topic": "order.updated", "x-wc-webhook-signature": signature };
  await fetch(url, { method: "POST", headers, body });
  await expect.poll(() => lastSlip(counter)).toContain("Scone");
  await page.getByText("What it sent lately").click();
  await sees(page, "Order 77");

  await press(page, "Settings of WooCommerce");
  await field(page, "Skip orders older than (hours)").fill("");
  await field(page, "Orders on hold too").check();
  await press(page, "Save");
  await sees(page, "settings are saved");
  expect((await api().get("/shops")).body.data).toMatchObject([{ maxAgeHours: null, printOnHold: true }]);
});

test("a key is shown once, works, and is revoked", async () => {
  const page = await signedIn(relay.url);
  await follow(page, "Keys");
  await press(page, "Create a key");
  await field(page, "Name").fill("Web shop");
  await field(page, "Locations").selectOption("Only some");
  await press(page, "Create key");
  await sees(page, "Tick at least one location.");
  await field(page, "Café Müller").check();
  await press(page, "Create key");
  const key = await page.getByText(/^twk_/).innerText();
  await press(page, "I have copied it");
  const whoIsIt = () => relay.api.as(key).get("/v1/session");
  expect((await whoIsIt()).body).toMatchObject({ role: "print", locations: ["cafe-muller"] });
  expect(await page.content()).not.toContain(key);
  await press(page, "Revoke Web shop");
  await press(page, "Revoke key");
  await sees(page, "No keys yet");
  expect((await whoIsIt()).status).toBe(401);
});

test("a webhook's test event is signed with the secret that the page gave", async () => {
  const receiver = createServer();
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void receiver.close());
  const page = await signedIn(relay.url, "/webhooks");
  await press(page, "Add a webhook");
  await field(page, "Address").fill(`http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`);
  await press(page, "Add webhook");
  const secret = await page.getByText(/^whsec_/).innerText();
  await press(page, "I have copied it");
  const arrival = once(receiver, "request");
  await press(page, "Send a test");
  const [request, response] = await arrival;
  expect(new Webhook(secret).verify(await text(request), request.headers)).toMatchObject({ type: "webhook.test" });
  response.end();
  await sees(page, "The test event was delivered.");
});

test("the playground says where a receipt is wrong, and prints it once it is right", async () => {
  const page = await signedIn(relay.url, "/playground");
  for (const example of ["A kitchen ticket", "Many languages", "A café's receipt"]) {
    const before = await pictureIn(page, /would print/);
    await field(page, "Example").selectOption({ label: example });
    await expect.poll(() => pictureIn(page, /would print/)).not.toBe(before);
  }
  await field(page, "Receipt JSON").fill('{ "receipt": [ oops');
  await sees(page.getByRole("alert"), /JSON/);
  await field(page, "Receipt JSON").fill('{ "receipt": [{ "type": "text", "text": "Hi", "size": 99 }] }');
  await sees(page.getByRole("alert"), "receipt[0].size");
  expect(await button(page, "Print").isDisabled()).toBe(true);
  await field(page, "Receipt JSON").fill('["Straight from the playground"]');
  await press(page, "Print");
  await sees(page, "The receipt came out of Counter.");
  expect(lastSlip(counter)).toBe("Straight from the playground");
});

test("a second computer is connected and disconnected, and a printer is deleted", async () => {
  const page = await signedIn(relay.url, PLACE);
  await press(page, "Connect a computer");
  const code = await page.getByText(/^\w{4}-\w{4}$/).innerText();
  const spare = scratchFolder();
  await runCommand(["agent", "pair", relay.url, code, "--data", spare.path]);
  const second = startCommand(["agent", "run", "--data", spare.path]);
  onTestFinished(() => second.stop("SIGKILL").then(spare.remove));
  await sees(dialog(page), "Connected: ");
  await press(page, "Close");
  await press(page.getByRole("listitem").filter({ hasText: "0 printers" }), /^Disconnect /);
  await press(dialog(page), "Disconnect");
  await expect
    .poll(async () => (await api().get("/agents")).body.data)
    .toMatchObject([{ printers: ["counter", "kitchen"] }]);

  await press(page, "Settings of Kitchen");
  await press(page, "Delete this printer");
  await press(page, "Delete printer");
  await page.getByRole("region", { name: "Kitchen" }).waitFor({ state: "detached" });
  await expect.poll(() => page.getByRole("dialog").count()).toBe(0);
  expect((await api().get("/printers/kitchen")).status).toBe(404);
});

test("a location is renamed, and deleted only once its id is typed", async () => {
  const page = await signedIn(relay.url, `${PLACE}/settings`);
  await field(page, "Name").fill("Müller & Co");
  await press(page, "Save");
  await sees(page.getByRole("heading"), "Müller & Co");
  await press(page, "Delete…");
  await field(page, "Type its id, cafe-muller").fill("yes");
  await press(page, "Delete location");
  await sees(page, "Type cafe-muller to delete it.");
  await field(page, "Type its id, cafe-muller").fill("cafe-muller");
  await press(page, "Delete location");
  await sees(page, "Welcome to Tillwire");
  expect((await api().get("")).status).toBe(404);
});
