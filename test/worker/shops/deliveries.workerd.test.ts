import { listDurableObjectIds } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterEach, describe, expect, test, vi } from "vitest";
import { DAY, HOUR, MINUTE } from "../../../shared/time.ts";
import { metered } from "../../support/meter.ts";
import { textOf } from "../../support/scripted-agent.ts";
import { connectShop, sign } from "../../support/shop-connection.ts";
import { gmt, shopifyOrder, wooLine, wooOrder, zoned } from "../../support/shop-payloads.ts";
import { rowsIn } from "../../support/stored-rows.ts";
import { createStore, jumpClock, openStore, relay } from "../../support/workerd.ts";

async function openShop(platform: "shopify" | "woocommerce", settings?: object) {
  const store = await openStore();
  const shop = await connectShop(store.api, platform, settings);
  /** Delivers to an object that has lost its memory, and gives the code of the 200. */
  async function outcome(...args: Parameters<typeof shop.deliver>) {
    await store.evict();
    const { status, body } = await shop.deliver(...args);
    expect(status).toBe(200);
    return body.code;
  }
  return { ...store, shop, outcome };
}

afterEach(() => vi.restoreAllMocks());

describe("Shopify", () => {
  test("creation, payment and their repeats print one ticket, also when they come at once", async () => {
    const store = await openShop("shopify");
    const body = shopifyOrder({ note: "ขอบคุณ" });
    const topics = ["orders/paid", "orders/create", "orders/create"];
    const replies = await Promise.all(topics.map((topic) => store.shop.deliver(body, { topic })));
    expect(replies.map((reply) => reply.body.code).sort()).toEqual(["accepted", "duplicate", "duplicate"]);
    expect(await store.outcome(body, { topic: "orders/paid" })).toBe("duplicate");
    expect(await rowsIn(store, "jobs")).toBe(1);
  });

  test("orders whose ids differ only past 2^53 both print", async () => {
    const { outcome } = await openShop("shopify");
    const withId = (id: string) => JSON.stringify(shopifyOrder()).replace("5001", id);
    expect([await outcome(withId("9007199254740992")), await outcome(withId("9007199254740993"))]).toEqual([
      "accepted",
      "accepted",
    ]);
  });

  test("a cancellation that overtakes its order leaves it unprinted, with no slip", async () => {
    const store = await openShop("shopify");
    expect(await store.outcome(shopifyOrder({ cancelled_at: zoned(1) }), { topic: "orders/cancelled" })).toBe(
      "canceled",
    );
    expect(await store.outcome(shopifyOrder())).toBe("already_canceled");
    expect(await rowsIn(store, "jobs")).toBe(0);
  });

  test("the order's state decides, whatever the topic says", async () => {
    const { outcome, agent } = await openShop("shopify");
    expect(await outcome(shopifyOrder(), { topic: "orders/cancelled" })).toBe("accepted");
    await agent.print();
    expect(await outcome(shopifyOrder({ cancelled_at: zoned(1) }), { topic: "orders/paid" })).toBe("canceled");
    expect(textOf(await agent.next())).toMatch(/CANCELLED.*#1001/s);
  });

  test("with paid only, an order prints when its payment comes", async () => {
    const { outcome } = await openShop("shopify", { paidOnly: true });
    expect(await outcome(shopifyOrder({ financial_status: "pending" }))).toBe("not_paid");
    expect(await outcome(shopifyOrder(), { topic: "orders/paid" })).toBe("accepted");
  });

  test("an invoice that is paid after its first ticket is forgotten prints as a possible repeat", async () => {
    const store = await openShop("shopify");
    const invoice = shopifyOrder({ financial_status: "pending" });
    await store.outcome(invoice);
    expect(textOf(await store.agent.print())).not.toContain("REPRINT");
    await store.agent.close();
    await store.pass(35 * DAY);
    await store.agent.connect();
    expect(await store.outcome(invoice, { topic: "orders/updated" })).toBe("too_old");
    await store.outcome({ ...invoice, financial_status: "paid", updated_at: zoned(0) }, { topic: "orders/paid" });
    expect(textOf(await store.agent.print())).toMatch(/REPRINT.*over 30 days old/s);
    expect((await store.api.get("/jobs")).body.data[0].possibleDuplicate).toBe(true);
  });

  test("deliveries are refused until the secret is pasted in, which clears the warning", async () => {
    const { api, shop, outcome } = await openShop("shopify", { secret: null });
    expect((await shop.deliver(shopifyOrder(), { secret: "theirs" })).status).toBe(401);
    expect(await shop.deliveries()).toMatchObject([{ code: "no_secret", level: "warning" }]);
    const { body } = await api.patch(`/shops/${shop.id}`, { secret: " theirs\n" });
    expect(body).toMatchObject({ hasSecret: true, lastDelivery: null });
    expect(JSON.stringify([body, (await api.get("/shops")).body])).not.toContain("theirs");
    expect(await outcome(shopifyOrder(), { secret: "theirs" })).toBe("accepted");
  });

  test("XML and other topics get 200, and the log says why nothing printed", async () => {
    const { shop, outcome } = await openShop("shopify");
    await outcome("<order><id>1</id></order>");
    await outcome(shopifyOrder(), { topic: "checkouts/create" });
    expect(await shop.deliveries()).toMatchObject([
      { code: "other_topic", topic: "checkouts/create", level: "ignored" },
      { code: "not_json", level: "warning", message: expect.stringContaining("JSON, not XML") },
    ]);
  });
});

describe("WooCommerce", () => {
  const at = (status: string, minutesAgo: number) => wooOrder({ status, date_modified_gmt: gmt(minutesAgo) });

  test("the secret is letters and digits, and the unsigned ping gets exactly 200", async () => {
    const { shop } = await openShop("woocommerce");
    expect(shop.secret).toMatch(/^[A-Za-z0-9]{32,}$/);
    expect((await shop.post("webhook_id=12", { "content-type": "application/x-www-form-urlencoded" })).status).toBe(
      200,
    );
  });

  test("a secret of the merchant's own is entity-decoded, as WordPress does before it signs", async () => {
    const { outcome } = await openShop("woocommerce", { secret: "fish&amp;chips" });
    expect(await outcome(wooOrder(), { secret: "fish&chips" })).toBe("accepted");
  });

  test("an order prints when it is first processing, and not again as it completes", async () => {
    const { outcome } = await openShop("woocommerce");
    const outcomes = [];
    for (const status of ["checkout-draft", "pending", "failed", "on-hold", "processing", "completed"]) {
      outcomes.push(await outcome(wooOrder({ status })));
    }
    expect(outcomes).toEqual(["unconfirmed", "unconfirmed", "unconfirmed", "on_hold", "accepted", "duplicate"]);
  });

  test("orders that share a delivery id all print, and so do two shops' orders that share an id", async () => {
    const store = await openShop("woocommerce");
    const headers = { "x-wc-webhook-delivery-id": "same" };
    for (const id of [1, 2]) await store.outcome(wooOrder({ id }), { headers });
    await (await connectShop(store.api, "woocommerce")).deliver(wooOrder({ id: 1 }), { headers });
    await store.api.post("/orders", { id: 1, items: [{ name: "Tea" }] });
    expect(await rowsIn(store, "jobs")).toBe(4);
  });

  test("an order that is reopened prints afresh, and late copies change nothing", async () => {
    const { outcome, agent } = await openShop("woocommerce");
    const [placed, canceled, reopened] = [at("processing", 3), at("cancelled", 2), at("processing", 1)];
    const outcomes = [];
    for (const body of [placed, canceled, placed, reopened, canceled]) outcomes.push(await outcome(body));
    expect(outcomes).toEqual(["accepted", "canceled", "already_canceled", "accepted", "outdated"]);
    const papers = [await agent.print(), await agent.print(), await agent.print()];
    expect(papers.map((paper) => /CANCELLED|Falafel/.exec(textOf(paper))?.[0])).toEqual([
      "Falafel",
      "CANCELLED",
      "Falafel",
    ]);
  });

  test("a cancellation that arrives after its reopening does not stop the order", async () => {
    const { outcome } = await openShop("woocommerce");
    await outcome(at("processing", 3));
    await outcome(at("processing", 1));
    expect(await outcome(at("cancelled", 2))).toBe("outdated");
  });

  test("an order canceled through the API stays canceled when the shop edits it", async () => {
    const { api, shop, outcome } = await openShop("woocommerce");
    await outcome(at("processing", 3));
    expect((await api.post(`/orders/801/cancel?shop=${shop.id}`)).body.state).toBe("canceled");
    expect(await outcome(at("completed", 0))).toBe("already_canceled");
  });

  test("an old order is skipped until the age limit is lifted", async () => {
    const { api, shop, outcome } = await openShop("woocommerce");
    const old = wooOrder({ date_created_gmt: gmt(73 * 60), date_paid_gmt: gmt(73 * 60) });
    expect(await outcome(old)).toBe("too_old");
    await api.patch(`/shops/${shop.id}`, { maxAgeHours: null });
    expect(await outcome(old)).toBe("accepted");
  });

  test("a body that is no order gets 200 and a warning, and reaches no log", async () => {
    const { shop, outcome } = await openShop("woocommerce");
    const logs = (["log", "warn", "error"] as const).map((level) => vi.spyOn(console, level));
    const deep = `${"[".repeat(100_000)}${"]".repeat(100_000)}`;
    for (const body of [{ id: 801 }, { code: "woocommerce_rest_cannot_view" }, '{"name": "Alex', deep, ""])
      await outcome(body);
    expect(await shop.deliveries()).toMatchObject(Array(5).fill({ level: "warning" }));
    expect(logs.flatMap((log) => log.mock.calls)).toEqual([]);
  });

  test("an order with over 500 lines prints those that fit, and says so", async () => {
    const { shop, agent } = await openShop("woocommerce");
    const { body } = await shop.deliver(wooOrder({ line_items: Array(501).fill(wooLine("Tea", "1.00")) }));
    expect(body).toMatchObject({ code: "accepted", level: "warning" });
    expect(textOf(await agent.next())).toContain("too long");
  });
});

describe("the URL that takes no key", () => {
  test("a printer that is offline, or no printer at all, is still a 200", async () => {
    const store = await createStore();
    const shop = await connectShop(store.api, "woocommerce");
    expect(await shop.deliver(wooOrder())).toMatchObject({ status: 200, body: { code: "waiting" } });
    await (await store.addAgent()).close();
    expect(await shop.deliver(wooOrder({ id: 802 }))).toMatchObject({ status: 200, body: { code: "accepted" } });
  });

  test("a signature that is missing, malformed, another secret's or another body's prints nothing", async () => {
    const store = await openShop("woocommerce");
    const body = JSON.stringify(wooOrder());
    const right = await sign(body, store.shop.secret);
    for (const signature of [
      "",
      "?",
      right.slice(0, 20),
      await sign(body, "other"),
      await sign(`${body} `, store.shop.secret),
    ]) {
      const reply = await store.shop.post(body, { "x-wc-webhook-signature": signature });
      expect(reply).toMatchObject({ status: 401, body: { code: "invalid_signature" } });
    }
    expect(await rowsIn(store, "orders")).toBe(0);
  });

  test("unsigned requests write two rows an hour, and push no delivery out of the log", async () => {
    const store = await openShop("woocommerce");
    await store.outcome(wooOrder());
    await store.agent.print();
    await store.agent.close();
    await store.pass(HOUR);
    const { written } = await metered(store, async () => {
      for (let minute = 0; minute < 55; minute++) {
        await Promise.all([store.shop.post(`webhook_id=${minute}`), store.shop.post(`{"id": ${minute}}`)]);
        jumpClock(MINUTE);
      }
    });
    expect(written).toBe(2);
    expect((await store.shop.deliveries()).map(({ code }) => code).sort()).toEqual([
      "accepted",
      "bad_signature",
      "ping",
    ]);
  });

  test("an unknown location or shop, or a deleted shop, is a 404 that stores nothing", async () => {
    const store = await createStore();
    const shop = await connectShop(store.api, "woocommerce");
    await store.api.delete(`/shops/${shop.id}`);
    const objects = (await listDurableObjectIds(env.LOCATION)).length;
    const { written } = await metered(store, async () => {
      expect((await shop.deliver(wooOrder())).status).toBe(404);
      for (const location of ["nowhere", store.id]) {
        expect((await relay.as(null).post(`/v1/locations/${location}/shops/x/webhook`, "webhook_id=1")).status).toBe(
          404,
        );
      }
    });
    expect([written, (await listDurableObjectIds(env.LOCATION)).length]).toEqual([0, objects]);
  });

  test("a body of 2 MiB prints, and a byte more is a 413 that names the limit", async () => {
    const { shop, outcome } = await openShop("woocommerce");
    const body = JSON.stringify(wooOrder()).padEnd(2 * 1024 * 1024);
    expect(await shop.deliver(`${body} `)).toMatchObject({
      status: 413,
      body: { detail: expect.stringContaining("2 MiB") },
    });
    expect(await outcome(body)).toBe("accepted");
  });

  test("the log keeps the last 50 deliveries", async () => {
    const { shop } = await openShop("woocommerce");
    for (let number = 1; number <= 52; number++) await shop.deliver(wooOrder({ number, status: "pending" }));
    const log = await shop.deliveries();
    expect([log.length, log[0].order, log[0].message]).toEqual([50, "52", expect.stringContaining('"pending"')]);
  });
});
