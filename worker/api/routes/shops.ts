import { type LocationRoute, locationRoute, type Site } from "../../location/site.ts";
import { randomText } from "../../secrets.ts";
import { type Connection, withChanges } from "../../shops/connection.ts";
import { takeDelivery } from "../../shops/delivery.ts";
import { isRefusal, showDelivery, withEntry } from "../../shops/delivery-log.ts";
import { CreatedShop, DEFAULT_SHOP_SETTINGS, Delivery, NewShop, Shop, ShopChanges } from "../../shops/shop.ts";
import { type Answer, iso, json, listed, noContent } from "../answer.ts";
import { notFound, problem } from "../problem.ts";
import { MIB } from "../request-body.ts";
import { ListOf } from "../schemas.ts";

const MAX_SHOPS = 20;

function shopView({ queue }: Site, origin: string, shop: Connection): Shop {
  const { id, platform, log } = shop;
  return {
    id,
    platform,
    url: `${origin}/v1/locations/${queue.details.id}/shops/${id}/webhook`,
    hasSecret: shop.secret !== null,
    ...shop.settings,
    createdAt: iso(shop.createdAt),
    lastDelivery: log[0] ? showDelivery(log[0]) : null,
  };
}

function withShop<T>({ shops }: Site, id: string | undefined, work: (shop: Connection) => T): T | Answer {
  const shop = shops.get(id);
  return shop ? work(shop) : notFound("shop", id);
}

export const SHOP_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "POST",
    path: "/shops",
    access: "admin",
    summary: "Connect a Shopify or WooCommerce shop",
    body: NewShop,
    answers: { 201: CreatedShop },
    handle(site, { body: { platform, ...changes }, origin }) {
      if (site.shops.all().length >= MAX_SHOPS) {
        return problem("limit_reached", `A location can have ${MAX_SHOPS} shops.`);
      }
      // Shopify makes its own secret. WooCommerce would decode entities in ours, so it is only letters and digits.
      const secret = platform === "shopify" ? null : randomText(40);
      const id = `shop_${randomText(20)}`;
      const blank = { id, platform, secret, settings: DEFAULT_SHOP_SETTINGS, createdAt: site.now(), log: [] };
      const shop = site.shops.put(withChanges(blank, changes));
      return json(201, { ...shopView(site, origin, shop), secret: shop.secret });
    },
  }),

  locationRoute({
    method: "GET",
    path: "/shops",
    access: "view",
    summary: "List the connected shops",
    answers: { 200: ListOf(Shop) },
    handle(site, { origin }) {
      const shops = site.shops.all().sort((a, b) => a.createdAt - b.createdAt);
      return listed(shops.map((shop) => shopView(site, origin, shop)));
    },
  }),

  locationRoute({
    method: "GET",
    path: "/shops/:shop",
    access: "view",
    summary: "Read a shop's connection",
    answers: { 200: Shop },
    handle: (site, { params, origin }) =>
      withShop(site, params.shop, (shop) => json(200, shopView(site, origin, shop))),
  }),

  locationRoute({
    method: "PATCH",
    path: "/shops/:shop",
    access: "admin",
    summary: "Change a shop's secret or settings",
    body: ShopChanges,
    answers: { 200: Shop },
    handle: (site, { params, body, origin }) =>
      withShop(site, params.shop, (shop) => json(200, shopView(site, origin, site.shops.put(withChanges(shop, body))))),
  }),

  locationRoute({
    method: "DELETE",
    path: "/shops/:shop",
    access: "admin",
    summary: "Disconnect a shop. Orders that it already sent still print",
    answers: { 204: null },
    handle: (site, { params }) =>
      withShop(site, params.shop, ({ id }) => {
        site.shops.delete(id);
        return noContent();
      }),
  }),

  locationRoute({
    method: "GET",
    path: "/shops/:shop/deliveries",
    access: "view",
    summary: "List a shop's last deliveries, newest first, with why each did or did not print",
    answers: { 200: ListOf(Delivery) },
    handle: (site, { params }) => withShop(site, params.shop, ({ log }) => listed(log.map(showDelivery))),
  }),

  locationRoute({
    method: "POST",
    path: "/shops/:shop/webhook",
    access: "public",
    summary: "Where a shop posts its orders. It takes the shop's signature in place of a key",
    upload: ["application/json"],
    maxBytes: 2 * MIB,
    answers: { 200: Delivery },
    repeatable: true,
    handle: (site, request) =>
      withShop(site, request.params.shop, async (shop) => {
        const entry = { ...(await takeDelivery(site.orders, shop, request)), at: site.now() };
        const log = site.shops.get(shop.id)?.log;
        if (log) site.shops.update(shop.id, { log: withEntry(log, entry) });
        const delivery = showDelivery(entry);
        return isRefusal(entry) ? problem("invalid_signature", delivery.message) : json(200, delivery);
      }),
  }),
];
