import { type LocationRoute, locationRoute } from "../../location/site.ts";
import { agentView } from "../../location/views.ts";
import { revokeAgent } from "../../queue/agents.ts";
import { listed, noContent } from "../answer.ts";
import { notFound } from "../problem.ts";
import { AgentView, ListOf } from "../schemas.ts";

export const AGENT_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "GET",
    path: "/agents",
    access: "view",
    summary: "List agents",
    answers: { 200: ListOf(AgentView) },
    handle({ queue }) {
      const agents = queue.agents.all().sort((a, b) => a.pairedAt - b.pairedAt);
      return listed(agents.map((agent) => agentView(queue, agent)));
    },
  }),

  locationRoute({
    method: "DELETE",
    path: "/agents/:agent",
    access: "admin",
    summary: "Revoke an agent and close its socket",
    answers: { 204: null },
    handle({ queue }, { params }) {
      const agent = queue.agents.get(params.agent);
      if (!agent) return notFound("agent", params.agent);
      queue.change(() => revokeAgent(queue, agent));
      return noContent();
    },
  }),
];
