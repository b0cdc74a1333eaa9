import { launcher } from "./launcher.ts";
import { type ServicePlan, type ServiceSpec, STOP_SECONDS } from "./plan.ts";

const LABEL = "dev.tillwire.agent";
/** A daemon, unlike a launch agent, starts with nobody logged in. */
const PLIST = `/Library/LaunchDaemons/${LABEL}.plist`;

const string = (text: string) => `<string>${text.replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`)}</string>`;

export function launchdPlan(spec: ServiceSpec): ServicePlan {
  const { node, program, folder, user } = spec;
  const content = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>Label</key>${string(LABEL)}
  <key>ProgramArguments</key>
  <array>${[node, program, "service", "run", "--data", folder].map(string).join("")}</array>
  <key>UserName</key>${string(user)}
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><true/>
  <key>ThrottleInterval</key><integer>5</integer>
  <key>ExitTimeOut</key><integer>${STOP_SECONDS}</integer>
  <key>Umask</key><integer>63</integer>
</dict>
</plist>
`;
  // `bootout` fails if nothing is loaded, and returns before the old agent has gone.
  const unload = [
    "sh",
    "-c",
    `launchctl bootout system/${LABEL} 2>/dev/null
for i in $(seq ${STOP_SECONDS}); do launchctl print system/${LABEL} >/dev/null 2>&1 || exit 0; sleep 1; done; exit 1`,
  ];
  return {
    files: [{ path: PLIST, content, mode: "644" }, launcher(spec)],
    start: [unload, ["launchctl", "enable", `system/${LABEL}`], ["launchctl", "bootstrap", "system", PLIST]],
    stop: [unload],
    check: ["launchctl", "print", `system/${LABEL}`],
  };
}
