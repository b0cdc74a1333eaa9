import { CircleCheck, Monitor, MonitorOff, Plus } from "lucide-preact";
import type { VNode } from "preact";
import type { AgentView, LocationView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst, openDialog } from "../parts/dialog.tsx";
import { Panel, Row, Rows } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { asKnown, Since, Status } from "../parts/status.tsx";
import { useList } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { count } from "../words/count.ts";
import type { Look } from "../words/states.ts";
import { minute } from "../words/time.ts";
import { ConnectAnother } from "./connect.tsx";

const ONLINE: Look = { label: "Connected", tone: "good", icon: CircleCheck };
const OFFLINE: Look = { label: "Offline", tone: "bad", icon: MonitorOff };

function AgentRow({ location, agent }: { location: LocationView; agent: AgentView }): VNode {
  const { id, name, version, platform, lastContactAt, printers, refused } = agent;
  function revoke(): void {
    const consequence = "Its printers get no more tickets until a computer is connected again with a new install line.";
    const path = `${locationPath(location)}/agents/${id}`;
    confirmFirst(`Disconnect ${name}?`, consequence, "Disconnect", () => change("DELETE", path));
  }
  const facts = [version && `Version ${version}`, platform, count(printers.length, "printer")];
  return (
    <Row
      icon={Monitor}
      title={<bdi>{name}</bdi>}
      about={
        <>
          {facts.filter(Boolean).join(" · ")} ·{" "}
          {lastContactAt ? (
            <>
              Last contact <Since time={lastContactAt} /> ago
            </>
          ) : (
            "Never connected"
          )}
        </>
      }
      actions={
        <>
          <Status pill look={asKnown(agent.online ? ONLINE : OFFLINE)} />
          {may("admin") && (
            <Button kind="danger" label={`Disconnect ${name}`} onPress={revoke}>
              Disconnect
            </Button>
          )}
        </>
      }
    >
      {refused.map(({ printer, reason }) => (
        <Notice key={printer} tone="warn">
          {printer}: {reason}
        </Notice>
      ))}
    </Row>
  );
}

export function Agents({ location }: { location: LocationView }): VNode | null {
  // A heartbeat is no event, so only time can tell that the last contact has moved.
  const agents = useList<AgentView>(`${locationPath(location)}/agents`, minute.value);
  if (location.printers.length === 0 && !agents.data?.length) return null;
  const known = agents.data?.map(({ id }) => id) ?? [];
  const connect = () => openDialog("Connect a computer", () => <ConnectAnother {...{ location, known }} />);
  return (
    <Panel
      title="Agents"
      about="The computers that pass tickets to this location's printers."
      actions={
        may("admin") && (
          <Button icon={Plus} disabled={!agents.data} onPress={connect}>
            Connect a computer
          </Button>
        )
      }
    >
      <Rows loaded={agents}>{(agent) => <AgentRow key={agent.id} {...{ location, agent }} />}</Rows>
    </Panel>
  );
}
