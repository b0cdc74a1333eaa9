import * as z from "zod";
import { choice, optional, text } from "../../../shared/input/fields.ts";
import { refuse } from "../../../shared/refusal.ts";
import { type DirectoryRoute, directoryRoute, type Registry } from "../../directory/registry.ts";
import {
  EVENT_PATTERNS,
  type EventPattern,
  FORMATS,
  type Format,
  WebhookTestView,
  WebhookView,
} from "../../webhooks/schemas.ts";
import { refusalOfTarget } from "../../webhooks/target.ts";
import { MAX_WEBHOOKS, type Webhook } from "../../webhooks/webhook-list.ts";
import { covers } from "../access.ts";
import { type Answer, json, listed, noContent } from "../answer.ts";
import { invalid, notFound, problem, refuseUnknownLocation } from "../problem.ts";
import type { Call } from "../route.ts";
import { ListOf, Slug } from "../schemas.ts";

/** A chat that tells of every ticket is soon muted. */
const CHAT_EVENTS: EventPattern[] = ["printer.*", "job.uncertain", "job.failed", "job.expired"];

const WebhookBody = z.strictObject({
  url: text(2000).describe("Where events are posted"),
  events: optional(
    z.array(choice(EVENT_PATTERNS)).min(1, "Name at least one event, or leave the field out").max(100),
  ).describe("By default all, or for a chat those of printers and of jobs that went wrong"),
  locations: optional(
    z.array(Slug).min(1, "Name at least one location, or leave the field out for all").max(1000),
  ).describe("By default all that the key reaches"),
  format: optional(choice(FORMATS)).describe(
    "`slack` and `discord` send a plain sentence, and are the default for those services' addresses",
  ),
});

function formatOf({ hostname, pathname }: URL): Format {
  if (hostname === "hooks.slack.com") return "slack";
  if (!/(^|\.)discord(app)?\.com$/.test(hostname)) return "standard";
  return pathname.endsWith("/slack") ? "slack" : "discord";
}

async function withWebhook(
  { webhooks }: Registry,
  { caller, params }: Pick<Call, "caller" | "params">,
  work: (webhook: Webhook) => Promise<Answer>,
): Promise<Answer> {
  const webhook = webhooks.get(params.webhook);
  return webhook && caller && covers(caller, webhook.locations) ? work(webhook) : notFound("webhook", params.webhook);
}

export const WEBHOOK_ROUTES: DirectoryRoute[] = [
  directoryRoute({
    method: "POST",
    path: "/v1/webhooks",
    access: "admin",
    summary: "Create a webhook; its secret is shown only this once",
    body: WebhookBody,
    answers: { 201: WebhookView.extend({ secret: z.string() }) },
    async handle({ env, webhooks, locations: known }, { caller, body }) {
      const locations = body.locations ? [...new Set(body.locations)] : (caller?.locations ?? null);
      if (!caller || !covers(caller, locations))
        return problem("forbidden", `This key is limited to: ${caller?.locations?.join(", ")}.`);
      const unknown = refuseUnknownLocation(known, body.locations);
      if (unknown) return unknown;
      const refusal = refusalOfTarget(body.url, env);
      if (refusal) return invalid(refuse("url", refusal));
      if (!webhooks.hasRoom(locations)) {
        const scope = locations ? "that name one location" : "for all locations";
        return problem("limit_reached", `The limit is ${MAX_WEBHOOKS} webhooks ${scope}. Delete one first.`);
      }
      const url = new URL(body.url);
      const format = body.format ?? formatOf(url);
      const events = [...new Set<EventPattern>(body.events ?? (format === "standard" ? ["*"] : CHAT_EVENTS))];
      const webhook = await webhooks.create({ url: url.href, format, events }, locations, caller.key);
      return json(201, { ...webhooks.view(webhook), secret: webhook.endpoint.secret });
    },
  }),

  directoryRoute({
    method: "GET",
    path: "/v1/webhooks",
    access: "admin",
    summary: "List webhooks, and whether each is failing",
    answers: { 200: ListOf(WebhookView) },
    handle({ webhooks }, { caller }) {
      const own = webhooks.all().filter(({ locations }) => caller && covers(caller, locations));
      return listed(own.map((webhook) => webhooks.view(webhook)));
    },
  }),

  directoryRoute({
    method: "DELETE",
    path: "/v1/webhooks/:webhook",
    access: "admin",
    summary: "Delete a webhook, and the events that still wait for it",
    answers: { 204: null },
    handle: (registry, call) =>
      withWebhook(registry, call, async (webhook) => {
        await registry.webhooks.delete(webhook);
        return noContent();
      }),
  }),

  directoryRoute({
    method: "POST",
    path: "/v1/webhooks/:webhook/test",
    access: "admin",
    summary: "Send a test event now; if it gets through, a failing or disabled webhook is served again",
    answers: { 200: WebhookTestView },
    handle: (registry, call) =>
      withWebhook(registry, call, async (webhook) =>
        json(200, await registry.webhooks.test(webhook, call.caller?.key ?? null)),
      ),
  }),
];
