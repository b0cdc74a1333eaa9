import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { startPrinter } from "../../cli/printer-server.ts";
import { bytes } from "../shared/virtual-printer/streams.ts";
import { runCommand, startCommand } from "../support/command.ts";
import { testFolder } from "../support/system-tools.ts";

async function start(...args: string[]) {
  const running = startCommand(["printer", "--port", "0", ...args]);
  onTestFinished(async () => void (await running.stop("SIGKILL")));
  const port = Number((await running.waitFor(/tcp:\/\/127\.0\.0\.1:(\d+)/))[1]);
  const shown = () => running.output().split(/q {2}quit\n\n/)[1] ?? "";
  return {
    ...running,
    shown,
    press: (keys: string) => running.child.stdin.write(keys),
    send: (source: string) => once(connect(port, "127.0.0.1").end(bytes(source)).resume(), "close").catch(() => {}),
  };
}

test("shows what it prints, saves each slip, and quits on q", async () => {
  const folder = testFolder();
  const { send, press, shown, exited, waitFor } = await start("--out", folder);
  await send("'Caf' 82 0A 1B 61 02 'right' 0A 1B 61 00 1D 6B 04 'A1' 00 1B 70 00 19 FA 1D 56 42 00");
  const [, file] = await waitFor(/\* saved (.+)\n/);
  expect(shown()).toContain(`│ Café\n│ ${"right".padStart(48)}\n│ [code39 A1]\n* drawer opened (pin 2)\n│\n✂ - -`);
  expect([readdirSync(folder).length, (await sharp(file).metadata()).width]).toEqual([1, 640]);
  press("q");
  expect(await exited).toBe(0);
});

test("its keys make and mend faults, and arrow and function keys do nothing", async () => {
  const { press, shown } = await start();
  press("\x1b[B\x1b[C\x1bOPppllccjjhhbbuuoo");
  const faults = ["paper out", "paper low", "cover open", "cutter jammed", "head too hot", "buffer full"];
  const said = [...faults.flatMap((fault) => [fault, "ready"]), "network cable unplugged", "network cable plugged in"];
  await expect.poll(shown).toBe([...said, "off", "ready"].map((line) => `* ${line}\n`).join(""));
});

test("its flags end the paper at a line and cut the link at a byte", async () => {
  const { send, press, shown, waitFor } = await start("--paper-ends-after", "1", "--cut-link-after", "4");
  await send("'a' 0A 'b' 0A 'c' 0A");
  await waitFor(/\* paper out/);
  press("p");
  await expect.poll(shown).toBe("│ a\n* paper out\n* ready\n│ b\n");
});

test("a printed code cannot send control characters to the terminal", async () => {
  const { send, waitFor } = await start();
  await send("1D 6B 48 04 1B '[2J'");
  expect((await waitFor(/\[code93 (.*)\]\n/))[1]).toBe(" [2J");
});

test.each(["SIGINT", "SIGTERM"])("runs with no keyboard, and ends cleanly on %s", async (signal) => {
  const { child, send, waitFor, stop } = await start();
  child.stdin.end();
  await send("'still here' 0A");
  await waitFor(/still here/);
  expect(await stop(signal)).toBe(0);
});

test("a busy port gets a clear message", async () => {
  const other = await startPrinter();
  onTestFinished(() => other.close());
  expect(await runCommand(["printer", "--port", String(other.port)])).toEqual({
    code: 1,
    output: `tillwire: Port ${other.port} is in use. Pick another with --port.\n`,
  });
});

test.each([
  [["--speed", "fast"], /--speed takes a whole number of at least 1, not "fast"/],
  [["--quirk", "shy"], /no quirk "shy".*one-client/],
  [["--host", ""], /--host takes an address/],
])("%j is refused with the reason", async (args, message) => {
  expect(await runCommand(["printer", "--port", "0", ...args])).toEqual({
    code: 1,
    output: expect.stringMatching(message),
  });
});

test("docs/virtual-printer.md has every flag, quirk and key", async () => {
  const { output } = await runCommand(["printer", "--help"]);
  const [flags, quirks, keys] = output.split(/Quirks:|Keys:/);
  const names = [flags.match(/(?<=^ {2})--\S+/gm), quirks.match(/(?<=^ {2})\S+/gm), keys.match(/\b\w(?= {2}\w)/g)];
  const page = readFileSync(new URL("../../docs/virtual-printer.md", import.meta.url), "utf8");
  expect(names.flat().filter((name) => !new RegExp(`\`${name}[\` ]`).test(page))).toEqual([]);
});
