import { removePrinter } from "../commands/remove.ts";
import { askTestPage, askView } from "../control.ts";
import { printerFinding } from "../report/sentences.ts";
import type { PrinterSettings } from "../settings.ts";
import { until } from "../system/until.ts";
import { busy, choose, say } from "./ask.ts";
import { describeAgain } from "./new-printer.ts";

const SETTLE_MS = 4000;
const FIRST_LOOK_MS = 20_000;

/** Only a person can say that the page came out, and out of the printer that they meant. */
export async function testPrinter(folder: string, printer: PrinterSettings): Promise<void> {
  for (;;) {
    const trouble = await busy(`Printing a test page on ${printer.name}`, () => printPage(folder, printer));
    if (trouble) say.trouble(trouble);
    else if (await cameOut(printer)) return say.good(`${printer.name} is ready.`);
    const next = await choose("What now?", [
      { value: "again", label: "Try again" },
      { value: "describe", label: "Answer the questions about this printer again" },
      { value: "remove", label: `This is the wrong printer: remove ${printer.name}` },
      { value: "keep", label: "Keep it, and go on without a test page" },
    ]);
    if (next === "remove") removePrinter(folder, printer.id);
    if (next === "describe") printer = await describeAgain(folder, printer);
    else if (next !== "again") return;
  }
}

async function cameOut({ name, address }: PrinterSettings): Promise<boolean> {
  const answer = await choose(`Did a page come out of ${name}?`, [
    { value: "yes", label: "Yes" },
    { value: "no", label: "No" },
    { value: "wrong", label: "Yes, but it is blank or looks wrong" },
  ]);
  if (answer === "no")
    say.plain("Check that it has paper and that its cover is shut. Did the page come out of another printer?");
  if (answer === "wrong") {
    const nonsense = address.startsWith("serial:") ? "the baud rate is wrong" : "this is another kind of printer";
    const misfit = "If its lines are too long or too short, the wrong paper or model was chosen.";
    say.plain(`If it is blank, turn the roll over. ${misfit} If it is nonsense, ${nonsense}.`);
  }
  return answer === "yes";
}

/** Gives what stood in the way, if anything. */
async function printPage(folder: string, { id, address, name }: PrinterSettings): Promise<string | undefined> {
  const look = async () => {
    const seen = (await askView(folder))?.printers.find((printer) => printer.id === id && printer.address === address);
    return seen?.state && printerFinding(seen);
  };
  // Just after a change, the agent still tells how things were before it.
  await until(SETTLE_MS, async () => (await look())?.ok);
  const finding = await until(FIRST_LOOK_MS, look);
  // No page is queued for a printer that cannot print it: several tries would all come out later.
  if (finding && !finding.ok) return finding.text;
  const result = await askTestPage(folder, id);
  if (result?.outcome === "printed" || result?.outcome === "sent") return undefined;
  return result?.detail ?? `${name} did not confirm the page.`;
}
