import * as z from "zod";
import { installLines } from "../../../shared/install-line.ts";
import { PAIR_PATH, Pairing, PairRequest } from "../../../shared/protocol.ts";
import { type DirectoryRoute, directoryRoute } from "../../directory/registry.ts";
import { locationOf } from "../../env.ts";
import { iso, json } from "../answer.ts";
import { notFound, problem } from "../problem.ts";
import { PairingCodeView } from "../schemas.ts";

export const PAIRING_ROUTES: DirectoryRoute[] = [
  directoryRoute({
    method: "POST",
    path: "/v1/locations/:location/pairing-codes",
    access: "admin",
    summary: "Make a code that pairs one agent, within 15 minutes",
    answers: { 201: PairingCodeView },
    repeatable: true,
    async handle({ locations, pairingCodes }, { params: { location = "" }, origin }) {
      if (!locations.has(location)) return notFound("location", location);
      const { code, expiresAt } = await pairingCodes.create(location);
      return json(201, { code, expiresAt: iso(expiresAt), install: installLines(origin, code) });
    },
  }),

  directoryRoute({
    method: "POST",
    path: PAIR_PATH,
    access: "public",
    summary: "Exchange a pairing code for an agent's token",
    body: z.object(PairRequest.shape),
    maxBytes: 4096,
    answers: { 201: z.object(Pairing.shape) },
    async handle({ env, pairingCodes }, { body, headers }) {
      const location = await pairingCodes.redeem(body.code, headers["cf-connecting-ip"] ?? "");
      if (location === false)
        return problem("too_many_tries", "Too many wrong pairing codes were tried. Wait a minute, then try again.");
      const pairing = location && (await locationOf(env, location).pair(body.name));
      if (pairing) return json(201, pairing);
      return problem(
        "invalid_pairing_code",
        "That pairing code is wrong, was used already, or is older than 15 minutes. Make a new one in the dashboard.",
      );
    },
  }),
];
