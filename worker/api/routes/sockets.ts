import { connectPath } from "../../../shared/protocol.ts";
import { directoryOf, locationOf } from "../../env.ts";
import { sha256 } from "../../secrets.ts";
import { bearerToken } from "../authenticate.ts";
import { readCookie } from "../cookie.ts";
import { type FrontRoute, frontRoute } from "../front.ts";
import { locationExists } from "../known-locations.ts";
import { problem } from "../problem.ts";

const isUpgrade = (request: Request): boolean => request.headers.get("upgrade")?.toLowerCase() === "websocket";

export const SOCKET_ROUTES: FrontRoute[] = [
  frontRoute({
    method: "GET",
    path: connectPath(":location"),
    access: "public",
    summary: "An agent's WebSocket, opened with the token that pairing gave it",
    answers: { 101: null },
    async handle({ env, request }, { params: { location = "" } }) {
      const token = bearerToken(request);
      if (!token || !(await locationExists(env, location))) {
        return problem("unauthorized", "This agent is not paired with the location. Pair it again.");
      }
      if (!isUpgrade(request))
        return problem("upgrade_required", "Connect with a WebSocket. A proxy in between must pass it on.");
      return locationOf(env, location).fetch(request.url, { headers: { upgrade: "websocket", authorization: token } });
    },
  }),

  frontRoute({
    method: "GET",
    path: "/v1/live",
    access: "key",
    summary: "A WebSocket that sends every location's health, then each change to it",
    answers: { 101: null },
    async handle({ env, request }, { origin }) {
      if (!isUpgrade(request))
        return problem("upgrade_required", "Connect with a WebSocket. A proxy in between must pass it on.");
      const credential = await sha256(bearerToken(request) ?? readCookie(request, origin) ?? "");
      const headers = { upgrade: "websocket", "x-credential": credential };
      return directoryOf(env).fetch(request.url, { headers });
    },
  }),
];
