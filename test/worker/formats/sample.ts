// Makes the sample of a stored format: a relay with something in every table, and what its API said of it.
import { runInDurableObject } from "cloudflare:test";
import type { Pairing } from "../../../shared/protocol.ts";
import type { Json } from "../../support/api.ts";
import { connectShop } from "../../support/shop-connection.ts";
import { dump } from "../../support/stored-rows.ts";
import { createStore, directory, jumpClock, openStore, relay } from "../../support/workerd.ts";
import { listen } from "../webhooks/receiver.ts";

/** Far ahead, so that the sample's jobs never expire. */
export const SAMPLE_TIME = Date.UTC(2100, 0, 1);
const LOGO = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==";

export interface Sample {
  store: string;
  /** A location with an order and no printer. */
  newStore: string;
  secrets: { key: string; cookie: string; code: string; pairing: Pairing; shop: { id: string; secret: string } };
  /** By path. */
  answers: Record<string, Json>;
  directory: string[];
  locations: Record<string, string[]>;
}

export async function makeSample(): Promise<Sample> {
  jumpClock(SAMPLE_TIME - Date.now());
  const [store, newStore] = [await openStore({ counter: "ready", kitchen: "paper_out" }), await createStore()];
  const { api, agent } = store;
  await listen({ events: ["printer.*"] });
  await api.patch("", { name: "Café Müller", timezone: "Europe/Berlin", locale: "de-DE" });
  await api.patch("/printers/kitchen", { profile: "code-soft-58", overrides: { upsideDown: true } });
  await api.put("/logo", { data: LOGO });
  await api.patch("/templates", { footer: "Bis bald" });
  await api.put("/routes", { routes: [{ template: "kitchen", printer: "kitchen" }] });
  const shop = await connectShop(api, "woocommerce");
  await shop.deliver({ id: 7, status: "pending", line_items: [{ name: "Tea", quantity: 1 }] });

  await api.post("/jobs", { receipt: ["Printed"], reference: "#1" }, { "idempotency-key": "first" });
  await agent.print();
  await api.post("/jobs", { raw: btoa("Uncertain\n") });
  await agent.finish(await agent.next(), "uncertain");
  await api.post("/jobs", { receipt: ["In hand"] });
  await api.post("/orders", { id: "1001", items: [{ name: "Soup" }] });
  await newStore.api.post("/orders", { id: "1002", items: [{ name: "Bread" }] });
  await agent.close();
  await store.pass(10_000);

  const { key } = (await relay.post("/v1/keys", { name: "Shop", role: "print", locations: [store.id] })).body;
  const cookie = (await relay.as(key).post("/v1/session")).headers.get("set-cookie")?.split(";")[0] ?? "";
  const { code } = (await api.post("/pairing-codes")).body;
  const own = ["", "/printers", "/agents", "/jobs", "/events", "/orders/1001", "/templates", "/routes", "/shops"];
  const paths = [...own, `/shops/${shop.id}/deliveries`].map((path) => `/v1/locations/${store.id}${path}`);
  const answers: Sample["answers"] = {};
  for (const path of [...paths, "/v1/locations", "/v1/keys", "/v1/webhooks"])
    answers[path] = (await relay.get(path)).body;
  return {
    store: store.id,
    newStore: newStore.id,
    secrets: { key, cookie, code, pairing: agent.pairing, shop: { id: shop.id, secret: shop.secret } },
    answers,
    directory: await runInDurableObject(directory(), (_, state) => dump(state)),
    locations: { [store.id]: await store.inside(dump), [newStore.id]: await newStore.inside(dump) },
  };
}
