import type { LoadAsset } from "../shared/assets.ts";
import type { Directory } from "./directory/directory.ts";
import type { Location } from "./location/location.ts";

/** The bindings of `wrangler.toml`, and the operator's secrets. */
export interface Env {
  LOCATION: DurableObjectNamespace<Location>;
  DIRECTORY: DurableObjectNamespace<Directory>;
  ASSETS: Fetcher;
  TILLWIRE_ADMIN_TOKEN?: string;
  TILLWIRE_ALLOW_PRIVATE_WEBHOOKS?: string;
}

export function directoryOf(env: Env): DurableObjectStub<Directory> {
  return env.DIRECTORY.getByName("directory");
}

export function locationOf(env: Env, id: string): DurableObjectStub<Location> {
  return env.LOCATION.getByName(id);
}

export function fetchAsset(env: Env, path: string, init?: RequestInit): Promise<Response> {
  return env.ASSETS.fetch(`https://assets.invalid/${path}`, init);
}

export function assetLoader(env: Env): LoadAsset {
  return async (path) => {
    const response = await fetchAsset(env, path);
    if (!response.ok) throw new Error(`The asset ${path} gave ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  };
}
