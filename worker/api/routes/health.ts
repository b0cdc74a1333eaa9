import * as z from "zod";
import { version } from "../../../package.json";
import { PROTOCOL_VERSION } from "../../../shared/protocol.ts";
import { json } from "../answer.ts";
import { type FrontRoute, frontRoute } from "../front.ts";

export const HEALTH_ROUTE: FrontRoute = frontRoute({
  method: "GET",
  path: "/health",
  access: "public",
  summary: "Say that the relay is up",
  answers: { 200: z.object({ status: z.literal("ok"), version: z.string(), protocol: z.int() }) },
  handle: () => json(200, { status: "ok", version, protocol: PROTOCOL_VERSION }),
});
