import type { Client } from "./api.ts";

const HEADERS = {
  shopify: { signature: "x-shopify-hmac-sha256", topic: "x-shopify-topic", usual: "orders/create" },
  woocommerce: { signature: "x-wc-webhook-signature", topic: "x-wc-webhook-topic", usual: "order.updated" },
};

export async function sign(body: Uint8Array | string, secret: string) {
  const bytes = (text: Uint8Array | string) => (typeof text === "string" ? new TextEncoder().encode(text) : text);
  const key = await crypto.subtle.importKey("raw", bytes(secret), { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.sign("HMAC", key, bytes(body)))));
}

/** Connects a shop to the location that `api` is at, and then posts to it as the platform would. */
export async function connectShop(api: Client, platform: keyof typeof HEADERS, settings: object = {}) {
  const given = platform === "shopify" ? { secret: "0f3a-shopify-secret" } : {};
  const { body: shop } = await api.post("/shops", { platform, ...given, ...settings });
  const names = HEADERS[platform];
  const post = (body: Uint8Array | string, headers?: Record<string, string>) =>
    api.as(null).post(`/shops/${shop.id}/webhook`, body, headers);
  return {
    ...shop,
    post,
    async deliver(payload: unknown, { topic = names.usual, secret = shop.secret, headers = {} } = {}) {
      const body = typeof payload === "string" || payload instanceof Uint8Array ? payload : JSON.stringify(payload);
      return post(body, { [names.signature]: await sign(body, secret), [names.topic]: topic, ...headers });
    },
    deliveries: async () => (await api.get(`/shops/${shop.id}/deliveries`)).body.data,
  };
}
