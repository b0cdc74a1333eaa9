import { SLUG } from "../../shared/protocol.ts";
import { directoryOf, type Env } from "../env.ts";
import { withRetries } from "./retry.ts";

/** Never emptied: a location that has been deleted since answers 404 by itself. */
const known = new Set<string>();

/** Asked before any call to a Location, since calling one that does not exist would create it. */
export async function locationExists(env: Env, id: string): Promise<boolean> {
  if (known.has(id)) return true;
  const exists = SLUG.test(id) && (await withRetries(() => directoryOf(env).hasLocation(id)));
  if (exists) known.add(id);
  return exists;
}
