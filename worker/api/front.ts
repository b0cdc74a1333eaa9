import type { Env } from "../env.ts";
import type { Answer } from "./answer.ts";
import type { Route } from "./route.ts";

export interface Front {
  env: Env;
  request: Request;
}

export type FrontRoute = Route<Front, unknown, unknown, Answer | Response>;

/** Declares a route that the front Worker answers itself, within 10 ms of CPU time. */
export function frontRoute<Body, Query>(route: Route<Front, Body, Query, Answer | Response>): FrontRoute {
  return route;
}
