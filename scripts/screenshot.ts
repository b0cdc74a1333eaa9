// Makes the README's picture from the built demo: `npm run screenshot`.
import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { createInterface } from "node:readline";
import sharp from "sharp";
import { launchChromium } from "./chromium.ts";

const browser = await launchChromium();
const demo = spawn(process.execPath, ["dist/cli/main.js", "demo", "--port", "0"], {
  stdio: ["pipe", "pipe", "inherit"],
});
try {
  let link = "";
  for await (const line of createInterface(demo.stdout)) {
    link = line.trim();
    if (link.includes("/#token=")) break;
  }
  demo.stdout.resume();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 });
  await page.goto(link);
  const panel = page.getByRole("complementary");
  const choose = (label: string) => panel.getByRole("combobox").selectOption({ label });
  const press = (name: string) => panel.getByRole("button", { name }).click();
  const seen = (text: string) => page.getByRole("main").getByText(text).first().waitFor();

  for (const [printer, fault, state, orders] of [
    ["Old Town Bakery: Counter", "Run out of paper", "Out of paper", 3],
    ["Riverside Café: Kitchen", "Open the cover", "Cover open", 1],
  ] as const) {
    await choose(printer);
    await panel.getByRole("img").first().waitFor();
    await press(fault);
    await seen(state);
    for (let order = 0; order < orders; order++) await press("Send an order");
  }
  await seen("4 tickets waiting");
  await choose("Station Ramen: Pickup");
  await page.waitForFunction("[...document.images].every((image) => image.complete)");
  await page.mouse.move(0, 0);

  mkdirSync("docs/images", { recursive: true });
  await sharp(await page.screenshot())
    .png({ palette: true, dither: 0, effort: 10 })
    .toFile("docs/images/dashboard.png");
} finally {
  demo.kill();
  await browser.close();
}
