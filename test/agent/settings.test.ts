import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { beforeEach, expect, test } from "vitest";
import { addPrinter, printerId } from "../../agent/commands/add.ts";
import { removePrinter } from "../../agent/commands/remove.ts";
import { readSettings } from "../../agent/settings.ts";
import { SLUG } from "../../shared/protocol.ts";
import { testFolder } from "../support/system-tools.ts";

let folder: string;
beforeEach(() => {
  folder = testFolder();
});
const store = (text: string) => writeFileSync(join(folder, "settings.json"), text);

test("only their owner can read the settings", () => {
  const data = join(folder, "new");
  addPrinter(data, { name: "Kitchen", address: "192.0.2.1" });
  expect(statSync(data).mode & 0o777).toBe(0o700);
  expect(statSync(join(data, "settings.json")).mode & 0o777).toBe(0o600);
  expect(readdirSync(data)).toEqual(["settings.json"]);
});

test("a newer format is refused, and a broken file is named without quoting its token", () => {
  store('{"version":2}');
  expect(() => addPrinter(folder, { name: "Kitchen", address: "192.0.2.1" })).toThrow("newer Tillwire (format 2)");
  store('{"token": secret}');
  expect(() => readSettings(folder)).toThrow(/^(?!.*secret).*not JSON/);
  store('{"version":1,"printers":[{"id":"Not a slug"}]}');
  expect(() => readSettings(folder)).toThrow("printers.0.id is not valid");
});

test("a byte-order mark is read past, and fields from a later release survive a save", () => {
  store('\uFEFF{"version":1,"printers":[],"later":true}');
  addPrinter(folder, { name: "Kitchen", address: "192.0.2.1" });
  expect(readSettings(folder)).toMatchObject({ later: true, printers: [{ id: "kitchen" }] });
});

test("adding a name again changes that printer, and one address cannot be two printers", () => {
  addPrinter(folder, { name: "Front Desk", address: "192.0.2.1", profile: "code-soft-58" });
  addPrinter(folder, { name: "front desk", address: "192.0.2.2" });
  expect(() => addPrinter(folder, { name: "Bar", address: "tcp://192.0.2.2:9100" })).toThrow("already has the address");
  expect(readSettings(folder).printers).toMatchObject([
    { id: "front-desk", address: "tcp://192.0.2.2:9100", profile: "code-soft-58" },
  ]);
  expect(() => removePrinter(folder, "Bar")).toThrow("This computer has: front desk.");
  removePrinter(folder, "Front Desk");
  expect(readSettings(folder).printers).toEqual([]);
});

test("a misspelled profile is refused with the right ones", () => {
  expect(() => addPrinter(folder, { name: "Bar", address: "192.0.2.1", profile: "codesoft58" })).toThrow(
    "code-soft-58",
  );
});

test("any name gives an id, and names in other scripts give different ones", async () => {
  expect(["Küche", "Chef's Table", "Straße 2"].map(printerId)).toEqual(["kuche", "chefs-table", "strasse-2"]);
  expect(new Set(["厨房", "前台", "厨房 2", "前台 2", "Кухня"].map(printerId)).size).toBe(5);
  await fc.assert(
    fc.property(fc.string({ unit: "binary", size: "large" }), (name) => SLUG.test(printerId(name))),
    { seed: 1 },
  );
});
