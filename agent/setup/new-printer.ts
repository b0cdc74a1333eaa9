import { CommandError } from "../../shared/command-error.ts";
import { PROFILES } from "../../shared/escpos/models.ts";
import { formatAddress, parseAddress } from "../address.ts";
import { addPrinter, printerId } from "../commands/add.ts";
import { findPrinters, type Search } from "../discovery/find-printers.ts";
import { type PrinterSettings, readSettings } from "../settings.ts";
import { installSerialSupport, needsSerialSupport } from "../system/serial-support.ts";
import { askText, busy, choose, say } from "./ask.ts";

const NAMES = ["Counter", "Kitchen", "Bar"];
const SPEEDS = [9600, 19200, 38400, 57600, 115200];

/** Finds, names and saves one printer. Gives nothing if the user has none to pick, or it could not be added. */
export async function newPrinter(folder: string, search: Search): Promise<PrinterSettings | undefined> {
  const { printers } = readSettings(folder);
  const address = await pickAddress(search, printers);
  if (!address) return undefined;
  const name = atAddress(printers, address)?.name ?? (await askName(printers));
  const profile = await askProfile();
  try {
    if (needsSerialSupport(folder, address))
      await busy("Downloading support for serial printers", () => installSerialSupport(folder));
    return addPrinter(folder, { name, address, profile });
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    say.trouble(error.message);
    return undefined;
  }
}

/** Asks again for what can make a page come out wrong. */
export async function describeAgain(folder: string, { name, address }: PrinterSettings): Promise<PrinterSettings> {
  const retuned = address.startsWith("serial:") ? address.replace(/(?<=baud=)\d+/, String(await askSpeed())) : address;
  return addPrinter(folder, { name, address: retuned, profile: await askProfile() });
}

function atAddress(printers: PrinterSettings[], address: string): PrinterSettings | undefined {
  return printers.find((printer) => printer.address.split("?")[0] === address.split("?")[0]);
}

async function pickAddress(search: Search, printers: PrinterSettings[]): Promise<string | undefined> {
  for (;;) {
    const found = await busy("Looking for printers", () => findPrinters(search));
    const fresh = found.filter(({ address }) => !atAddress(printers, address));
    if (fresh.length === 0) {
      say.trouble(
        `No ${found.length > 0 ? "new " : ""}printer was found. Check that it is switched on, and that its cable is plugged in at both ends.`,
      );
    }
    const known = found.flatMap(({ address, label }) => {
      const name = atAddress(printers, address)?.name;
      return name ? [{ value: address, label: `${label} (set up as ${name})` }] : [];
    });
    const picked = await choose(fresh.length > 0 ? "Which one is your receipt printer?" : "What now?", [
      ...fresh.map(({ address, label, caution }) => ({ value: address, label, hint: caution })),
      { value: "again", label: "Look again" },
      { value: "type", label: "Type the printer's address" },
      ...known,
      { value: "", label: "Do not add a printer now" },
    ]);
    if (picked === "type") return askAddress();
    if (picked.startsWith("serial:")) return `${picked}?baud=${await askSpeed()}`;
    if (picked !== "again") return picked;
  }
}

const SELF_TEST = "Most printers print their settings if you hold the FEED button while you switch them on.";

async function askAddress(): Promise<string | undefined> {
  say.plain(`${SELF_TEST} Look there for "IP address".`);
  const objection = (typed: string) => (parseAddress(typed).ok ? undefined : "An address looks like 192.168.1.50");
  const parsed = parseAddress(await askText("Type the address, then press Enter.", objection));
  return parsed.ok ? formatAddress(parsed.address) : undefined;
}

function askSpeed(): Promise<number> {
  say.plain(`${SELF_TEST} Look there for "baud rate".`);
  return choose(
    "What is its baud rate?",
    SPEEDS.map((value) => ({ value, label: String(value) })),
  );
}

async function askName(printers: PrinterSettings[]): Promise<string> {
  const named = (name: string) => printers.find(({ id }) => id === printerId(name));
  const suggested = NAMES.find((name) => !named(name));
  const message = suggested ? `Type a name for it, or just press Enter for "${suggested}".` : "Type a name for it.";
  for (;;) {
    const name = await askText(
      message,
      (typed) => (typed.length > 100 ? "That name is too long." : undefined),
      suggested,
    );
    const old = named(name);
    if (!old) return name;
    const replaces = await choose(`There is a printer called ${old.name} already.`, [
      { value: false, label: "Choose another name" },
      { value: true, label: `This printer replaces ${old.name}` },
    ]);
    if (replaces) return name;
  }
}

async function askProfile(): Promise<string> {
  const paperMm = await choose("How wide is its paper?", [
    { value: 80, label: "80 mm, about the long side of a bank card" },
    { value: 58, label: "58 mm, about the short side of a bank card" },
  ]);
  const generic = `generic-${paperMm}`;
  const models = PROFILES.filter((model) => model.paperMm === paperMm && !model.kanji && model.id !== generic);
  return choose("Which name is on the printer?", [
    { value: generic, label: "Another name, or I am not sure" },
    ...models.map(({ id, name }) => ({ value: id, label: name })),
  ]);
}
