import { expect, test } from "vitest";
import { freePort } from "../support/ports.ts";
import { downloadAgent, sharedRelay } from "../support/store-computer.ts";

const relay = sharedRelay();

test("a mistyped command gets its cause and no stack trace, and changes nothing", async () => {
  const store = await downloadAgent(relay);
  await store.pair();
  await store.agent("add", "Kitchen", "127.0.0.1:9100");
  const before = store.settings();
  const mistakes: [string[], string][] = [
    [["stats"], 'There is no command "stats".\n\nUsage: node tillwire-agent.mjs COMMAND'],
    [["--data", "here", "status"], "A command must come before --data."],
    [
      ["add", "--profil", "x"],
      "Unknown option '--profil'. To see what it takes, run: node tillwire-agent.mjs add --help",
    ],
    [["status", "--data"], "Option '--data <value>' argument missing."],
    [["status", "--data", ""], "--data needs the path of a folder."],
    [["run", "now"], "Unexpected argument 'now'."],
    [["run", "--data", store.file], "Cannot make the data folder"],
    [["service", "start"], "Say what to do with the service."],
    [["setup", "--scan", "127.0.0.0/8", "--no-mdns"], '"127.0.0.0/8" is not a range to scan.'],
    [["add", "Front", "Desk", "127.0.0.1"], "each in quotes if it holds a space"],
    [["add", " ", "127.0.0.2"], "A printer's name is one line"],
    [["add", "Bar", "127.0.0.1"], "Kitchen already has the address tcp://127.0.0.1:9100."],
    [["add", "Bar", "127.0.0.2", "--profile", "epson"], 'There is no profile "epson". Use one of: code-soft-80'],
    [["add", "Bar", "127.0.0.256"], "an IP address has four numbers from 0 to 255"],
    [["remove", "Kitchn"], 'There is no printer "Kitchn". This computer has: Kitchen.'],
    [["pair", relay.url], "Give the relay's URL and a pairing code."],
    [["pair", relay.url, "AAAA-AAAA"], "That pairing code is wrong"],
    [["pair", "ftp://127.0.0.1", "CODE"], "is not a relay's URL"],
    [["pair", relay.url.replace("http", "https"), "CODE"], "Check the URL."],
    [["pair", `http://127.0.0.1:${await freePort()}`, "CODE"], "it refuses the connection"],
  ];
  for (const [args, cause] of mistakes) {
    const { code, output } = await store.attempt(...args);
    expect.soft({ args, code, output }).toEqual({ args, code: 1, output: expect.stringContaining(cause) });
    expect.soft(output).not.toMatch(/^\s+at /m);
  }
  expect(store.settings()).toEqual(before);
});
