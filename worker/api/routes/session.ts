import { directoryOf } from "../../env.ts";
import { sha256 } from "../../secrets.ts";
import { json, noContent } from "../answer.ts";
import { forgetCredential } from "../authenticate.ts";
import { readCookie, sessionCookie } from "../cookie.ts";
import { type FrontRoute, frontRoute } from "../front.ts";
import { problem } from "../problem.ts";
import { SessionView } from "../schemas.ts";

export const SESSION_ROUTES: FrontRoute[] = [
  frontRoute({
    method: "POST",
    path: "/v1/session",
    access: "key",
    summary: "Sign a browser in: exchange the admin token or a key for a cookie",
    answers: { 201: SessionView },
    async handle({ env, request }, { caller, origin }) {
      // A cookie must not renew itself for ever.
      if (!caller || !request.headers.has("authorization"))
        return problem("unauthorized", "Send the admin token or a key.");
      const { token, seconds } = await directoryOf(env).signIn(caller.key);
      const answer = json(201, caller);
      return { ...answer, headers: { ...answer.headers, "set-cookie": sessionCookie(origin, token, seconds) } };
    },
  }),

  frontRoute({
    method: "GET",
    path: "/v1/session",
    access: "key",
    summary: "Say who the caller is",
    answers: { 200: SessionView },
    handle: (_, { caller }) => json(200, caller),
  }),

  frontRoute({
    method: "DELETE",
    path: "/v1/session",
    access: "key",
    summary: "Sign a browser out",
    answers: { 204: null },
    async handle({ env, request }, { origin }) {
      const hash = await sha256(readCookie(request, origin) ?? "");
      await directoryOf(env).signOut(hash);
      forgetCredential(hash);
      return { ...noContent(), headers: { "set-cookie": sessionCookie(origin, "", 0) } };
    },
  }),
];
