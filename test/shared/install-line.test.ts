import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { installLines } from "../../shared/install-line.ts";

test("the lines name the relay and the code", () => {
  expect(installLines("https://print.example.com/", "K7QM-2XDA")).toEqual({
    unix: "curl -fsSL https://print.example.com/install.sh | sh -s -- https://print.example.com K7QM-2XDA",
    windows:
      "& ([scriptblock]::Create((irm 'https://print.example.com/install.ps1'))) 'https://print.example.com' 'K7QM-2XDA'",
  });
});

test.each(["http://[::1]:8787", "https://example.com/a b'$(echo c)`echo d`;*"])("sh passes %s on as text", (relay) => {
  const curl = `curl() { echo 'printf "%s\\n" "$@"'; }`;
  const output = execFileSync("sh", ["-c", `${curl}; ${installLines(relay, "AB CD").unix}`], { encoding: "utf8" });
  expect(output).toBe(`${relay}\nAB CD\n`);
});

test("no kind of quote ends a PowerShell string", () => {
  expect(installLines("https://example.com", "a'b’c").windows).toMatch(/ 'a''b’’c'$/);
});
