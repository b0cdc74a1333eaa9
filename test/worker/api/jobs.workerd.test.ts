import { describe, expect, test } from "vitest";
import { textOf } from "../../support/scripted-agent.ts";
import { until } from "../../support/until.ts";
import { createStore, openStore, relay } from "../../support/workerd.ts";

const ticket = (text: string, more: object = {}) => ({ receipt: [text], ...more });

describe("a job", () => {
  test("goes from queued to printed, though the object is evicted between every two steps", async () => {
    const { api, agent, evict } = await openStore({ counter: "paper_out" });
    await evict();
    const { status, body: job, headers } = await api.post("/jobs", ticket("Table 4", { reference: "#4" }));
    expect(status).toBe(201);
    expect(headers.get("location")).toMatch(new RegExp(`/jobs/${job.id}$`));
    expect(job).toMatchObject({ printer: "counter", state: "queued", waitingFor: "paper_out", attempts: 0 });
    expect(Date.parse(job.expiresAt) - Date.parse(job.createdAt)).toBeCloseTo(24 * 3600_000, -3);
    await evict();
    await agent.report("counter", "ready");
    const delivery = await agent.next();
    expect(textOf(delivery)).toContain("Table 4");
    await evict();
    expect((await api.get(`/jobs/${job.id}`)).body).toMatchObject({ state: "printing", waitingFor: null });
    await evict();
    await agent.finish(delivery);
    await evict();
    expect((await api.get(`/jobs/${job.id}`)).body).toMatchObject({
      state: "printed",
      attempts: 1,
      possibleDuplicate: false,
      reference: "#4",
      finishedAt: expect.any(String),
    });
    const events = (await api.get("/events")).body.data.map(({ type }: { type: string }) => type);
    expect(events.slice(0, 4)).toEqual(["job.printed", "job.printing", "printer.ready", "job.queued"]);
  });

  test("waits for the one before it, but not for another printer's", async () => {
    const { api, agent, evict } = await openStore({ counter: "ready", kitchen: "ready" });
    for (const [text, printer] of [["one"], ["two"], ["soup", "Kitchen"]])
      await api.post("/jobs", ticket(text, { printer }));
    await evict();
    await agent.catchUp();
    expect(agent.deliveries.map(({ printer }) => printer)).toEqual(["counter", "kitchen"]);
    expect(textOf(await agent.print())).toContain("one");
    expect(textOf(await agent.print())).toContain("soup");
    expect(textOf(await agent.print())).toContain("two");
  });

  test("expires while the printer is out of paper, and says why", async () => {
    const { api, agent, evict, pass } = await openStore({ counter: "paper_out" });
    const { body: job } = await api.post("/jobs", ticket("stale", { expiresIn: 300 }));
    await evict();
    await pass(301_000);
    await agent.report("counter", "ready");
    await agent.catchUp();
    expect(agent.deliveries).toEqual([]);
    expect((await api.get(`/jobs/${job.id}`)).body).toMatchObject({
      state: "expired",
      error: { code: "expired", message: expect.stringContaining("paper_out") },
    });
  });

  test("is refused when there is no printer to take it", async () => {
    const { api, addAgent } = await createStore();
    expect((await api.post("/jobs", ticket("early"))).body).toMatchObject({ status: 409, code: "no_printer" });
    await addAgent();
    expect((await api.post("/jobs", ticket("lost", { printer: "bar" }))).body).toMatchObject({
      status: 422,
      code: "unknown_printer",
      errors: [{ path: "printer", message: expect.stringContaining("counter") }],
    });
    expect((await api.get("/jobs")).body).toEqual({ data: [], next: null });
  });

  test("that cannot print is refused with its block's path, before it is queued", async () => {
    const { api } = await openStore();
    const refused = await api.post("/jobs", {
      receipt: ["a", { type: "barcode", format: "ean13", data: "4006381333930" }],
    });
    expect(refused.headers.get("content-type")).toBe("application/problem+json");
    expect(refused.body).toMatchObject({ status: 422, errors: [{ path: expect.stringMatching(/^receipt\[1\]/) }] });
    expect((await api.get("/jobs")).body.data).toEqual([]);
  });
});

