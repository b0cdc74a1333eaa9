import { DurableObject } from "cloudflare:workers";
import { HEARTBEAT } from "../../shared/protocol.ts";
import { type Caller, sees } from "../api/access.ts";
import { type Answer, iso } from "../api/answer.ts";
import { adminTokenHash } from "../api/authenticate.ts";
import { notFound, problem } from "../api/problem.ts";
import { respond } from "../api/respond.ts";
import { type Call, routeName, runRoute } from "../api/route.ts";
import { DIRECTORY_ROUTES } from "../api/routes.ts";
import type { LocationView } from "../api/schemas.ts";
import type { Env } from "../env.ts";
import { closeSocket } from "../sockets.ts";
import { durableSql } from "../storage/durable-sql.ts";
import { migrate } from "../storage/sql.ts";
import type { StandingReport } from "../webhooks/endpoint.ts";
import { DIRECTORY_MIGRATIONS } from "./migrations.ts";
import { Registry } from "./registry.ts";

const routes = new Map(DIRECTORY_ROUTES.map((route) => [routeName(route), route]));

/** The one object for the whole deployment: locations, keys, and the overview of health. */
export class Directory extends DurableObject<Env> {
  #adminHash = "";
  #opened: Registry | undefined;

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(HEARTBEAT.ping, HEARTBEAT.pong));
    void ctx.blockConcurrencyWhile(async () => {
      this.#adminHash = await adminTokenHash(env);
    });
  }

  /** Opened on first use, so that the refusal of a newer format reaches each caller. */
  get #registry(): Registry {
    if (!this.#opened) {
      const sql = durableSql(this.ctx.storage);
      migrate(sql, DIRECTORY_MIGRATIONS);
      this.#opened = new Registry(this.env, this.ctx, sql, this.#adminHash);
    }
    return this.#opened;
  }

  async call(call: Call): Promise<Answer> {
    const route = routes.get(call.route);
    if (!route) return problem("unavailable", "The relay is being updated. Try again in a moment.");
    // The front Worker's word on a key may be seconds old, and what is made here outlasts those.
    const caller = call.caller?.key ? this.#registry.keys.holderOf(call.caller.key) : call.caller;
    if (caller === undefined) return problem("unauthorized", "This key was revoked.");
    const { location } = call.params;
    if (caller && location && !sees(caller, location)) return notFound("location", location);
    return runRoute(route, this.#registry, { ...call, caller });
  }

  identify(hash: string): Caller | undefined {
    return this.#registry.keys.identify(hash);
  }

  signIn(key: string | null): Promise<{ token: string; seconds: number }> {
    return this.#registry.keys.signIn(key);
  }

  signOut(hash: string): void {
    this.#registry.keys.signOut(hash);
    this.#registry.live.recheck();
  }

  hasLocation(id: string): boolean {
    return this.#registry.locations.has(id);
  }

  report(location: LocationView): void {
    this.#registry.locations.update(location);
  }

  async reportWebhook(report: StandingReport): Promise<void> {
    if (this.hasLocation(report.location)) await this.#registry.webhooks.report(report);
  }

  override alarm(): Promise<void> {
    return this.#registry.webhooks.copies.resume();
  }

  /** A dashboard connects. The front Worker's word on its key may be seconds old, so it is checked again. */
  override fetch(request: Request): Response {
    const { keys, live, locations } = this.#registry;
    const credential = request.headers.get("x-credential") ?? "";
    const caller = keys.identify(credential);
    if (!caller) return respond(problem("unauthorized", "The key or session has ended."));
    return live.accept(
      { credential },
      { type: "snapshot", locations: locations.list(caller.locations, "", -1), now: iso(Date.now()) },
    );
  }

  override webSocketMessage(socket: WebSocket): void {
    closeSocket(socket, 1008, "Only ping is expected here.");
  }

  override webSocketClose(socket: WebSocket): void {
    closeSocket(socket, 1000, "");
  }

  override webSocketError(socket: WebSocket): void {
    closeSocket(socket, 1011, "");
  }
}
