// The least possible relay: one insert in a Durable Object, forwarded over a WebSocket.
import { DurableObject } from "cloudflare:workers";

export class Floor extends DurableObject {
  constructor(ctx, env) {
    super(ctx, env);
    ctx.storage.sql.exec("CREATE TABLE IF NOT EXISTS jobs (id INTEGER PRIMARY KEY, body BLOB)");
  }

  add(body) {
    const { id } = this.ctx.storage.sql.exec("INSERT INTO jobs (body) VALUES (?) RETURNING id", body).one();
    for (const socket of this.ctx.getWebSockets()) socket.send(body);
    return id;
  }

  fetch() {
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.acceptWebSocket(server);
    return new Response(null, { status: 101, webSocket: client });
  }

  webSocketMessage() {}
}

export default {
  async fetch(request, env) {
    const floor = env.FLOOR.getByName("floor");
    if (request.method === "GET") return floor.fetch(request);
    return Response.json({ id: await floor.add(await request.arrayBuffer()) }, { status: 201 });
  },
};
