import { expect, test } from "vitest";
import { CLOSE, MAX_AGENT_MESSAGE_LENGTH } from "../../../shared/protocol.ts";
import { until } from "../../support/until.ts";
import { createStore, openStore } from "../../support/workerd.ts";

const RECEIPT = { receipt: ["Hello"] };

test("a heartbeat is answered while the object sleeps", async () => {
  const { agent, evict } = await openStore();
  await evict();
  const answer = new Promise((resolve) => agent.socket.addEventListener("message", ({ data }) => resolve(data)));
  agent.socket.send("ping");
  expect(await answer).toBe("pong");
});

test("deleting an agent closes its socket and ends its token", async () => {
  const { api, agent, evict } = await openStore();
  await evict();
  expect((await api.delete(`/agents/${agent.id}`)).status).toBe(204);
  expect((await until(() => agent.closed)).code).toBe(CLOSE.revoked);
  await expect(agent.dial()).rejects.toThrow("401");
  expect((await api.get("/printers/counter")).body.state).toBe("agent_offline");
});

test("an agent that speaks a newer protocol is told to have the relay updated", async () => {
  const { agent } = await openStore();
  await agent.dial();
  agent.socket.send(JSON.stringify(agent.hello({ protocol: 99 })));
  expect(await until(() => agent.closed)).toEqual({
    code: CLOSE.unsupported,
    reason: expect.stringContaining("update the relay"),
  });
});

test("messages and fields from a later agent are passed over", async () => {
  const { agent } = await openStore();
  agent.socket.send(JSON.stringify({ type: "telemetry" }));
  await agent.ask({ type: "overview", detailed: true }, "overview");
  expect(agent.closed).toBeUndefined();
});

test("an agent's token opens no other location, and its results touch no other's jobs", async () => {
  const [mine, other] = [await openStore(), await openStore()];
  const pairing = { ...mine.agent.pairing, location: other.agent.pairing.location };
  await expect(other.agentFor(pairing, {}).dial()).rejects.toThrow("401");
  const { body: job } = await other.api.post("/jobs", RECEIPT);
  await mine.api.post("/jobs", RECEIPT);
  await mine.agent.finish(await other.agent.next());
  expect((await other.api.get(`/jobs/${job.id}`)).body.state).toBe("printing");
  expect((await mine.api.get("/jobs")).body.data).toMatchObject([{ state: "printing" }]);
});

const MISBEHAVIOURS: Record<string, (socket: WebSocket) => void> = {
  "a binary message": (socket) => socket.send(new Uint8Array(8)),
  "an overlong message": (socket) => socket.send("x".repeat(MAX_AGENT_MESSAGE_LENGTH + 1)),
  "a flood": (socket) => {
    for (let sent = 0; sent < 1200; sent++) socket.send("{}");
  },
};

test.each(Object.keys(MISBEHAVIOURS))("%s ends that socket, and another location prints on", async (name) => {
  const [rogue, calm] = [await (await createStore()).addAgent(), await openStore()];
  MISBEHAVIOURS[name]?.(rogue.socket);
  const printing = calm.api.post("/jobs?wait=30", RECEIPT);
  await calm.agent.print();
  expect((await printing).body.state).toBe("printed");
  expect((await until(() => rogue.closed)).code).toBe(CLOSE.misbehaving);
});
