import { DurableObject } from "cloudflare:workers";
import { CLOSE, HEARTBEAT, type Pairing } from "../../shared/protocol.ts";
import type { Answer } from "../api/answer.ts";
import { notFound, problem } from "../api/problem.ts";
import { respond } from "../api/respond.ts";
import { type Call, routeName, runRoute } from "../api/route.ts";
import { LOCATION_ROUTES, RENDER_ROUTES } from "../api/routes.ts";
import type { LocationView } from "../api/schemas.ts";
import { assetLoader, type Env } from "../env.ts";
import { logError } from "../log.ts";
import { addAgent } from "../queue/agents.ts";
import { DETAILS, type LocationDetails } from "../queue/ledger.ts";
import { newToken, randomText, sha256 } from "../secrets.ts";
import { closeSocket } from "../sockets.ts";
import { durableSql } from "../storage/durable-sql.ts";
import { migrate, type Sql, storedVersion } from "../storage/sql.ts";
import type { EndpointCopy } from "../webhooks/endpoint.ts";
import { AgentSockets } from "./agent-sockets.ts";
import { Alarm } from "./alarm.ts";
import { LOCATION_MIGRATIONS } from "./migrations.ts";
import { Site } from "./site.ts";
import { locationView } from "./views.ts";

const routes = new Map(LOCATION_ROUTES.map((route) => [routeName(route), route]));
const renderRoutes = new Map(RENDER_ROUTES.map((route) => [routeName(route), route]));

/** One store. This is only the platform's side of it: requests, sockets and the alarm go on to its `Site`. */
export class Location extends DurableObject<Env> {
  readonly #sql: Sql = durableSql(this.ctx.storage);
  readonly #sockets = new AgentSockets(this.ctx);
  #alarm = new Alarm(this.ctx.storage, null);
  #opened: Site | undefined;

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(HEARTBEAT.ping, HEARTBEAT.pong));
    void ctx.blockConcurrencyWhile(async () => {
      this.#alarm = new Alarm(ctx.storage, await ctx.storage.getAlarm());
    });
  }

  /** Nothing until the location is created: an object that is merely asked about stores nothing. */
  get #site(): Site | undefined {
    return this.#opened ?? (storedVersion(this.#sql) > 0 ? this.#open() : undefined);
  }

  #open(): Site {
    migrate(this.#sql, LOCATION_MIGRATIONS);
    this.#opened = new Site(this.env, this.#sql, this.#sockets, this.#alarm);
    return this.#opened;
  }

  /** Harmless to repeat: a location that exists is left as it is. */
  create(details: LocationDetails): LocationView {
    const { queue } = this.#site ?? this.#open();
    if (!queue.details.id) queue.settings.set(DETAILS, details);
    return locationView(queue);
  }

  holdWebhooks(copy: EndpointCopy): void {
    this.#site?.outbox.hold(copy);
  }

  async erase(): Promise<void> {
    this.#opened?.close();
    this.#opened = undefined;
    for (const socket of this.ctx.getWebSockets())
      this.#sockets.drop(undefined, socket, CLOSE.revoked, "The location was deleted.");
    await this.#alarm.clear();
    await this.ctx.storage.deleteAll();
  }

  async call(call: Call): Promise<Answer> {
    const route = routes.get(call.route);
    if (!route) return problem("unavailable", "The relay is being updated. Try again in a moment.");
    const site = this.#site;
    try {
      site?.queue.noticeSilence();
      if (site) return await runRoute(route, site, call);
    } catch (error) {
      if (!site?.closed) throw error;
    }
    return notFound("location", call.params.location);
  }

  /** Work that belongs to no location but is too heavy for the front Worker. It stores nothing. */
  async render(call: Call): Promise<Answer> {
    const route = renderRoutes.get(call.route);
    if (!route) return problem("unavailable", "The relay is being updated. Try again in a moment.");
    return runRoute(route, assetLoader(this.env), call);
  }

  async pair(name: string | undefined): Promise<Pairing | undefined> {
    const token = newToken("twa");
    const tokenHash = await sha256(token);
    const queue = this.#site?.queue;
    if (!queue) return undefined;
    const id = `agt_${randomText(10)}`;
    queue.change(() => addAgent(queue, { id, name: name || id, tokenHash }));
    return { location: { id: queue.details.id, name: queue.details.name }, agent: id, token };
  }

  /** An agent connects. A WebSocket cannot be passed over RPC. */
  override async fetch(request: Request): Promise<Response> {
    const hash = await sha256(request.headers.get("authorization") ?? "");
    const agent = this.#site?.queue.agents.all().find(({ tokenHash }) => tokenHash === hash);
    if (agent) return this.#sockets.accept(agent.id);
    return respond(problem("unauthorized", "This agent is not paired with the location. Pair it again."));
  }

  override async webSocketMessage(socket: WebSocket, data: string | ArrayBuffer): Promise<void> {
    try {
      if (this.#site) await this.#sockets.receive(this.#site.queue, socket, data);
      else closeSocket(socket, 1011, "The location is not available.");
    } catch (error) {
      // An exception tells the agent nothing. A new socket does: its hello settles whatever was lost.
      logError("agent_message_failed", error);
      this.#sockets.drop(this.#opened?.queue, socket, 1011, "The relay failed. Connect again.");
    }
  }

  override webSocketClose(socket: WebSocket): void {
    this.#sockets.drop(this.#site?.queue, socket, 1000, "");
  }

  override webSocketError(socket: WebSocket): void {
    this.#sockets.drop(this.#site?.queue, socket, 1011, "");
  }

  override async alarm(): Promise<void> {
    await this.#site?.tick();
  }
}
