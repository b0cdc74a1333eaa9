import axe from "axe-core";
import type { Page } from "playwright-core";
import { expect } from "vitest";

const LOOKS = [
  { name: "phone-dark", width: 360, height: 740, colorScheme: "dark" },
  { name: "desktop-light", width: 1280, height: 800, colorScheme: "light" },
] as const;

/** Runs axe, and checks that the page fits. TILLWIRE_SCREENSHOTS names a folder for a picture of each look. */
export async function inspect(page: Page, screen: string): Promise<void> {
  await page.getByRole("img", { name: "Loading" }).first().waitFor({ state: "detached" });
  if (await page.evaluate("!window.axe")) await page.evaluate(axe.source);
  for (const { name, width, height, colorScheme } of LOOKS) {
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    const folder = process.env.TILLWIRE_SCREENSHOTS;
    const fullPage = (await page.getByRole("dialog").count()) === 0;
    if (folder) await page.screenshot({ path: `${folder}/${screen}-${name}.png`, fullPage });
    const found = await page.evaluate<axe.Result[]>(
      "axe.run({ resultTypes: ['violations'], preload: false }).then((result) => result.violations)",
    );
    const findings = found.flatMap(({ id, nodes }) => nodes.map((node) => `${id} ${node.html} ${node.failureSummary}`));
    expect.soft(findings, `${screen}, ${name}`).toEqual([]);
    const pageWidth = await page.evaluate("document.documentElement.scrollWidth");
    expect.soft(pageWidth, `${screen}, ${name}: it scrolls sideways`).toBe(width);
  }
}
