// A route is described once. The front Worker, the object that runs it, OpenAPI and the access test all read that.
import type * as z from "zod";
import { check, readJson } from "../../shared/input/json.ts";
import type { Access, Caller } from "./access.ts";
import type { Answer } from "./answer.ts";
import { invalid } from "./problem.ts";

/** A request as the front Worker hands it on. An old object may get it from a new Worker, so fields are only added. */
export interface Call {
  /** As `routeName` gives it. */
  route: string;
  params: Record<string, string>;
  query: Record<string, string>;
  /** Lower-case names, without the key and the cookie. */
  headers: Record<string, string>;
  /** The relay's address as the client used it. */
  origin: string;
  /** Unparsed, since the front Worker has little CPU time. */
  bytes: Uint8Array;
  /** `null` on a public route. */
  caller: Caller | null;
  /** Random, and the same when the front Worker repeats a call that may have been carried out. */
  nonce: string;
  repeated: boolean;
}

export type Input<Body, Query> = Omit<Call, "query"> & { body: Body; query: Query };

export interface Route<Host = never, Body = unknown, Query = unknown, Result = Answer> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** With `:name` for parameters. */
  path: string;
  access: Access;
  summary: string;
  /** The JSON body. An empty body counts as `{}`. Without this the handler gets only `bytes`. */
  body?: z.ZodType<Body>;
  /** For a body that the handler reads itself: its media types. */
  upload?: string[];
  /** 1 MiB by default. */
  maxBytes?: number;
  query?: z.ZodType<Query>;
  /** By status: the JSON's schema, a media type, or `null` for no body. Problems go without saying. */
  answers: Record<number, z.ZodType | string | null>;
  /** Carrying it out twice is harmless, so a call that broke off is made again. Always so for GET, PUT and PATCH. */
  repeatable?: boolean;
  handle(host: Host, input: Input<Body, Query>): Result | Promise<Result>;
}

export function routeName({ method, path }: Pick<Route, "method" | "path">): string {
  return `${method} ${path}`;
}

/** Checks the call's query and body against the route's schemas, then runs the route. */
export async function runRoute<Host, Result>(
  route: Route<Host, unknown, unknown, Result>,
  host: Host,
  call: Call,
): Promise<Result | Answer> {
  const query = route.query && check(route.query, call.query);
  if (query && !query.ok) return invalid(query);
  let body: unknown;
  if (route.body) {
    const charset = /charset\s*=\s*"?([\w.:-]+)/i.exec(call.headers["content-type"] ?? "")?.[1];
    const read = call.bytes.length === 0 ? { ok: true as const, value: {} } : readJson(call.bytes, charset);
    if (!read.ok) return invalid(read, "invalid_json");
    const checked = check(route.body, read.value);
    if (!checked.ok) return invalid(checked);
    body = checked.value;
  }
  return route.handle(host, { ...call, body, query: query?.value });
}
