// The computer at the counter: an empty home, a system root of its own, and a stand-in for systemd.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createServer as createSecureServer, type TlsOptions } from "node:tls";
import { expect, onTestFinished } from "vitest";
import { launch, SYSTEM_NODE } from "./command.ts";
import type { Relay } from "./relay.ts";
import { testFolder } from "./system-tools.ts";

/** Like systemd, it runs the unit's command with an empty environment, and again whenever that ends. */
const SYSTEMCTL = `#!/bin/sh
cd "$TILLWIRE_SYSTEM_ROOT" && echo "$*" >> systemctl.log
case $1 in restart | disable) ;; *) exit 0 ;; esac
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
  const [home, bin] = [join(root, "home of Zoë"), join(root, "bin")];
  for (const folder of [home, bin]) mkdirSync(folder);
  if (systemd) mkdirSync(join(root, "run/systemd/system"), { recursive: true });
  const standIn = (name: string, script: string) => writeFileSync(join(bin, name), script, { mode: 0o755 });
  standIn("systemctl", SYSTEMCTL);
  standIn("sudo", '#!/bin/sh\n[ "$1" = -p ] && shift 2\nexec "$@"\n');
  standIn("npm", "#!/bin/sh\necho 'no registry' >&2; exit 1\n");
  if (node) symlinkSync(SYSTEM_NODE, join(bin, "node"));
  else standIn("node", "#!/bin/sh\nexit 1\n");
  const env: NodeJS.ProcessEnv = {
    HOME: home,
    LANG: "C.UTF-8",
    PATH: `${bin}:${root}/usr/local/bin:/usr/bin:/bin`,
    TILLWIRE_SYSTEM_ROOT: root,
    CUPS_SERVER: join(root, "no-cups"),
    TILLWIRE_NODE_MIRROR: `file://${root}/no-mirror`,
  };
  const bare = (more: NodeJS.ProcessEnv) => [
    "-i",
    ...Object.entries({ ...env, ...more }).map((pair) => pair.join("=")),
  ];
  const start = (command: string[], more = {}) => launch("env", ["-C", home, ...bare(more), ...command]);
  async function run(command: string[], more = {}) {
    const running = start(command, more);
    return { code: await running.exited, output: running.output() };
  }
  onTestFinished(async () => void (await run(["systemctl", "disable"])));
  return {
    root,
    home,
    data: join(home, ".local/state/tillwire"),
    standIn,
    start,
    run,
    terminal: (more = {}) => terminal(root, bare(more)),
  };
}

/** A shell in tmux, 80 columns wide. */
function terminal(root: string, environment: string[]) {
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-S", join(root, "tmux"), ...args], { encoding: "utf8" });
  tmux(
    "-f",
    "/dev/null",
    "new-session",
    "-d",
    "-x",
    "80",
    "-y",
    "200",
    "env",
    ...environment,
    "TERM=xterm",
    "PS1=$ ",
    "sh",
  );
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p", "-J").trimEnd();
  /** The words on the screen, however they were wrapped. */
  const words = () => screen().replace(/\s*\n(│ *)?/g, " ");
  const press = (...keys: string[]) => void tmux("send-keys", ...keys);
  const type = (text: string) => {
    if (text) press("-l", "--", text);
    press("Enter");
  };
  const asked = (question: string) => expect.poll(screen, { timeout: 60_000 }).toContain(`◆  ${question}`);
  return {
    screen,
    press,
    type,
    asked,
    shows: (text: string) => expect.poll(words, { timeout: 60_000 }).toContain(text),
    async answer(question: string, text: string) {
      await asked(question);
      type(text);
    },
    async choose(question: string, label: string) {
      await asked(question);
      const choices =
        screen()
          .split("◆")
          .at(-1)
          ?.match(/[●○] .*/g) ?? [];
      expect(choices.join("\n")).toContain(label);
      const index = choices.findIndex((choice) => choice.includes(label));
      press(...Array(index).fill("Down"), "Enter");
      await expect.poll(() => screen().includes(`◆  ${question}`) && screen().endsWith(label)).toBe(false);
    },
  };
}

/** Stands before the relay, to add TLS or to serve other files than the relay's. */
export async function relayFront(relay: Relay, tls?: TlsOptions) {
  const files = new Map<string, string | Buffer>();
  const accept = (socket: Socket) => {
    socket.on("error", () => {});
    socket.once("data", (head: Buffer) => {
      const file = files.get(String(head).split(" ")[1] ?? "");
      if (file !== undefined) {
        socket.write(`HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: ${Buffer.byteLength(file)}\r\n\r\n`);
        return socket.end(file);
      }
      const onward = connect(Number(new URL(relay.url).port), "127.0.0.1").on("error", () => socket.destroy());
      onward.write(head);
      socket
        .on("close", () => onward.destroy())
        .pipe(onward)
        .pipe(socket);
    });
  };
  const server = (tls ? createSecureServer(tls, accept) : createServer(accept)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return {
    url: `${tls ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`,
    files,
    serveAgent(program: string) {
      files.set("/agent/tillwire-agent.mjs", program);
      files.set("/agent/tillwire-agent.mjs.sha256", sha256(program));
    },
  };
}

export const sha256 = (content: string | Buffer) => createHash("sha256").update(content).digest("hex");

export async function newLocation(relay: Relay) {
  const id = `store-${crypto.randomUUID().slice(0, 8)}`;
  await relay.api.post("/v1/locations", { id, name: "Corner Café" });
  const api = relay.api.at(`/v1/locations/${id}`);
  return { api, newCode: async () => (await api.post("/pairing-codes")).body };
}
