import { launcher } from "./launcher.ts";
import { type ServicePlan, type ServiceSpec, STOP_SECONDS } from "./plan.ts";

const UNIT = "tillwire-agent.service";

/** systemd expands `%` and, in arguments, `$`, even between quotes. */
const quote = (word: string) => `"${word.replace(/["\\]/g, "\\$&").replaceAll("%", "%%").replaceAll("\n", "\\n")}"`;
const quoteArgument = (word: string) => quote(word).replaceAll("$", () => "$$");

export function systemdPlan(spec: ServiceSpec): ServicePlan {
  const { node, program, folder, user, groups } = spec;
  // systemd refuses a program whose path holds a quote or a backslash, as that of a Node in O'Neil's home does.
  const start = /["'\\\p{Cc}]/u.test(node) ? `/usr/bin/env ${quoteArgument(node)}` : quote(node);
  const content = `[Unit]
Description=Tillwire printer agent
# It does not wait for the network to be up: the agent keeps trying by itself.
After=network.target
RequiresMountsFor=${quote(folder)}
StartLimitIntervalSec=0

[Service]
ExecStart=${start} ${[program, "service", "run", "--data", folder].map(quoteArgument).join(" ")}
User=${user.replaceAll("%", "%%")}
SupplementaryGroups=${groups.join(" ")}
Restart=always
RestartSec=2
# Only the agent gets SIGTERM, so that a job on its way to the spooler arrives.
KillMode=mixed
TimeoutStopSec=${STOP_SECONDS}
UMask=0077
NoNewPrivileges=true
ProtectSystem=true

[Install]
WantedBy=multi-user.target
`;
  return {
    files: [{ path: `/etc/systemd/system/${UNIT}`, content, mode: "644" }, launcher(spec)],
    start: [
      ["systemctl", "daemon-reload"],
      ["systemctl", "enable", UNIT],
      ["systemctl", "restart", UNIT],
    ],
    stop: [["systemctl", "disable", "--now", UNIT]],
    check: ["systemctl", "is-enabled", UNIT],
  };
}
