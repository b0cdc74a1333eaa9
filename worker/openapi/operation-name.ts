// Generated clients name their methods by these, so a name that has been released stays.
import type { Route } from "../api/route.ts";

type Named = Pick<Route, "method" | "path">;

const VERBS = { GET: "get", POST: "create", PUT: "set", PATCH: "update", DELETE: "delete" };

/** Where the path does not make a good name. */
const NAMES: Record<string, string> = {
  "POST /v1/pair": "pairAgent",
  "POST /v1/preview": "preview",
  "GET /v1/live": "watchLocations",
  "GET L/connect": "connectAgent",
  "POST L/preview": "previewAtLocation",
  "POST L/shops/:shop/webhook": "receiveShopDelivery",
};

const pascal = (word: string): string => word.replace(/(?:^|[-.])(\w)/g, (_, letter: string) => letter.toUpperCase());
const singular = (word: string): string => word.replace(/s$/, "");

/** As in `POST L/jobs`, where `L` stands for a location's path. */
export function shortName({ method, path }: Named): string {
  return `${method} ${path.replace("/v1/locations/:location", "L")}`;
}

/** The path from its own thing on: `jobs`, `:job`, `cancel`. */
export function segmentsOf({ path }: Named): string[] {
  return path.replace(/^\/(v1\/)?(locations\/:location\/)?/, "").split("/");
}

/** `listJobs`, `createJob`, `getJob`, `cancelJob`, `getJobPreviewPng`. */
export function operationName(route: Named, givesList: boolean): string {
  const named = NAMES[shortName(route)];
  if (named) return named;
  const [first = "", ...rest] = segmentsOf(route);
  const tail = rest
    .filter((segment) => !segment.startsWith(":"))
    .map(pascal)
    .join("");
  const thing = pascal(rest.length > 0 || route.method === "POST" ? singular(first) : first);
  if (route.method === "POST" && tail) return tail.charAt(0).toLowerCase() + tail.slice(1) + thing;
  return (givesList ? "list" : VERBS[route.method]) + thing + tail;
}