describe("?wait", () => {
  test("answers as soon as the job is finished", async () => {
    const { api, agent } = await openStore();
    const created = api.post("/jobs?wait=30", ticket("now"));
    const delivery = await agent.next();
    const read = api.get(`/jobs/${delivery.id.split(".")[0]}?wait=30`);
    await agent.finish(delivery);
    expect([(await created).status, (await created).body.state]).toEqual([201, "printed"]);
    expect((await read).body.state).toBe("printed");
  });

  test("gives the job as it stands when the time is up", async () => {
    const { api } = await openStore({ counter: "cover_open" });
    expect((await api.post("/jobs?wait=0.05", ticket("later"))).body).toMatchObject({
      state: "queued",
      waitingFor: "cover_open",
    });
  });

  test("is at most 30 seconds, and a longer one stores nothing", async () => {
    const { api } = await openStore();
    expect((await api.post("/jobs?wait=31", ticket("x"))).body.errors).toEqual([
      { path: "wait", message: expect.stringContaining("30") },
    ]);
    expect((await api.get("/jobs")).body.data).toEqual([]);
  });
});

describe("Idempotency-Key", () => {
  const key = { "idempotency-key": "order-7" };

  test("gives the first job again after an eviction, and refuses another body", async () => {
    const { api, evict } = await openStore();
    const first = await api.post("/jobs", ticket("once", { copies: 2 }), key);
    await evict();
    const again = await api.post("/jobs", '{ "copies": 2, "receipt": [ "once" ] }', key);
    expect([first.status, again.status, again.body.id]).toEqual([201, 200, first.body.id]);
    expect((await api.post("/jobs", ticket("twice"), key)).body).toMatchObject({
      status: 422,
      code: "idempotency_mismatch",
    });
    expect((await api.get("/jobs")).body.data).toHaveLength(1);
  });

  test("makes one job of requests that arrive together, even while a font loads", async () => {
    const { api } = await openStore();
    const answers = await Promise.all(Array.from({ length: 8 }, () => api.post("/jobs", ticket("สวัสดี"), key)));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(7).fill(200), 201]);
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
  });
});

describe("the list of jobs", () => {
  test("pages from the newest, and filters by state, printer and reference", async () => {
    const { api, agent } = await openStore({ counter: "ready", kitchen: "paper_out" });
    for (let number = 1; number <= 5; number++) {
      const printer = number % 2 ? "kitchen" : "counter";
      await api.post("/jobs", ticket("x", { printer, reference: `#${number}` }));
      if (printer === "counter") await agent.print();
    }
    const references = async (query: string) => {
      const found: string[] = [];
      for (let cursor: string | null = ""; cursor !== null; ) {
        const { body } = await api.get(`/jobs?limit=2&cursor=${cursor}&${query}`);
        found.push(...body.data.map(({ reference }: { reference: string }) => reference));
        cursor = body.next;
      }
      return found.join(" ");
    };
    expect(await references("")).toBe("#5 #4 #3 #2 #1");
    expect(await references("state=queued")).toBe("#5 #3 #1");
    expect(await references("state=PRINTED&printer=counter")).toBe("#4 #2");
    expect(await references("reference=3")).toBe("#3");
  });
});

describe("an agent", () => {
  test("that falls silent is offline within 90 s, and the overview hears of it", async () => {
    const { id, api, agent, evict, pass } = await openStore();
    await evict();
    await pass(600_000);
    expect((await api.get("")).body.health).toBe("ok");
    agent.silentSince = Date.now();
    await evict();
    await pass(90_000);
    await until(() => agent.closed);
    const overview = (await relay.get("/v1/locations")).body.data.find(
      (location: { id: string }) => location.id === id,
    );
    expect(overview).toMatchObject({ health: "down", agentsOnline: 0, printers: [{ state: "agent_offline" }] });
  });
});
