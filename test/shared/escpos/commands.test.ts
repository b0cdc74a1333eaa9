import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkedCommand, usableCommands } from "../../../shared/escpos/checked-command.ts";
import { COMMANDS } from "../../../shared/escpos/commands.ts";
import { bytes } from "../virtual-printer/streams.ts";

/** The manual's Format and Range of each command. `w` is a pair such as nL nH, and `n` any byte. */
const MANUAL = String.raw`
HT|09; LF|0A; FF|0C; CAN|18; DLE EOT|10 04|1-4; DLE ENQ|10 05|1-2; DLE DC4|10 14|1 0-1 1-8; ESC FF|1B 0C;
ESC SP|1B 20|n; ESC !|1B 21|n; ESC $|1B 24|w; ESC %|1B 25|n; ESC &|1B 26|3 32-126 32-126; ESC *|1B 2A|0-1,32-33 0-1023;
ESC -|1B 2D|0-2,48-50; ESC 2|1B 32; ESC 3|1B 33|n; ESC =|1B 3D|1-255; ESC ?|1B 3F|32-126; ESC @|1B 40; ESC D|1B 44;
ESC E|1B 45|n; ESC G|1B 47|n; ESC J|1B 4A|n; ESC L|1B 4C; ESC M|1B 4D|0-1,48-49; ESC R|1B 52|0-15; ESC S|1B 53;
ESC T|1B 54|0-3,48-51; ESC V|1B 56|0-1,48-49; ESC W|1B 57|w w 1-65535 1-65535; ESC \|1B 5C|w; ESC a|1B 61|0-2,48-50;
ESC c 3|1B 63 33|n; ESC c 4|1B 63 34|n; ESC c 5|1B 63 35|n; ESC d|1B 64|n; ESC p|1B 70|0-1,48-49 n n;
ESC t|1B 74|0-10,16-21; ESC {|1B 7B|n; FS p|1C 70|n 0-3,48-51; FS q|1C 71|n; GS !|1D 21|n; GS $|1D 24|w;
GS *|1D 2A|1-255 1-48; GS /|1D 2F|0-3,48-51; GS :|1D 3A; GS B|1D 42|n; GS H|1D 48|0-3,48-51; GS L|1D 4C|w;
GS P|1D 50|n n; GS V|1D 56|0-1,49,66 n; GS W|1D 57|w; GS \|1D 5C|w; GS ^|1D 5E|n n 0-1; GS a|1D 61|n;
GS f|1D 66|0-1,48-49; GS h|1D 68|1-255; GS k|1D 6B|0-6,65-73 1-255; GS r|1D 72|1-2,49-50;
GS v 0|1D 76 30|0-3,48-51 1-65535 1-65535; GS w|1D 77|2-6; FS !|1C 21|n; FS &|1C 26; FS -|1C 2D|0-2,48-50; FS .|1C 2E;
FS 2|1C 32|119,236,254 33-254; FS S|1C 53|n n; FS W|1C 57|n; ESC B|1B 42|1-9 1-9; ESC C|1B 43|1-20 1-20 0-3`
  .split(";")
  .map((entry) => entry.trim().split("|"));

function spelled({ ranges }) {
  const text = ranges.map(([min, max]) => (min === max ? min : `${min}-${max}`)).join();
  const joined = text.replace(/\b(\d+),(\d+)\b(?!-)/g, (pair, a, b) => (b - a === 1 ? `${a}-${b}` : pair));
  return { "0-255": "n", "0-65535": "w" }[joined] ?? joined;
}

test("the table has the manual's commands, with their bytes and ranges", () => {
  const table = Object.values(COMMANDS).filter(({ inManual }) => inManual);
  expect(
    table.map(({ mnemonic, prefix, parameters }) => [mnemonic, prefix, parameters.map(spelled).join(" ")]),
  ).toEqual(MANUAL.map(([mnemonic, hex, ranges = ""]) => [mnemonic, [...bytes(hex)], ranges]));
});

