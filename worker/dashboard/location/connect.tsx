// From a location without a computer to one that is connected.
import { LoaderCircle, Printer, RefreshCw } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { AgentView, LocationView, PairingCodeView } from "../../api/schemas.ts";
import { linkTo } from "../address.ts";
import { SetUpSteps } from "../overview/set-up-steps.tsx";
import { Button } from "../parts/button.tsx";
import { Segments } from "../parts/controls.tsx";
import { Copyable } from "../parts/copy.tsx";
import { Await, Empty } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { connection } from "../relay/live.ts";
import { type Loaded, useList } from "../relay/loading.ts";
import { asFailure, change, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { duration, now } from "../words/time.ts";

const SYSTEMS = {
  Windows: { line: "windows", open: "open Start, type PowerShell and press Enter" },
  Mac: { line: "unix", open: "press Command and Space, type Terminal and press Enter" },
  Linux: { line: "unix", open: "press Ctrl, Alt and T" },
} as const;
type System = keyof typeof SYSTEMS;

const NAMES = Object.keys(SYSTEMS) as System[];

const onLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(window.location.hostname);

function InstallLine({ location }: { location: LocationView }): VNode {
  const [system, setSystem] = useState(NAMES.find((name) => navigator.userAgent.includes(name)) ?? "Windows");
  const [code, setCode] = useState<Loaded<PairingCodeView>>({});
  const renew = () =>
    change<PairingCodeView>("POST", `${locationPath(location)}/pairing-codes`).then(
      (data) => setCode({ data }),
      (error) => setCode({ failure: asFailure(error) }),
    );
  useEffect(() => void renew(), []);
  const left = Date.parse(code.data?.expiresAt ?? "") - now.value;

  if (code.failure || left <= 0) {
    return (
      <div class="install">
        <Notice tone="warn">{code.failure?.message ?? "The pairing code has run out."}</Notice>
        <Button icon={RefreshCw} onPress={renew}>
          Make a new code
        </Button>
      </div>
    );
  }
  return (
    <Await loaded={code}>
      {({ code, install }) => (
        <div class="install">
          <Segments
            label="The computer's system"
            value={system}
            onChange={setSystem}
            choices={NAMES.map((name) => [name, name])}
          />
          <p>On the computer beside the printer, {SYSTEMS[system].open}. Then paste this line and press Enter:</p>
          <Copyable what="the install line" text={install[SYSTEMS[system].line]} />
          <p class="hint">
            Its pairing code <code class="code">{code}</code> works once, for another {duration(left)}.
          </p>
          {onLoopback && (
            <Notice tone="plain">
              This line works only on the relay's own computer. For another, open the dashboard at an address that it
              can reach.
            </Notice>
          )}
          <p class="listening">
            <LoaderCircle class="spin" />
            Waiting for the computer to connect…
          </p>
        </div>
      )}
    </Await>
  );
}

const ADD_A_PRINTER = (
  <>
    Answer its questions to pick a printer, which then appears here. If the window was closed, run{" "}
    <code>tillwire-agent setup</code> there.
  </>
);

/** The install line, until a computer that was not there before has connected. */
export function ConnectAnother({ location, known }: { location: LocationView; known: string[] }): VNode {
  const agents = useList<AgentView>(`${locationPath(location)}/agents`);
  const fresh = agents.data?.find(({ id, online }) => online && !known.includes(id));
  return (
    <div>
      {fresh ? (
        <Notice tone="good">
          <strong>Connected: {fresh.name}.</strong> {ADD_A_PRINTER}
        </Notice>
      ) : (
        <InstallLine location={location} />
      )}
    </div>
  );
}

export function FirstPrinter({ location }: { location: LocationView }): VNode {
  if (!may("admin")) return <Empty icon={Printer} title="No printers yet" about="An admin can connect the first." />;
  const connected = location.agentsOnline > 0;
  return (
    <div class="set-up">
      <SetUpSteps at={connected ? 2 : 1} />
      <section class="panel">
        <h2>{connected ? "Pick a printer" : "Connect the store's computer"}</h2>
        {!connected && (
          <>
            <p class="hint">
              A small program on it, the agent, passes tickets to the printers. It must stay switched on.
            </p>
            <InstallLine location={location} />
          </>
        )}
        <div role="status">
          {connected && connection.value === "live" && (
            <Notice tone="good">
              <strong>Connected.</strong> {ADD_A_PRINTER}
            </Notice>
          )}
        </div>
      </section>
    </div>
  );
}

export function NextSteps({ location }: { location: LocationView }): VNode {
  return (
    <Notice tone="good">
      <strong>Your first printer is connected.</strong> Print a test page to check its profile. Then add your{" "}
      <a href={linkTo(location, "receipts")}>logo and address</a>, choose{" "}
      <a href={linkTo(location, "routes")}>what prints where</a>, and{" "}
      <a href={linkTo(location, "shops")}>connect your shop</a>.
    </Notice>
  );
}
