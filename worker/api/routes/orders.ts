import { optional, text } from "../../../shared/input/fields.ts";
import { readJson } from "../../../shared/input/json.ts";
import { type LocationRoute, locationRoute, type Site } from "../../location/site.ts";
import { idempotencyOf, refuseObstacle, WaitQuery } from "../../location/submit.ts";
import { jobView } from "../../location/views.ts";
import { cancelOrder } from "../../orders/cancellation.ts";
import { nearMisses } from "../../orders/near-misses.ts";
import { Order } from "../../orders/order.ts";
import type { OrderRecord } from "../../orders/order-table.ts";
import { fullPrinter } from "../../orders/tickets.ts";
import { withTotal } from "../../orders/totals.ts";
import { OrderView } from "../../orders/views.ts";
import { sha256 } from "../../secrets.ts";
import { type Answer, iso, json } from "../answer.ts";
import { notFound, problem } from "../problem.ts";

const OrderQuery = WaitQuery.extend({
  shop: optional(text(100)).describe("The id of the shop that sent it, for an order that did not come through the API"),
});

const WAITING = "No printer can take the order yet. It is kept for 7 days, and prints once one can.";
const CHANGED = "An order with this id came before, with other content. Nothing more was printed.";

async function answer(site: Site, status: number, record: OrderRecord, wait: number | undefined): Promise<Answer> {
  const { queue, waits } = site;
  const views = (ids: string[]) =>
    Promise.all(
      ids
        .flatMap((id) => queue.jobs.find(id) ?? [])
        .map(async (job) => jobView(queue, await waits.finished(job, wait))),
    );
  const [jobs, slips] = await Promise.all([views(record.jobs), views(record.slips)]);
  const { id, number, state } = record;
  const warnings = state === "waiting" ? [WAITING, ...record.warnings] : record.warnings;
  return json(status, {
    id,
    number,
    state,
    jobs,
    slips,
    warnings,
    receivedAt: iso(record.receivedAt),
  } satisfies OrderView);
}

/** A program can be told to try again later. A shop may never do so, and its order waits instead. */
function refuseFullQueue(site: Site, order: Order): Answer | undefined {
  const printer = fullPrinter(site.queue, order);
  return printer === undefined ? undefined : refuseObstacle(site, printer, Infinity);
}

export const ORDER_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "POST",
    path: "/orders",
    access: "print",
    summary: "Print an order on the location's routes, once",
    body: Order,
    query: WaitQuery,
    answers: { 201: OrderView, 200: OrderView },
    repeatable: true,
    async handle(site, input) {
      const { body: order, query } = input;
      const idempotency = await idempotencyOf(input);
      if ("status" in idempotency) return idempotency;
      const { idempotencyKey } = idempotency;
      const origin = { idempotencyKey, fingerprint: (await sha256(JSON.stringify(order))).slice(0, 32) };
      const refusal = !site.orders.known(order.id, origin) && refuseFullQueue(site, order);
      if (refusal) return refusal;

      const { isNew, record } = await site.orders.receive({ order: withTotal(order) }, origin);
      const changed = record.fingerprint !== origin.fingerprint;
      if (changed && idempotencyKey && record.idempotencyKey === idempotencyKey) {
        const detail = `This Idempotency-Key made order "${record.id}" from another request. Use a new key.`;
        return problem("idempotency_mismatch", detail);
      }
      const asSent = readJson(input.bytes);
      const warnings = [
        ...record.warnings,
        ...(changed ? [CHANGED] : []),
        ...(asSent.ok ? nearMisses(asSent.value as Order) : []),
      ];
      return answer(site, isNew ? 201 : 200, { ...record, warnings }, query.wait);
    },
  }),

  locationRoute({
    method: "GET",
    path: "/orders/:order",
    access: "key",
    summary: "Read what became of an order",
    query: OrderQuery,
    answers: { 200: OrderView },
    handle(site, { params: { order: id = "" }, query }) {
      const record = site.orders.table.find({ shop: query.shop, id });
      return record ? answer(site, 200, record, query.wait) : notFound("order", id);
    },
  }),

  locationRoute({
    method: "POST",
    path: "/orders/:order/cancel",
    access: "print",
    summary: "Cancel an order's queued jobs, and print a CANCELLED slip where a ticket went out",
    query: OrderQuery,
    answers: { 200: OrderView },
    repeatable: true,
    async handle(site, { params: { order: id = "" }, query }) {
      const found = site.orders.table.find({ shop: query.shop, id });
      if (!found) return notFound("order", id);
      // With a revision that no edit in the shop can pass, so that none of them reopens it.
      const { record } = await cancelOrder(site.orders, { ...found, revision: Number.MAX_SAFE_INTEGER });
      return answer(site, 200, record, query.wait);
    },
  }),
];
