export const ROLES = ["print", "view", "admin"] as const;
export type Role = (typeof ROLES)[number];

/** Whoever made a request: the holder of an API key, or of the admin token. */
export interface Caller {
  /** The key's id; `null` for the admin token. */
  key: string | null;
  name: string;
  role: Role;
  /** `null` for every location. */
  locations: string[] | null;
}

export const ADMIN_TOKEN_HOLDER: Caller = { key: null, name: "Admin token", role: "admin", locations: null };

/**
 * Who may use a route. `key` is any role; `print` and `view` are that role or admin;
 * `owner` is an admin that is not limited to some locations.
 */
export type Access = "public" | "key" | "print" | "view" | "admin" | "owner";

export function hasAccess({ role, locations }: Caller, access: Access): boolean {
  if (access === "owner") return role === "admin" && locations === null;
  return access === "public" || access === "key" || role === "admin" || role === access;
}

export function sees({ locations }: Pick<Caller, "locations">, location: string): boolean {
  return locations === null || locations.includes(location);
}

/** Whether all that `locations` reaches is within the caller's own reach. */
export function covers(caller: Caller, locations: string[] | null): boolean {
  return locations === null ? caller.locations === null : locations.every((location) => sees(caller, location));
}