describe("a command block", () => {
  test.each([
    ["ESC 3", [24], "", "1B 33 18"],
    ["  gs   h ", [80], "", "1D 68 50"],
    ["ESC $", [300], "", "1B 24 2C 01"],
    ["ESC $", [44, 1], "", "1B 24 2C 01"],
    ["GS V", [1], "", "1D 56 01"],
    ["GS V", [66, 3], "", "1D 56 42 03"],
    ["ESC D", [8, 16, 0], "", "1B 44 08 10 00"],
    ["ESC *", [33, 1], "FF 00 FF", "1B 2A 21 01 00 FF 00 FF"],
    ["GS k", [69, 2], "'AB'", "1D 6B 45 02 'AB'"],
    ["GS k", [4], "'AB' 00", "1D 6B 04 'AB' 00"],
    ["GS k", [3], "'96385074' 00", "1D 6B 03 '96385074' 00"],
  ])("%s %j %s gives %s", (name, args, data, wanted) => {
    expect(checkedCommand(name, args, bytes(data))).toMatchObject({ ok: true, bytes: bytes(wanted) });
  });

  test.each([
    ["GS ( k", [], "", "name", /not a command of the manual.*ESC SP/],
    ["constructor", [], "", "name", /not a command of the manual/],
    ["GS w", [7], "", "args", /n must be 2 to 6, not 7/],
    ["GS V", [65, 0], "", "args", /m must be 0, 1, 49 or 66, not 65/],
    ["ESC 3", [1.5], "", "args", /0 to 255, not 1.5/],
    ["ESC 3", [], "", "args", /takes n \(0 to 255\), but got 0/],
    ["LF", [27, 64], "", "args", /takes no arguments/],
    ["ESC W", [0, 0, 0, 0, 0, 0, 1, 0], "", "args", /dx must be 1 to 65535, not 0/],
    ["GS !", [0x88], "", "args", /each from 1 to 8/],
    ["GS *", [33, 48], "", "args", /at most 1536/],
    ["ESC &", [3, 66, 65], "", "args", /c1 must not be above c2/],
    ["FS 2", [0xfe, 0x40], "00*72", "args", /161 to 254/],
    ["GS ^", [1, 0, 1], "", "args", /feed button/],
    ["ESC $", [0x0410], "", "args", /real-time command/],
    ["ESC *", [0, 2], "10 14", "args", /real-time command/],
    ["ESC *", [0, 2], "FF", "data", /shorter than its parameters say/],
    ["ESC D", [8], "", "data", /closing 0/],
    ["ESC E", [1], "1B 70 00 19 FA", "data", /takes 0 bytes of data here, not 5/],
    ["GS k", [68, 8], "'96385075'", "data", /check digit/],
    ["GS k", [69, 3], "'A' 1B 40", "data", /character/],
  ])("%s %j %s is refused at its %s", (name, args, data, path, message) => {
    expect(checkedCommand(name, args, bytes(data)).errors).toEqual([{ path, message: expect.stringMatching(message) }]);
  });

  test("cannot reach the status, the drawer or the flash, and reaches all else", () => {
    const closed = "DLE EOT,DLE ENQ,DLE DC4,ESC =,ESC @,ESC c 3,ESC c 4,ESC p,FS q,GS a,GS r".split(",");
    for (const name of closed) expect(checkedCommand(name, [1]).errors[0].message).toMatch(/cannot be used here: \w/);
    expect(usableCommands().map(({ mnemonic }) => mnemonic)).toEqual(
      MANUAL.map(([name]) => name).filter((name) => !closed.includes(name)),
    );
  });
});

test("docs/commands.md lists every command as the table has it", async () => {
  const file = new URL("../../../docs/commands.md", import.meta.url).pathname;
  const code = (text: string) => `\`${text}\``;
  const range = ([min, max]) => (min === max ? min : `${min}–${max}`);
  const open = usableCommands().map(({ mnemonic, name, parameters, dataLength }) => {
    const args = parameters.map(({ name, ranges }) => `${code(name)} ${ranges.map(range).join(", ")}`);
    return `| ${code(mnemonic)} | ${name} | ${[...args, ...(dataLength ? ["data"] : [])].join("; ")} |`.replace(
      "|  |",
      "| |",
    );
  });
  const closed = Object.values(COMMANDS).flatMap(({ mnemonic, name, reserved }) =>
    reserved ? [`| ${code(mnemonic)} | ${name} | ${reserved[0].toUpperCase()}${reserved.slice(1)} |`] : [],
  );
  const withRows = (page: string, heading: string, rows: string[]) =>
    page.replace(new RegExp(`(?<=${heading} \\|\\n[|-]+\\n)(\\|.*\\n)*`), () => `${rows.join("\n")}\n`);
  const page = withRows(withRows(readFileSync(file, "utf8"), "Parameters", open), "Why not", closed);
  expect([...open, ...closed].filter((row) => !page.includes(row))).toEqual([]);
  // `vitest run -u` rewrites the tables.
  await expect(page).toMatchFileSnapshot(file);
});
