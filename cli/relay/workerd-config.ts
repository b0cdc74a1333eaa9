// Turns wrangler.toml into workerd's own configuration, so that bindings and dates have one source.
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { packagePath } from "../assets.ts";

interface WranglerConfig {
  name: string;
  compatibility_date: string;
  compatibility_flags?: string[];
  assets: { binding: string };
  durable_objects: { bindings: { name: string; class_name: string }[] };
}

/** What the Worker reads from the environment. On Cloudflare these are secrets or variables. */
const VARIABLES = ["TILLWIRE_ADMIN_TOKEN", "TILLWIRE_ALLOW_PRIVATE_WEBHOOKS"];

const quote = (text: string): string => JSON.stringify(text);

/** Folders and the address are given on workerd's command line, and secrets in its environment. */
export function workerdConfig(bundle: string, variables: NodeJS.ProcessEnv): string {
  const config = parse(readFileSync(packagePath("wrangler.toml"), "utf8")) as unknown as WranglerConfig;
  const objects = config.durable_objects.bindings;
  const modules = [
    '(name = "index.js", esModule = embed "/index.js")',
    ...readdirSync(bundle)
      .filter((file) => file.endsWith(".wasm"))
      .map((file) => `(name = ${quote(file)}, wasm = embed ${quote(`/${file}`)})`),
  ];
  const bindings = [
    `(name = ${quote(config.assets.binding)}, service = "assets")`,
    ...objects.map(({ name, class_name }) => `(name = ${quote(name)}, durableObjectNamespace = ${quote(class_name)})`),
    ...VARIABLES.filter((name) => variables[name]).map((name) => `(name = "${name}", fromEnvironment = "${name}")`),
  ];
  // The unique key names the object's folder on disk and seeds its ids: changing it would orphan all stored data.
  const namespaces = objects.map(
    ({ class_name }) =>
      `(className = ${quote(class_name)}, uniqueKey = ${quote(`tillwire-${class_name}`)}, enableSql = true)`,
  );
  const reachable = /^(1|true|yes)$/i.test(variables.TILLWIRE_ALLOW_PRIVATE_WEBHOOKS ?? "")
    ? ["public", "private"]
    : ["public"];
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "relay", worker = (
      modules = [${modules.join(", ")}],
      compatibilityDate = ${quote(config.compatibility_date)},
      compatibilityFlags = ${JSON.stringify(config.compatibility_flags ?? [])},
      bindings = [${bindings.join(", ")}],
      durableObjectNamespaces = [${namespaces.join(", ")}],
      durableObjectStorage = (localDisk = "data"),
    )),
    (name = "data", disk = (writable = true)),
    (name = "assets", disk = ()),
    (name = "internet", network = (allow = ${JSON.stringify(reachable)}, tlsOptions = (trustBrowserCas = true))),
  ],
  sockets = [(name = "http", http = (forwardedProtoHeader = "X-Forwarded-Proto"), service = "relay")],
);
`;
}
