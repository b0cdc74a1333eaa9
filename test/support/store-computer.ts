// The computer at the counter: an empty home, a system root of its own, and stand-ins for systemd, sudo and npm.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { type PrinterServerOptions, startPrinter } from "../../cli/printer-server.ts";
import { launch, SYSTEM_NODE } from "./command.ts";
import { type Relay, startRelay } from "./relay.ts";
import { testFolder } from "./system-tools.ts";
import { openTerminal } from "./terminal.ts";

/** Like systemd, it runs the unit's command with an empty environment, and again whenever that ends. */
const SYSTEMCTL = `#!/bin/sh
cd "$TILLWIRE_SYSTEM_ROOT" || exit
case $1 in
  enable) exec touch enabled ;;
  is-enabled) exec test -f enabled ;;
  disable) rm -f enabled ;;
  restart) ;;
  *) exit 0 ;;
esac
if [ -f group ]; then
  kill -TERM "-$(cat group)"; rm group
  flock running true
fi
[ "$1" = restart ] || exit 0
command=$(sed -n 's/^ExecStart=//p' etc/systemd/system/tillwire-agent.service)
setsid flock running env -i sh -c "while :; do $command; sleep 0.2; done" </dev/null >/dev/null 2>&1 &
echo $! > group
`;

export function storeComputer({ systemd = true, node = true } = {}) {
  const root = testFolder();
  const [home, bin] = [join(root, "Zoë O'Neil"), join(root, "bin")];
  for (const folder of [home, bin]) mkdirSync(folder);
  if (systemd) mkdirSync(join(root, "run/systemd/system"), { recursive: true });
  const standIn = (name: string, script: string) => writeFileSync(join(bin, name), script, { mode: 0o755 });
  standIn("systemctl", SYSTEMCTL);
  standIn("sudo", '#!/bin/sh\n[ "$1" = -p ] && shift 2\nexec "$@"\n');
  if (node) symlinkSync(SYSTEM_NODE, join(bin, "node"));
  else standIn("node", "#!/bin/sh\nexit 127\n");
  standIn("npm", "#!/bin/sh\necho 'no registry' >&2; exit 1\n");
  const env: NodeJS.ProcessEnv = {
    HOME: home,
    LANG: "C.UTF-8",
    PATH: `${bin}:${root}/usr/local/bin:/usr/bin:/bin`,
    TILLWIRE_SYSTEM_ROOT: root,
    CUPS_SERVER: join(root, "no-cups"),
    TILLWIRE_NODE_MIRROR: `file://${root}/no-mirror`,
  };
  const bare = (more: NodeJS.ProcessEnv) => Object.entries({ ...env, ...more }).map((pair) => pair.join("="));
  const start = (command: string[], more = {}) => launch("env", ["-C", home, "-i", ...bare(more), ...command]);
  async function run(command: string[], more = {}) {
    const running = start(command, more);
    return { code: await running.exited, output: running.output() };
  }
  onTestFinished(async () => void (await run(["systemctl", "disable"])));
  const data = join(home, ".local/state/tillwire");
  return {
    root,
    home,
    data,
    env,
    standIn,
    start,
    run,
    settings: () => JSON.parse(readFileSync(join(data, "settings.json"), "utf8")),
    terminal: (more = {}) => openTerminal(root, ["-i", ...bare(more)]),
  };
}

/** A computer with nothing but the downloaded agent, and a location for it to pair with. */
export async function downloadAgent(relay: Relay, options?: Parameters<typeof storeComputer>[0]) {
  const computer = storeComputer(options);
  const { api, newCode } = await newLocation(relay);
  const file = join(computer.home, "tillwire-agent.mjs");
  writeFileSync(file, (await relay.api.as(null).get("/agent/tillwire-agent.mjs")).bytes);
  const attempt = (...args: string[]) => computer.run(["node", file, ...args]);
  async function agent(...args: string[]) {
    const { code, output } = await attempt(...args);
    expect(code, output).toBe(0);
    return output;
  }
  return {
    ...computer,
    api,
    newCode,
    file,
    attempt,
    agent,
    pair: async (url = relay.url) => agent("pair", url, (await newCode()).code),
    async startAgent() {
      const running = computer.start(["node", file, "run"]);
      onTestFinished(async () => void (await running.stop("SIGKILL")));
      await running.waitFor(/Connected to/);
      return running;
    },
    says: (text: string) =>
      expect.poll(async () => (await attempt("status")).output, { interval: 200 }).toContain(text),
    printerIs: (id: string, state: string) =>
      expect.poll(async () => (await api.get(`/printers/${id}`)).body.state).toBe(state),
    /** Gives the state that the job ended in. */
    async print(text: string, printer?: string) {
      await expect.poll(async () => (await api.get("/printers")).body.data).not.toEqual([]);
      return (await api.post("/jobs?wait=30", { receipt: [text], printer })).body.state;
    },
  };
}

export async function newLocation(relay: Relay) {
  const id = `store-${crypto.randomUUID().slice(0, 8)}`;
  await relay.api.post("/v1/locations", { id, name: "Corner Café" });
  const api = relay.api.at(`/v1/locations/${id}`);
  return { api, newCode: async () => (await api.post("/pairing-codes")).body };
}

export async function storePrinter(options?: PrinterServerOptions) {
  const server = await startPrinter(options);
  onTestFinished(server.close);
  const { printer, port } = server;
  return { ...server, address: `127.0.0.1:${port}`, paper: () => printer.slips.map(({ lines }) => lines.join("\n")) };
}

/** One relay for all the tests of a file. It is filled in before the first. */
export function sharedRelay(): Relay {
  const relay = {} as Relay;
  beforeAll(async () => void Object.assign(relay, await startRelay()));
  afterAll(() => relay.close());
  return relay;
}
