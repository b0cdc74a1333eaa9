import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import { CommandError } from "../../shared/command-error.ts";
import { PROFILES } from "../../shared/escpos/models.ts";
import { MAX_PRINTERS } from "../../shared/protocol.ts";
import { formatAddress, parseAddress } from "../address.ts";
import { PROGRAM } from "../program.ts";
import { COMMON_OPTIONS, dataFolder, type PrinterSettings, updateSettings } from "../settings.ts";
import { installSerialSupport, needsSerialSupport } from "../system/serial-support.ts";

const USAGE = `Usage: ${PROGRAM} add NAME ADDRESS [--profile ID] [--data DIR]

Adds a printer, or changes the one of that name. "Front Desk" gets the id front-desk.

ADDRESS    192.168.1.50, tcp://host:9100, tls://host:9143, file:///dev/usb/lp0,
           serial:///dev/ttyUSB0?baud=19200 or "spooler://Queue Name"
--profile  The printer's model and paper, such as code-soft-80 (the default) or code-soft-58`;

export async function main(args: string[]): Promise<void> {
  const options = { ...COMMON_OPTIONS, profile: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const [name, address, extra] = positionals;
  if (name === undefined || address === undefined || extra !== undefined) {
    throw new CommandError(`Give a name and an address, each in quotes if it holds a space.\n\n${USAGE}`);
  }
  const folder = dataFolder(values.data);
  if (needsSerialSupport(folder, address)) {
    console.log("Downloading support for serial printers...");
    await installSerialSupport(folder);
  }
  const printer = addPrinter(folder, { name, address, profile: values.profile });
  console.log(`Added ${printer.name} at ${printer.address}. Its id is ${printer.id}.`);
}

type NewPrinter = Pick<PrinterSettings, "name" | "address" | "profile">;

/** Adding a name again replaces that printer, and forgets its pinned certificate. */
export function addPrinter(folder: string, wanted: NewPrinter): PrinterSettings {
  const name = wanted.name.trim().normalize();
  if (name === "" || name.length > 100 || /\p{Cc}/u.test(name)) {
    throw new CommandError("A printer's name is one line of 1 to 100 characters.");
  }
  const parsed = parseAddress(wanted.address);
  if (!parsed.ok) throw new CommandError(parsed.errors[0]?.message);
  const address = formatAddress(parsed.address);
  const profile = wanted.profile?.trim().toLowerCase();
  if (profile !== undefined && !PROFILES.some(({ id }) => id === profile)) {
    throw new CommandError(
      `There is no profile "${wanted.profile}". Use one of: ${PROFILES.map(({ id }) => id).join(", ")}.`,
    );
  }
  const printer: PrinterSettings = { id: printerId(name), name, address, profile, addedAt: Date.now() };
  updateSettings(folder, ({ printers }) => {
    const twin = printers.find((other) => other.address === address && other.id !== printer.id);
    if (twin) throw new CommandError(`${twin.name} already has the address ${address}. Remove it first.`);
    const known = printers.findIndex(({ id }) => id === printer.id);
    if (known >= 0) printers[known] = { ...printer, profile: profile ?? printers[known]?.profile };
    else if (printers.length < MAX_PRINTERS) printers.push(printer);
    else throw new CommandError(`One agent can have at most ${MAX_PRINTERS} printers.`);
  });
  return printer;
}

/** Letters that a slug cannot spell become a short hash, so that 厨房 and 前台 get different ids. */
export function printerId(name: string): string {
  const folded = name.trim().normalize("NFKD").toLowerCase();
  const plain = folded.replace(/(?<=[a-z])\p{M}+|['’]/gu, "").replaceAll("ß", "ss");
  const slug = plain
    .replace(/[^a-z0-9_]+/g, "-")
    .slice(0, 56)
    .replace(/^[-_]+|-+$/g, "");
  if (slug !== "" && plain.length <= 56 && !/[^\P{L}a-z]/u.test(plain)) return slug;
  return `${slug || "printer"}-${createHash("sha256").update(folded).digest("hex").slice(0, 6)}`;
}
