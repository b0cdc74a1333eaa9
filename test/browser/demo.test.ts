import { expect, onTestFinished } from "vitest";
import { startCommand } from "../support/command.ts";
import { field, follow, openPage, pictureIn, press, sees, test } from "./browser.ts";
import { inspect } from "./inspect.ts";

test("the demo's link shows its stores and their paper, and its buttons break and mend a printer", async () => {
  const demo = startCommand(["demo", "--port", "0"]);
  onTestFinished(async () => void (await demo.stop()));
  const [link = "", url = ""] = await demo.waitFor(/(http:\S+)\/#token=\S+(?=\n)/);
  const page = await openPage(link);
  const [main, panel] = [page.getByRole("main"), page.getByRole("complementary")];
  await sees(main, "6 printers at 4 locations");
  await pictureIn(panel, /Pizza Margherita/);
  await inspect(page, "demo");

  for (const [keys, state] of Object.entries({ l: "Paper low", h: "Too hot", hl: "Ready" })) {
    demo.child.stdin?.write(keys);
    await sees(panel, state);
  }

  demo.child.stdin?.write("e");
  await demo.waitFor(/paper will end/);
  await press(panel, "Send an order");
  await sees(main, "Out of paper");
  const newest = () => panel.getByRole("img").first().getAttribute("alt");
  await expect.poll(newest).toMatch(/^Main Street\n─+\nOrder #52\d\d$/);
  await press(panel, "Pull the plug");
  await sees(main, "Not answering");
  await press(panel, "Load paper");
  await press(panel, "Plug it in");
  await expect.poll(newest).toMatch(/REPRINT.*Order #52.*Thank you!$/s);

  await follow(main, "Old Town Bakery");
  await expect.poll(() => field(panel, "Virtual printer").inputValue()).toBe("old-town/counter");
  await pictureIn(panel, /Thank you/);
  const printer = main.getByRole("region", { name: "Counter" });
  await press(panel, "Open the cover");
  await sees(printer, "Cover open");
  await press(panel, "Close the cover");
  await sees(printer, "Ready");

  await press(panel, "Run out of paper");
  await sees(printer, "Out of paper");
  await press(panel, "Send an order");
  await sees(printer, "1 ticket");
  expect(await panel.getByRole("img").count()).toBe(1);
  await press(panel, "Load paper");
  await expect.poll(() => panel.getByRole("img").count()).toBe(2);

  expect((await fetch(`${url}/demo/old-town/counter/paper`, { method: "PUT" })).status).toBe(403);
});
