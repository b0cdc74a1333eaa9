import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { launchdPlan } from "../../../agent/service/launchd.ts";
import { boundedLog } from "../../../agent/service/log-file.ts";
import { systemdPlan } from "../../../agent/service/systemd.ts";
import { windowsPlan } from "../../../agent/service/windows.ts";
import { needs, testFolder } from "../../support/system-tools.ts";

const folder = `/home/Zoë O'Neil/100% "$HOME" <&>`;
const spec = { node: "/bin/echo", program: `${folder}/tillwire-agent.mjs`, folder, user: "nobody", groups: ["lp"] };

test.for(["100% own", "O'Neil"])("systemd finds nothing wrong with the unit of a Node in %j", (name, context) => {
  needs(context, "systemd-analyze");
  const scratch = testFolder();
  mkdirSync(join(scratch, name));
  const node = join(scratch, name, "node");
  symlinkSync(process.execPath, node);
  const [unit] = systemdPlan({ ...spec, node, user: "till" }).files;
  const path = join(scratch, basename(unit.path));
  writeFileSync(path, unit.content);
  const { status, stdout, stderr } = spawnSync("systemd-analyze", ["verify", path], { encoding: "utf8" });
  expect({ status, said: stdout + stderr }).toEqual({ status: 0, said: "" });
  expect(unit.content).toContain(`"--data" "/home/Zoë O'Neil/100%% \\"$$HOME\\" <&>"`);
});

test("Python's reader of property lists finds a daemon that starts at boot and is kept alive", (context) => {
  needs(context, "python3");
  const read = "import json, plistlib, sys; print(json.dumps(plistlib.loads(sys.stdin.buffer.read())))";
  const input = launchdPlan(spec).files[0].content;
  expect(JSON.parse(execFileSync("python3", ["-c", read], { input, encoding: "utf8" }))).toMatchObject({
    ProgramArguments: [spec.node, spec.program, "service", "run", "--data", folder],
    UserName: "nobody",
    RunAtLoad: true,
    KeepAlive: true,
  });
});

test("the launcher passes odd paths and its arguments on as they are", () => {
  const script = systemdPlan(spec).files[1].content;
  const output = execFileSync("sh", ["-c", script, "tillwire-agent", "remove", "a  b"], { encoding: "utf8" });
  expect(output).toBe(`${spec.program} remove a  b\n`);
});

test("the Windows task starts at boot as the user, and its command fits a command line", () => {
  const home = "C:\\Users\\Zoë O'Neil\\AppData\\Local";
  const data = `${home}\\Tillwire`;
  const node = "C:\\Program Files\\nodejs\\node.exe";
  const plan = windowsPlan({ ...spec, node, folder: data, program: `${data}\\a.mjs`, user: "TILL\\Zoë" }, home);
  const decode = (command: string) =>
    Buffer.from(/-EncodedCommand ([\w+/=]+)/.exec(command)?.[1] ?? "", "base64").toString("utf16le");
  const command = plan.start[0].join(" ");
  expect(command.length).toBeLessThan(32_767);
  const script = decode(decode(command));
  expect(script).toContain("-AtStartup");
  expect(script).toContain("-UserId 'TILL\\Zoë' -LogonType S4U");
  expect(script).toContain(`"--data" "${data.replace("'", "''")}"'`);
  expect(plan.files[0].content).toContain(`"${node}" "%LOCALAPPDATA%\\Tillwire\\a.mjs" %*`);
});

test("the log keeps its newest lines in two bounded, private files", () => {
  const scratch = testFolder();
  const append = boundedLog(join(scratch, "log"), 100);
  for (let line = 0; line < 200; line++) append(`line ${line}\n`);
  expect(readdirSync(scratch)).toEqual(["log", "log.1"]);
  for (const name of ["log", "log.1"]) {
    expect(statSync(join(scratch, name)).size).toBeLessThanOrEqual(100);
    expect(statSync(join(scratch, name)).mode & 0o777).toBe(0o600);
  }
  expect(readFileSync(join(scratch, "log"), "utf8")).toMatch(/line 199\n$/);
});
